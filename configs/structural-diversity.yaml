title: Structural diversity
description: >-
  Xu, Liang, Lin, Yu: "Finding top-k influential users in social networks under the structural diversity
  model", Information Sciences 2016. opim_c and auto, which the paper does not have, run beside its methods.
notes:
  - wc is the paper's weighted setting, 1 over a node's number of contexts.
  - Contexts are found when the model is built, so no method's time includes that, not even max_sd's.
  - >-
    The paper does not say how many simulations it ran, and the count in its theorem is out of reach: about
    10¹⁴ for the first seed on NetHEPT. sd_greedy's count here carries no guarantee; opim_c's does.
  - >-
    The larger graphs get fewer simulations, both in sd_greedy and in the evaluation.
    configs/full/structural-diversity.yaml has 200 and 10,000 everywhere.

datasets:
  - nethept
  - {name: netphy, evaluation: {per_probability: {wc: 1000}}}
  - {name: facebook-wosn, evaluation: {runs: 500, per_probability: {"uniform:0.1": 1000}}}
  - name: dblp
    stand_in: Chen's DBLP of 654,628 nodes
    evaluation: {runs: 1000, per_probability: {"uniform:0.2": 500, wc: 100}}
diffusion: sd
probabilities: ["uniform:0.1", "uniform:0.2", wc]
k: 50
evaluation: {runs: 10000}
limits: {time: 5m}

algorithms:
  - name: sd_greedy
    runs: 200
    epsilon: 0.03
    alpha: 0.05
    per_dataset: {netphy: {runs: 100}, facebook-wosn: {runs: 50}, dblp: {runs: 24}}
  - degree
  - max_sd
  - central
  - {name: opim_c, epsilon: 0.03}
  - auto

tables:
  - {name: table1, kind: graphs, algorithms: sd_greedy, caption: Table 1. The graphs}
  - {name: spreads, kind: spread, caption: Spread of 50 seeds}
  - {name: times, kind: time, caption: Time for 50 seeds}

figures:
  - {name: figure2, kind: spread_by_k, datasets: nethept, caption: Figure 2. Spread on NetHEPT}
  - {name: figure3, kind: spread_by_k, datasets: netphy, caption: Figure 3. Spread on NetPHY}
  - {name: figure4, kind: spread_by_k, datasets: facebook-wosn, caption: Figure 4. Spread on Facebook}
  - {name: figure5, kind: spread_by_k, datasets: dblp, caption: Figure 5. Spread on DBLP}
  - {name: figure6, kind: time_by_k, probabilities: "uniform:0.1", caption: "Figure 6. Time by number of seeds, at p = 0.1"}
  - name: figure7
    caption: Figure 7. The greedy's time on DBLP in the three settings
    kind: time_by_k
    datasets: dblp
    algorithms: sd_greedy
    overlay_probabilities: true
  - {name: frontier, kind: frontier, caption: Spread against time}

claims:
  - claim: Nodes
    source: Table 1
    of: nodes
    where: {dataset: &all [nethept, netphy, facebook-wosn, dblp]}
    value: [15233, 37154, 63731, 654628]
    note:
      dblp: The stand-in is a smaller graph.
  - claim: Edges
    source: Table 1
    of: edges
    where: {dataset: *all}
    value: [58853, 231584, 817090, 1990159]
    note:
      nethept: The paper counts repeated edges.
      netphy: The paper counts repeated edges.
      dblp: The stand-in is a smaller graph.
  - claim: Mean degree
    source: Table 1
    of: mean_degree
    where: {dataset: *all}
    value: [3.86, 6.23, 12.82, 3.04]
    note: The paper divides its count of edges by the nodes, and so counts each edge at one end only.

  - claim: The greedy is ahead of the three heuristics
    source: Section 5.2, Figures 2 to 5
    where: {dataset: *all, probability: ["uniform:0.1", "uniform:0.2", wc]}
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
    where: {dataset: nethept, probability: wc, algorithm: [sd_greedy, degree, max_sd, central]}
    value: [4400, 3300, 3800, 3250]
    note:
      max_sd: 52 nodes tie for Max-SD's last 10 places. Twenty random tie orders give 3,691 to 3,865.
  - claim: Max-SD's spread over Max-Degree's on NetHEPT, weighted
    source: Section 5.2, Figure 2 (c)
    where: {dataset: nethept, probability: wc, algorithm: max_sd}
    over: degree
    value: 1.14
    note: 52 nodes tie for Max-SD's last 10 places. Twenty random tie orders give 3,691 to 3,865.
  - claim: Max-SD's spread over Central's on NetHEPT, weighted
    source: Section 5.2, Figure 2 (c)
    where: {dataset: nethept, probability: wc, algorithm: max_sd}
    over: central
    value: 1.17
    note: 52 nodes tie for Max-SD's last 10 places. Twenty random tie orders give 3,691 to 3,865.
  - claim: On NetHEPT, Max-SD is no better than Max-Degree and Central at k = 5
    source: Section 5.2, Figure 2
    where: {dataset: nethept, k: 5, probability: ["uniform:0.1", "uniform:0.2", wc]}
    order: max_sd <= degree, central
  - claim: On NetHEPT, Max-SD is ahead of both at k = 50
    source: Section 5.2, Figure 2
    where: {dataset: nethept, probability: ["uniform:0.1", "uniform:0.2", wc]}
    order: max_sd > degree, central
    note:
      "uniform:0.1": >-
        Max-Degree stays ahead under twenty random tie orders too. The paper's own ratios make the two level
        here.
  - claim: The greedy's lead over Max-Degree is larger on NetPHY than on NetHEPT
    source: Section 5.2, Figures 2 and 3
    where: {algorithm: sd_greedy, probability: ["uniform:0.1", "uniform:0.2", wc]}
    over: degree
    by: dataset
    order: netphy > nethept
    note:
      wc: The lead is larger in nodes, 1,950 against 1,100, but not as a ratio. The paper's example is at p = 0.1.
  - claim: On Facebook, Max-SD is behind Max-Degree and Central
    source: Section 5.2, Figure 4 (a, b)
    where: {dataset: facebook-wosn, probability: &uniform ["uniform:0.1", "uniform:0.2"]}
    order: max_sd < degree, central
  - claim: On Facebook, weighted, Max-SD is level with the greedy
    source: Section 5.2, Figure 4 (c)
    where: {dataset: facebook-wosn, probability: wc}
    order: max_sd ~ sd_greedy
  - claim: On DBLP, Max-Degree is ahead of Max-SD and Central
    source: Section 5.2, Figure 5 (a, b)
    where: {dataset: dblp, probability: *uniform}
    order: degree > max_sd, central
  - claim: On DBLP, weighted, Max-Degree is behind Max-SD
    source: Section 5.2, Figure 5 (c)
    where: {dataset: dblp, probability: wc}
    order: degree < max_sd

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
    note:
      max_sd: Contexts are found when the model is built, which leaves Max-SD only milliseconds of ranking.
      sd_greedy: This config gives the larger graphs fewer simulations. The time per simulation is in the paper's order.
  - claim: The greedy's time on DBLP hardly depends on the setting
    source: Section 5.3, Figure 7
    of: seconds
    where: {algorithm: sd_greedy, dataset: dblp}
    along: probability
    trend: flat
    note: Our time follows the number of live arcs in a snapshot, and the weighted setting has the most.
