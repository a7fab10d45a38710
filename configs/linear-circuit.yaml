title: Linear circuit
description: 'Xiang, Chen, Liu, Xiong: "A Linear Circuit Model for Social Influence", arXiv 1206.1105v2.'
notes:
  - The paper's arcs are trust links, and influence runs against them, so the directed graphs are reversed.
  - As in the paper, each method is compared at its best parameter on each graph.
  - The paper reads its beat table off plots, so ours counts only gaps of 1% or more.
  - >-
    Times are of the paper's own procedures: Circuit-Complete runs as printed, and so does CELF, which then
    simulates afresh for every gain. It takes 500 simulations here, not 20,000, so its time is far too short and no
    figure shows its spread. Spreads are compared with our quicker form of CELF, at 20,000.
  - >-
    Left to configs/full/linear-circuit.yaml: LiveJournal; CELF and the sweeps of λ on the two large graphs;
    CELF as printed at 20,000 simulations; scoring with 20,000 on web-NotreDame, which has 4,000 here; and Figure 2 with
    50,000 sets and 20,000 simulations, which has 100 and 5,000 here.

datasets:
  - {name: polblogs, reverse: true}
  - {name: wiki-vote, reverse: true}
  - ca-hepph
  - {name: dblp, stand_in: "Chen's DBLP of 655,000 nodes"}
  - {name: web-notredame, reverse: true, evaluation: {runs: 800}}
probabilities: wc
k: 50
repeats: 5
evaluation: {runs: 4000}  # in each repeat, which makes the paper's 20,000
timings: 3
once:
  circuit_complete: [ca-hepph, dblp, web-notredame]
  circuit_independent: [dblp, web-notredame]
  celf: [wiki-vote, ca-hepph]
  printed_celf: true
smallest_gap: 1%
limits: {time: 10m}

algorithms:
  - name: circuit_complete
    as_printed: true
    lambda: &lambdas [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1]
    per_dataset: &fewer {dblp: {lambda: 0.25}, web-notredame: {lambda: 0.25}}
  - {name: circuit_independent, lambda: [0.1, 0.15, 0.2, 0.25, 0.3, 0.4], per_dataset: *fewer}
  - {name: circuit_fast, lambda: *lambdas, per_dataset: *fewer}
  - name: pmia
    theta: [0.1, 0.05, 0.025, 0.0125, 0.00625, 0.003125, 0.00078125]  # 1/10 to 1/320, and 1/1280
    per_dataset: {dblp: {theta: [0.0125, 0.003125]}, web-notredame: {theta: [0.0125, 0.003125]}}
  - pagerank
  - {name: degree_discount, p: 0.01}
  - degree
  - {name: celf, runs: 20000, only: &small [polblogs, wiki-vote, ca-hepph]}
  - {name: celf, label: printed_celf, as_printed: true, runs: 500, only: *small}

reported: {circuit_complete: best, circuit_independent: best, circuit_fast: best, pmia: best}
titles: {printed_celf: CELF as printed}

studies:
  - name: figure2
    title: Figure 2. Cosine similarity of the three models by λ
    kind: similarity
    only: *small
    sets: 100
    runs: 5000
    lambda: [
      0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.07, 0.08, 0.09, 0.1, 0.11, 0.12, 0.13, 0.14, 0.15, 0.16, 0.17,
      0.18, 0.19, 0.2, 0.21, 0.22, 0.23, 0.24, 0.25, 0.26, 0.27, 0.28, 0.29, 0.3, 0.31, 0.32, 0.33, 0.34,
      0.35, 0.36, 0.37, 0.38, 0.39, 0.4, 0.41, 0.42, 0.43, 0.44, 0.45, 0.46, 0.47, 0.48, 0.49, 0.5, 0.51,
      0.52, 0.53, 0.54, 0.55, 0.56, 0.57, 0.58, 0.59, 0.6, 0.61, 0.62, 0.63, 0.64, 0.65, 0.66, 0.67, 0.68,
      0.69, 0.7, 0.71, 0.72, 0.73, 0.74, 0.75, 0.76, 0.77, 0.78, 0.79, 0.8, 0.81, 0.82, 0.83, 0.84, 0.85,
      0.86, 0.87, 0.88, 0.89, 0.9, 0.91, 0.92, 0.93, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99,
    ]
  - {name: figure3, title: Figure 3. The bound against the influence, kind: fit, only: *small, lambda: 0.2, sets: 1000, ic: false}
  - {name: figure3-smaller-sets, title: Figure 3 with sets of at most 25 nodes, kind: fit, only: *small, lambda: 0.2, sets: 1000, max_size: 25, ic: false}

tables:
  - {name: graphs, kind: graphs, algorithms: [circuit_complete, circuit_independent, circuit_fast, pmia], caption: "The graphs of Section 6.1, and the best setting on each"}
  - name: table2
    caption: Table 2. The beat table
    kind: beat
    algorithms: &seven [circuit_complete, circuit_independent, circuit_fast, pmia, pagerank, degree_discount, degree]
  - {name: spreads, kind: spread, algorithms: &eight [circuit_complete, circuit_independent, circuit_fast, pmia, pagerank, degree_discount, degree, celf], caption: Spread of 50 seeds}

figures:
  - {name: figure4, kind: spread_by_k, algorithms: *eight, caption: Figure 4. Spread by number of seeds}
  - {name: figure4-gap, kind: gap_to_best, algorithms: *eight, caption: "Figure 4, redrawn against the best method"}
  - name: figure5
    caption: Figure 5. Time for 50 seeds. CELF as printed takes 500 simulations, where the paper takes 20,000
    kind: time
    algorithms: [pagerank, circuit_fast, circuit_complete, circuit_independent, pmia, printed_celf]
  - name: figure6
    caption: Figure 6. Spread relative to CELF's, and time, by λ
    kind: by_parameter
    parameter: lambda
    datasets: *small
    algorithms: [circuit_complete, circuit_fast]
    show: [spread, time]
    relative_to: celf
  - {name: frontier, kind: frontier, algorithms: *eight, caption: "Spread against time. CELF is our quicker form, not the paper's procedure"}

claims:
  - claim: Nodes  # The two stand-ins are other graphs, so their sizes are not compared.
    source: Section 6.1
    of: nodes
    where: {dataset: &own [polblogs, wiki-vote, ca-hepph, web-notredame]}
    value: [1499, 7115, 12008, 325729]
    note: A misprint.
  - claim: Edges, counted as the rows of the file
    source: Section 6.1
    of: listed_edges
    where: {dataset: *own}
    value: [19090, 103689, 654188, 1497134]
    note: The file that the paper cites has {edges} distinct edges.
    numbers: {edges: {of: edges}}

  - claim: Highest similarity of the linear and IC vectors
    source: Section 6.2, Figure 2
    study: figure2
    of: similarity
    where: {dataset: *small, pair: linear-ic, sets: max}
    along: lambda
    take: max
    at_least: 0.99
    rests_on: &sizes a guess at the sizes of the random sets, 1 to 100 nodes, which the paper does not give
  - claim: Similarity of the IC and stochastic vectors on ca-HepPh
    source: Section 6.2, Figure 2
    study: figure2
    of: similarity
    where: {dataset: ca-hepph, pair: ic-stochastic, sets: max, lambda: 0.2}
    value: 0.88
    rests_on: *sizes
  - claim: The similarity to IC rises, then falls
    source: Section 6.2, Figure 2
    study: figure2
    of: similarity
    where: {dataset: *small, pair: linear-ic, sets: max}
    along: lambda
    trend: peaks
    rests_on: *sizes
  - claim: The λ of highest similarity to IC
    source: Section 6.2, Figure 2
    study: figure2
    of: similarity
    where: {dataset: *small, pair: linear-ic, sets: max}
    along: lambda
    take: peak
    between: [0.05, 0.15]
    rests_on: *sizes
    note: The highest similarity is {top}, and the highest within the paper's range is {inside}.
    numbers:
      top: {study: figure2, of: similarity, along: lambda, take: max}
      inside: {study: figure2, of: similarity, along: lambda, within: [0.05, 0.15], take: max}
  - claim: Similarity to IC for λ from 0.1 to 0.3
    source: Section 6.2, Figure 2
    study: figure2
    of: similarity
    where: {dataset: *small, pair: linear-ic, sets: max}
    along: lambda
    within: [0.1, 0.3]
    at_least: 0.97
    rests_on: *sizes
  - claim: 100 sets give the curve of 50,000
    source: Section 6.2, Figure 2
    study: figure2
    of: similarity
    where: {dataset: *small, pair: [linear-ic, linear-stochastic], sets: 100}
    over: {sets: 50000}
    along: lambda
    value: "1.00"

  - claim: Slope of the bound on the influence
    source: Section 6.3, Figure 3
    study: figure3
    of: slope
    where: {dataset: *small, fit: bound-on-linear}
    value: [1.066, 1.016, 1.196]
    rests_on: *sizes
    note: Sets of 1 to 25 nodes give {smaller}.
    numbers: {smaller: {study: figure3-smaller-sets, of: slope, where: {fit: bound-on-linear}}}
  - claim: Coefficient of variation of that fit
    source: Section 6.3, Figure 3
    study: figure3
    of: cv
    where: {dataset: *small, fit: bound-on-linear}
    value: [0.0303, 0.0116, 0.0302]
    rests_on: *sizes
    note: Sets of 1 to 25 nodes give {smaller}.
    numbers: {smaller: {study: figure3-smaller-sets, of: cv, where: {fit: bound-on-linear}}}

  - claim: Wins over the six graphs
    source: Table 2
    of: wins
    table: table2
    needs: [livejournal]
    where: {algorithm: *seven}
    value: [25, 29, 22, 13, 15, 7, 1]
  - claim: Losses over the six graphs
    source: Table 2
    of: losses
    table: table2
    needs: [livejournal]
    where: {algorithm: *seven}
    value: [0, 0, 12, 18, 20, 27, 35]
  - claim: Circuit-Independent leads on wins less losses, as Circuit-Complete fails on LiveJournal
    source: Section 6.4.1
    of: net_wins
    table: table2
    needs: [livejournal]
    order: circuit_independent > circuit_complete
  - claim: The rest of the ranking by wins less losses
    source: Section 6.4.1
    of: net_wins
    table: table2
    order: circuit_complete, circuit_independent > circuit_fast > pmia, pagerank > degree_discount > degree
  - claim: PMIA ties with PageRank on wins less losses
    source: Section 6.4.1
    of: net_wins
    table: table2
    needs: [livejournal]
    order: pmia ~ pagerank
  - claim: Losses of the two best methods
    source: Table 2
    of: losses
    table: table2
    where: {algorithm: [circuit_complete, circuit_independent]}
    value: 0
  - claim: Circuit-Complete is a little ahead of Circuit-Independent
    source: Section 6.4.1
    where: {dataset: [polblogs, wiki-vote, ca-hepph, dblp, web-notredame]}
    order: circuit_complete > circuit_independent
  - claim: CELF is a little ahead of Circuit-Complete
    source: Section 6.4.1
    where: {dataset: *small}
    order: celf > circuit_complete
  - claim: Circuit-Fast beats PageRank
    source: Section 6.4.1, Table 2
    where: {dataset: &all [polblogs, wiki-vote, ca-hepph, dblp, web-notredame, livejournal]}
    order: circuit_fast > pagerank
  - claim: Ranking by time
    source: Section 6.4.1, Figure 5
    of: seconds
    where: {dataset: *all}
    order: pagerank < circuit_fast < circuit_complete < circuit_independent < pmia
    rests_on: our own code for every method, where the paper ran PMIA's authors' code and does not print Circuit-Independent's procedure
  - claim: CELF is the slowest
    source: Section 6.4.1, Figure 5
    of: seconds
    where: {dataset: *small}
    order: circuit_complete, circuit_independent, pmia < printed_celf
    rests_on: 500 simulations outside configs/full, which make CELF quicker than the paper's
  - claim: Circuit-Fast takes about as long as PageRank
    source: Section 6.4.1, Figure 5
    of: seconds
    where: {dataset: *all}
    order: circuit_fast ~ pagerank
    rests_on: our stopping rules for the two solves, which the paper does not give
  - claim: CELF's time
    source: Section 6.4.1
    of: seconds
    where: {algorithm: printed_celf, dataset: [dblp, web-notredame, livejournal]}
    shown: did not finish
  - claim: Circuit-Complete's memory on LiveJournal
    source: Section 6.4.1
    of: peak_mb
    where: {algorithm: circuit_complete, dataset: livejournal}
    shown: over 8 GB

  - claim: Spread rises with λ, then falls
    source: Section 6.4.2, Figure 6
    where: {algorithm: &both [circuit_complete, circuit_fast], dataset: *small}
    along: lambda
    trend: peaks
  - claim: Circuit-Complete's best λ
    source: Section 6.4.2, Figure 6
    where: {algorithm: circuit_complete, dataset: *small}
    along: lambda
    take: peak
    value: [0.25, 0.15, 0.25]
    note: The highest spread is {top}; λ = 0.15 gives {low}, and λ = 0.25 gives {high}.
    numbers:
      top: {along: lambda, take: max}
      low: {where: {lambda: 0.15}}
      high: {where: {lambda: 0.25}}
  - claim: The range of the best λ
    source: Section 6.4.2, Figure 6
    where: {algorithm: *both, dataset: *small}
    along: lambda
    take: peak
    between: [0.1, 0.4]
    note: The highest spread is {top}, and the highest for λ from 0.1 to 0.4 is {inside}.
    numbers:
      top: {along: lambda, take: max}
      inside: {along: lambda, within: [0.1, 0.4], take: max}
  - claim: Range over λ of Circuit-Complete's spread relative to CELF's
    source: Section 6.4.2, Figure 6
    where: {algorithm: circuit_complete, dataset: *small}
    over: celf
    along: lambda
    take: range
    at_most: 0.04
  - claim: Median over λ of Circuit-Complete's spread relative to CELF's
    source: Section 6.4.2, Figure 6
    where: {algorithm: circuit_complete, dataset: *small}
    over: celf
    along: lambda
    take: median
    at_least: 0.98
  - claim: Circuit-Complete's time falls with λ
    source: Section 6.4.2, Figure 6
    of: seconds
    where: {algorithm: circuit_complete, dataset: *small}
    along: lambda
    trend: falls
  - claim: Circuit-Fast's time does not depend on λ
    source: Section 6.4.2, Figure 6
    of: seconds
    where: {algorithm: circuit_fast, dataset: *small}
    along: lambda
    trend: flat
    rests_on: a solve that runs until it converges, since the paper does not give its number of sweeps
