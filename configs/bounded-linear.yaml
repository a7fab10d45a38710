title: Bounded linear
description: >-
  Liu, Xiang, Chen, Xiong, Tang, Yu: "Influence Maximization over Large-Scale Social Networks: A Bounded
  Linear Approach", CIKM 2014.
notes:
  - Influence runs against the links, as in PageRank, so web-NotreDame is reversed.
  - As in the paper, d is 0.85 and the baselines are compared at their best parameter on each graph.
  - The available text gives no count of simulations for the experiments, so the counts here are our choice.
  - Figure 7 ends at d = 0.95, not 1, where the potential is infinite.
  - The paper's beat table leaves out cases with "no obvious difference", so ours counts only gaps of 1% or more.
  - >-
    Times are of the paper's own procedures: Linear runs as printed, and so does CELF, which then simulates
    afresh for every gain. It takes 500 simulations here, so its time is far too short and no figure shows its spread.
    Spreads are compared with our quicker form of CELF, at 10,000.
  - >-
    Left to configs/full/bounded-linear.yaml: LiveJournal; CELF on web-NotreDame; CELF as printed at 10,000
    simulations; Figure 2 with 30,000 sets, where this config has 100; and Figure 7 as_printed on every graph and at
    every d. Here its spreads come from our quicker form of Linear, which picks the same seeds.

datasets: [facebook, ca-hepph, {name: web-notredame, reverse: true, evaluation: {runs: 400}}]
probabilities: wc
k: 50
repeats: 5
evaluation: {runs: 2000}  # in each repeat
timings: 3
once: {linear: [web-notredame], celf: true, printed_celf: true}
smallest_gap: 1%
limits: {time: 10m}

algorithms:
  - {name: linear, as_printed: true, d: 0.85}
  - {name: bound, d: 0.85}
  - {name: irie, alpha: [0.5, 0.7, 0.9]}
  - {name: pmia, theta: [0.0125, 0.003125, 0.00078125]}  # 1/80, 1/320, 1/1280
  - {name: pagerank, d: 0.85}
  - {name: degree_discount, p: [0.01, 0.1]}
  - degree
  - {name: celf, runs: 10000, only: &small [facebook, ca-hepph]}
  - {name: celf, label: printed_celf, as_printed: true, runs: 500, only: *small}

reported: {irie: best, pmia: best, degree_discount: best}
titles: {printed_celf: CELF as printed}

studies:
  - name: figure2
    title: Figure 2. Cosine similarity of the three models by d
    kind: similarity
    only: *small
    sets: [30, 100]
    runs: 5000
    d: [
      0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.07, 0.08, 0.09, 0.1, 0.11, 0.12, 0.13, 0.14, 0.15, 0.16, 0.17,
      0.18, 0.19, 0.2, 0.21, 0.22, 0.23, 0.24, 0.25, 0.26, 0.27, 0.28, 0.29, 0.3, 0.31, 0.32, 0.33, 0.34,
      0.35, 0.36, 0.37, 0.38, 0.39, 0.4, 0.41, 0.42, 0.43, 0.44, 0.45, 0.46, 0.47, 0.48, 0.49, 0.5, 0.51,
      0.52, 0.53, 0.54, 0.55, 0.56, 0.57, 0.58, 0.59, 0.6, 0.61, 0.62, 0.63, 0.64, 0.65, 0.66, 0.67, 0.68,
      0.69, 0.7, 0.71, 0.72, 0.73, 0.74, 0.75, 0.76, 0.77, 0.78, 0.79, 0.8, 0.81, 0.82, 0.83, 0.84, 0.85,
      0.86, 0.87, 0.88, 0.89, 0.9, 0.91, 0.92, 0.93, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99,
    ]
  - {name: figure3, title: "Figure 3. Linear influence, its bound and IC spread of random sets", kind: influence, d: 0.85, sets: 100, runs: 1000}
  - {name: figure4, title: Figure 4. The fitted lines, kind: fit, only: *small, d: 0.85, sets: 1000, runs: 1000}
  - {name: figure4-less-damped, title: Figure 4 at d = 0.87, kind: fit, only: *small, d: 0.87, sets: 200, runs: 1000}
  - {name: table3, title: Table 3. Time to score 100 random sets, kind: timing, d: 0.85, sets: 100, timings: 3}
  - name: figure7-small
    title: Figure 7. Spread and time by d, on the small graphs, with our quicker form of Linear
    kind: damping
    only: *small
    d: [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95]
    reference: celf
    reference_params: {runs: 10000}
  - name: figure7-as-printed
    title: Figure 7. Spread and time by d, with the paper's own procedure
    kind: damping
    as_printed: true
    only: *small
    runs: 2000
    d: [0.1, 0.3, 0.5, 0.7, 0.8, 0.9]
  - name: figure7-large
    title: Figure 7. Spread and time by d, on the large graphs, with our quicker form of Linear
    kind: damping
    only: web-notredame
    runs: 1000
    d: [0.05, 0.15, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75, 0.85, 0.95]

tables:
  - {name: table2, kind: graphs, algorithms: [irie, pmia, degree_discount], caption: "Table 2. The graphs, and the best setting on each"}
  - {name: table4, kind: beat, algorithms: [linear, bound, irie, pmia, pagerank, degree_discount, degree], caption: Table 4. The beat table}
  - {name: spreads, kind: spread, algorithms: &eight [linear, bound, irie, pmia, pagerank, degree_discount, degree, celf], caption: Spread of 50 seeds}

figures:
  - {name: figure5, kind: spread_by_k, algorithms: *eight, caption: Figure 5. Spread by number of seeds}
  - {name: figure5-gap, kind: gap_to_best, algorithms: *eight, caption: "Figure 5, redrawn against the best method"}
  - {name: figure6, kind: time, algorithms: [pagerank, bound, linear, irie, pmia, printed_celf], caption: Figure 6. Time for 50 seeds. CELF as printed takes only 500 simulations}
  - {name: frontier, kind: frontier, algorithms: *eight, caption: "Spread against time. CELF is our quicker form, not the paper's procedure"}

claims:
  - claim: Edges of the smallest graph
    source: Section 5
    of: edges
    where: {dataset: facebook}
    value: 88K

  - claim: Highest similarity of the linear and IC vectors
    source: Section 5.1, Figure 2
    study: figure2
    of: similarity
    where: {dataset: *small, pair: linear-ic, sets: max}
    along: d
    take: max
    at_least: 0.99
  - claim: Highest similarity of the linear and stochastic vectors
    source: Section 5.1, Figure 2
    study: figure2
    of: similarity
    where: {dataset: *small, pair: linear-stochastic, sets: max}
    along: d
    take: max
    at_least: 0.96
  - claim: Similarity of the IC and stochastic vectors
    source: Section 5.1, Figure 2
    study: figure2
    of: similarity
    where: {dataset: *small, pair: ic-stochastic, sets: max, d: 0.85}
    value: [0.96, 0.89]
  - claim: 30 sets give the curve of 30,000
    source: Section 5.1, Figure 2
    study: figure2
    of: similarity
    where: {dataset: *small, pair: &pairs [linear-ic, linear-stochastic], sets: 30}
    over: {sets: 30000}
    along: d
    value: "1.00"
  - claim: The similarity rises, then falls
    source: Section 5.1, Figure 2
    study: figure2
    of: similarity
    where: {dataset: *small, pair: *pairs, sets: max}
    along: d
    trend: peaks
  - claim: The d of highest similarity
    source: Section 5.1, Figure 2
    study: figure2
    of: similarity
    where: {dataset: *small, pair: *pairs, sets: max}
    along: d
    take: peak
    between: [0.8, 0.9]  # The paper says "near 0.85", and Section 5.2 calls 0.8 and 0.9 close to it.
    note: The highest similarity is {top}, and that at d = 0.85 is {there}.
    numbers:
      top: {study: figure2, of: similarity, along: d, take: max}
      there: {study: figure2, of: similarity, where: {d: 0.85}}
  - claim: Linear influence and IC spread almost overlap, by the slope between them
    source: Section 5.1, Figure 3
    study: figure3
    of: slope
    where: {dataset: &all [facebook, ca-hepph, web-notredame, livejournal], fit: linear-on-ic}
    value: 1.0
    note:
      facebook: &damped ["At d = 0.87 the slope is {slope}.", The paper may have used less damping than it states.]
      ca-hepph: *damped
    numbers: &slope {slope: {study: figure4-less-damped, of: slope, where: {fit: linear-on-ic}}}
  - claim: Slope of linear influence on IC spread
    source: Section 5.1, Figure 4
    study: figure4
    of: slope
    where: {dataset: *small, fit: linear-on-ic}
    value: [1.041, 1.017]
    note:
      - At d = 0.87 the slope is {slope}.
      - The paper may have used that damping and a line with an intercept, or multiplied the influence by 1 + λ.
    numbers: *slope
  - claim: Slope of the bound on linear influence
    source: Section 5.1, Figure 4
    study: figure4
    of: slope
    where: {dataset: *small, fit: bound-on-linear}
    value: "1.220"
    rests_on: a line through the origin, since the paper does not say how it fitted
    note: At d = 0.87 the slope is {slope}.
    numbers: {slope: {study: figure4-less-damped, of: slope, where: {fit: bound-on-linear}}}
  - claim: IC's time over the linear model's
    source: Section 5.1, Table 3
    study: table3
    of: seconds
    where: {dataset: *all, model: ic}
    over: {model: linear}
    value: 100
    rests_on: &simulations a guess at the number of simulations, 10,000, which the available text does not give
  - claim: The bound is quicker than the linear model, and that than IC
    source: Section 5.1, Table 3
    study: table3
    of: seconds
    where: {dataset: *all}
    by: model
    order: bound < linear < ic
    rests_on: *simulations
    note: A cascade visits only the nodes that it reaches, and a solve visits every arc.
  - claim: Time of the bound on 100 sets
    source: Section 5.1, Table 3
    study: table3
    of: seconds
    where: {dataset: *small, model: bound}
    shown: at most 1 s

  - claim: Linear is level with CELF from k = 5
    source: Section 5.2, Figure 5
    where: {dataset: *small}
    along: k
    within: [5, 50]
    order: linear ~ celf
    note: With 50 seeds, Linear reaches {share} times CELF's spread.
    numbers: {share: {where: {algorithm: linear}, over: celf}}
  - claim: Bound is level with IRIE
    source: Section 5.2, Figure 5
    where: {dataset: [ca-hepph, livejournal]}
    order: bound ~ irie
    note: &loosens Bound reaches {low} times CELF's spread at d = 0.6, {stated} times at 0.85 and {high} times at 0.9.
    numbers: &by_d
      low: {study: figure7-small, of: relative, where: {algorithm: bound, d: 0.6}}
      stated: {study: figure7-small, of: relative, where: {algorithm: bound, d: 0.85}}
      high: {study: figure7-small, of: relative, where: {algorithm: bound, d: 0.9}}
  - claim: Bound is ahead of PageRank
    source: Section 5.2, Figure 5
    where: {dataset: *all}
    order: bound > pagerank
  - claim: Ranking by wins
    source: Section 5.2, Table 4
    of: wins
    table: table4
    needs: [livejournal]
    order: linear > bound, irie > pmia > pagerank > degree_discount, degree
  - claim: Ranking by time
    source: Section 5.2, Figure 6
    of: seconds
    where: {dataset: *all}
    order: degree_discount, degree < pagerank, bound < linear < irie < pmia
    rests_on: our own code for every method, and solves that run until they converge, since the paper's cap on sweeps is not known
  - claim: CELF is the slowest
    source: Section 5.2, Figure 6
    of: seconds
    where: {dataset: *small}
    order: linear, irie, pmia < printed_celf
    rests_on: 500 simulations outside configs/full, which make CELF quicker than the paper's
  - claim: Bound takes about as long as PageRank
    source: Section 5.2, Figure 6
    of: seconds
    where: {dataset: *all}
    order: bound ~ pagerank
    rests_on: our stopping rules for the two solves, which the paper does not give
  - claim: CELF's time
    source: Section 5.2
    of: seconds
    where: {algorithm: printed_celf, dataset: &large [web-notredame, livejournal]}
    shown: did not finish

  - claim: Spread rises with d, then falls
    source: Section 5.2, Figure 7
    study: figure7-small
    where: {algorithm: &both [linear, bound], dataset: *small}
    along: d
    trend: peaks
  - claim: On the large graphs too, spread rises with d, then falls
    source: Section 5.2, Figure 7
    study: figure7-large
    where: {algorithm: *both, dataset: *large}
    along: d
    trend: peaks
  - claim: The best d
    source: Section 5.2, Figure 7
    study: figure7-small
    where: {algorithm: *both, dataset: *small}
    along: d
    take: peak
    value: [[0.9, 0.8], [0.9, 0.8]]
    note: The highest spread is {top} times CELF's; d = 0.8 gives {low} times, and d = 0.9 gives {high} times.
    numbers:
      top: {study: figure7-small, of: relative, along: d, take: max}
      low: {study: figure7-small, of: relative, where: {d: 0.8}}
      high: {study: figure7-small, of: relative, where: {d: 0.9}}
  - claim: Spread relative to CELF's for d from 0.6 to 0.9
    source: Section 5.2, Figure 7
    study: figure7-small
    of: relative
    where: {algorithm: *both, dataset: *small}
    along: d
    within: [0.6, 0.9]
    at_least: 0.95
    note: {bound: *loosens}
    numbers: *by_d
  - claim: Linear's time rises with d
    source: Section 5.2, Figure 7
    study: figure7-as-printed
    of: seconds
    where: {algorithm: linear, dataset: *small}
    along: d
    trend: rises
  - claim: Bound is quicker than Linear at every d
    source: Section 5.2, Figure 7
    study: figure7-as-printed
    of: seconds
    where: {dataset: *small}
    along: d
    order: bound < linear
