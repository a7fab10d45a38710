title: Structural diversity
description: >-
  Xu, Liang, Lin, Yu: "Finding top-k influential users in social networks under the structural diversity
  model", Information Sciences 2016. OPIM-C and Auto, which the paper does not have, run beside its methods.
notes:
  - Weighted cascade is the paper's weighted setting, 1 over a node's number of contexts.
  - Contexts are found when the model is built, so no method's time includes that, not even Max-SD's.
  - >-
    The paper does not say how many simulations it ran, and the count in its theorem is out of reach: about
    10¹⁴ for the first seed on NetHEPT. SD-Greedy's count here carries no guarantee of its share of the best
    spread; OPIM-C's does.
  - The paper has no rule for Max-SD's many ties, so each repeat settles them at random.
  - >-
    The larger graphs get fewer simulations, both in SD-Greedy and in the evaluation.
    configs/full/structural-diversity.yaml has 200 and 10,000 everywhere.

datasets:
  - nethept
  - {name: netphy, evaluation: {per_probability: {wc: 200}}}
  - {name: facebook-wosn, evaluation: {runs: 100, per_probability: {"uniform:0.1": 200}}}
  - name: dblp
    stand_in: Chen's DBLP of 654,628 nodes
    evaluation: {runs: 200, per_probability: {"uniform:0.2": 100, wc: 24}}
diffusion: sd
probabilities: ["uniform:0.1", "uniform:0.2", wc]
k: 50
repeats: 5
evaluation: {runs: 2000}  # in each repeat
timings: 3
once: {sd_greedy: [netphy, facebook-wosn, dblp], central: [dblp], opim_c: &large [facebook-wosn, dblp], auto: *large}
limits: {time: 10m}

algorithms:
  - name: sd_greedy
    runs: 100
    epsilon: 0.03
    alpha: 0.05
    per_dataset: {facebook-wosn: {runs: 50}, dblp: {runs: 24}}
  - degree
  - {name: max_sd, ties: random, per_dataset: {nethept: {ties: [random, label, degree]}}}
  - central
  - {name: opim_c, epsilon: 0.03}
  - auto

reported: {max_sd: {ties: random}}

tables:
  - {name: table1, kind: graphs, algorithms: sd_greedy, caption: Table 1. The graphs}
  - {name: spreads, kind: spread, caption: Spread of 50 seeds}
  - {name: times, kind: time, caption: Time for 50 seeds}

figures:
  - {name: figure2, kind: spread_by_k, datasets: nethept, caption: Figure 2. Spread on NetHEPT}
  - {name: figure2-gap, kind: gap_to_best, datasets: nethept, caption: "Figure 2, redrawn against the best method"}
  - {name: figure3, kind: spread_by_k, datasets: netphy, caption: Figure 3. Spread on NetPHY}
  - {name: figure3-gap, kind: gap_to_best, datasets: netphy, caption: "Figure 3, redrawn against the best method"}
  - {name: figure4, kind: spread_by_k, datasets: facebook-wosn, caption: Figure 4. Spread on Facebook}
  - {name: figure4-gap, kind: gap_to_best, datasets: facebook-wosn, caption: "Figure 4, redrawn against the best method"}
  - {name: figure5, kind: spread_by_k, datasets: dblp, caption: Figure 5. Spread on DBLP}
  - {name: figure5-gap, kind: gap_to_best, datasets: dblp, caption: "Figure 5, redrawn against the best method"}
  - {name: figure6, kind: time_by_k, probabilities: "uniform:0.1", caption: "Figure 6. Time by number of seeds, at p = 0.1"}
  - name: figure7
    caption: Figure 7. The greedy's time on DBLP in the three settings
    kind: time_by_k
    datasets: dblp
    algorithms: sd_greedy
    overlay_probabilities: true
  - {name: frontier, kind: frontier, caption: Spread against time}

claims:
  - claim: Nodes  # The stand-in for DBLP is another graph, so its size is not compared.
    source: Table 1
    of: nodes
    where: {dataset: &own [nethept, netphy, facebook-wosn]}
    value: [15233, 37154, 63731]
  - claim: Edges, with their repeats
    source: Table 1
    of: multi_edges
    where: {dataset: *own}
    value: [58853, 231584, 817090]
    note:
      nethept: With its self-loops, the file has {rows} rows.
      netphy: ["The file has {rows} rows.", The paper took the count in the file's first line.]
    numbers: {rows: {of: listed_edges}}
  - claim: Mean degree, as those edges over the nodes
    source: Table 1
    of: multi_edges_per_node
    where: {dataset: *own}
    value: [3.86, 6.23, 12.82]

  - claim: The greedy is ahead of the three heuristics
    source: Section 5.2, Figures 2 to 5
    where: {dataset: &all [nethept, netphy, facebook-wosn, dblp], probability: ["uniform:0.1", "uniform:0.2", wc]}
    order: sd_greedy > degree, max_sd, central
  - claim: The greedy's spread over Max-Degree's at p = 0.1
    source: Section 5.2, Figures 2 (a) and 3 (a)
    where: {algorithm: sd_greedy, probability: "uniform:0.1", dataset: [nethept, netphy]}
    over: degree
    value: [1.2, 1.5]
  - claim: The greedy's spread over Max-SD's at p = 0.1
    source: Section 5.2, Figures 2 (a) and 3 (a)
    where: {algorithm: sd_greedy, probability: "uniform:0.1", dataset: [nethept, netphy]}
    over: max_sd
    value: [1.2, 1.32]
    rests_on: &ties a random order of Max-SD's ties, for which the paper has no rule
  - claim: The greedy's spread over Central's at p = 0.1
    source: Section 5.2, Figures 2 (a) and 3 (a)
    where: {algorithm: sd_greedy, probability: "uniform:0.1", dataset: [nethept, netphy]}
    over: central
    value: [1.3, 1.39]
  - claim: On NetHEPT at p = 0.1, spread relative to the greedy's at k = 50 over that at k = 1
    source: Section 5.2, Figure 2 (a)
    where: {dataset: nethept, probability: "uniform:0.1", algorithm: [degree, central]}
    over: sd_greedy
    along: k
    take: growth
    at_most: 1
  - claim: Spread on NetHEPT, weighted
    source: Section 5.2, Figure 2 (c)
    where: {dataset: nethept, probability: wc, algorithm: [sd_greedy, degree, central]}
    value: [4400, 3300, 3250]
  - claim: Max-SD's spread on NetHEPT, weighted
    source: Section 5.2, Figure 2 (c)
    where: {dataset: nethept, probability: wc, algorithm: max_sd}
    value: 3800
    rests_on: *ties
    note: &tie_rules The three rules for ties give Max-SD a spread of {spreads}.
    numbers: &by_ties {spreads: {where: {algorithm: max_sd}, along: ties}}
  - claim: Max-SD's spread over Max-Degree's on NetHEPT, weighted
    source: Section 5.2, Figure 2 (c)
    where: {dataset: nethept, probability: wc, algorithm: max_sd}
    over: degree
    value: 1.14
    rests_on: *ties
    note: *tie_rules
    numbers: *by_ties
  - claim: Max-SD's spread over Central's on NetHEPT, weighted
    source: Section 5.2, Figure 2 (c)
    where: {dataset: nethept, probability: wc, algorithm: max_sd}
    over: central
    value: 1.17
    rests_on: *ties
    note: *tie_rules
    numbers: *by_ties
  - claim: On NetHEPT, Max-SD is no better than Max-Degree and Central at k = 5
    source: Section 5.2, Figure 2
    where: {dataset: nethept, k: 5, probability: ["uniform:0.1", "uniform:0.2", wc]}
    order: max_sd <= degree, central
    rests_on: *ties
    note: *tie_rules
    numbers: *by_ties
  - claim: On NetHEPT, Max-SD is ahead of both at k = 50  # At p = 0.1 the paper's own ratios make it level with Max-Degree.
    source: Section 5.2, Figure 2 (b, c)
    where: {dataset: nethept, probability: ["uniform:0.2", wc]}
    order: max_sd > degree, central
    rests_on: *ties
    note: *tie_rules
    numbers: *by_ties
  - claim: The greedy's lead over Max-Degree is larger on NetPHY than on NetHEPT
    source: Section 5.2, Figures 2 and 3
    where: {algorithm: sd_greedy, probability: ["uniform:0.1", "uniform:0.2", wc]}
    over: degree
    by: dataset
    order: netphy > nethept
    rests_on: reading the lead as a ratio, as in the paper's example at p = 0.1
    note: The greedy reaches {a} against {b} on NetPHY, and {c} against {d} on NetHEPT.
    numbers:
      a: {where: {dataset: netphy}}
      b: {where: {dataset: netphy, algorithm: degree}}
      c: {where: {dataset: nethept}}
      d: {where: {dataset: nethept, algorithm: degree}}
  - claim: On Facebook, Max-SD is behind Max-Degree and Central
    source: Section 5.2, Figure 4 (a, b)
    where: {dataset: facebook-wosn, probability: &uniform ["uniform:0.1", "uniform:0.2"]}
    order: max_sd < degree, central
    rests_on: *ties
  - claim: On Facebook, weighted, Max-SD is level with the greedy
    source: Section 5.2, Figure 4 (c)
    where: {dataset: facebook-wosn, probability: wc}
    order: max_sd ~ sd_greedy
    rests_on: *ties
  - claim: On DBLP, Max-Degree is ahead of Max-SD and Central
    source: Section 5.2, Figure 5 (a, b)
    where: {dataset: dblp, probability: *uniform}
    order: degree > max_sd, central
    rests_on: *ties
  - claim: On DBLP, weighted, Max-Degree is behind Max-SD
    source: Section 5.2, Figure 5 (c)
    where: {dataset: dblp, probability: wc}
    order: degree < max_sd
    rests_on: *ties

  - claim: Time on NetHEPT at p = 0.1
    source: Section 5.3, Figure 6 (a)
    of: seconds
    where: {dataset: nethept, probability: "uniform:0.1", algorithm: [degree, max_sd, central, sd_greedy]}
    shown: [0.03, 0.62, 76, 1.22 h]
  - claim: The greedy's time at p = 0.1
    source: Section 5.3, Figure 6 (b, c, d)
    of: seconds
    where: {algorithm: sd_greedy, probability: "uniform:0.1", dataset: [netphy, facebook-wosn, dblp]}
    shown: [4.26 h, 18.45 h, 64.7 h]
  - claim: The greedy's time on DBLP, weighted
    source: Section 5.3, Figure 7
    of: seconds
    where: {algorithm: sd_greedy, probability: wc, dataset: dblp}
    shown: 70 h
  - claim: Ranking by time
    source: Section 5.3, Figure 6
    of: seconds
    where: {dataset: *all, probability: "uniform:0.1"}
    order: degree, max_sd < central < sd_greedy
  - claim: On NetHEPT, time hardly depends on k
    source: Section 5.3, Figure 6 (a)
    of: seconds
    where: {dataset: nethept, probability: "uniform:0.1", algorithm: [degree, max_sd, central]}
    along: k
    trend: flat
    rests_on: times for Max-SD that leave out finding the contexts
  - claim: The greedy's time grows with k
    source: Section 5.3, Figure 6
    of: seconds
    where: {algorithm: sd_greedy, dataset: *all, probability: "uniform:0.1"}
    along: k
    trend: rises
  - claim: A larger graph takes longer
    source: Section 5.3, Figure 6
    of: seconds
    where: {probability: "uniform:0.1", algorithm: [degree, max_sd, central, sd_greedy]}
    by: dataset
    order: nethept < netphy < facebook-wosn < dblp
    rests_on: times for Max-SD that leave out finding the contexts, and fewer simulations on the larger graphs outside configs/full
  - claim: The greedy's time on DBLP hardly depends on the setting
    source: Section 5.3, Figure 7
    of: seconds
    where: {algorithm: sd_greedy, dataset: dblp}
    along: probability
    trend: flat
    note: Our time follows the number of live arcs in a snapshot, and the weighted setting has the most.
