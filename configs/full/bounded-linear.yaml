extends: ../bounded-linear.yaml
name: bounded-linear-full
title: Bounded linear, at the paper's counts
notes:
  - Influence runs against the links, as in PageRank, so web-NotreDame is reversed.
  - As in the paper, d is 0.85 and the baselines are compared at their best parameter on each graph.
  - The available text gives no count of simulations for the experiments, so the counts here are our choice.
  - Figure 7 ends at d = 0.95, not 1, where the potential is infinite.
  - The paper's beat table leaves out cases with "no obvious difference", so ours counts only gaps of 1% or more.
  - >-
    Times are of the paper's own procedures: Linear runs as printed, and so does CELF, which then simulates
    afresh for every gain. Spreads are compared with our quicker form of CELF.

datasets:
  - {name: web-notredame, evaluation: null}
  - {name: livejournal, stand_in: "ASU's LiveJournal of 2,238,731 nodes"}
once: {linear: [livejournal], celf: [web-notredame, livejournal]}
limits: {time: 6h}

algorithms:
  - {name: celf, only: null}
  - {name: celf, label: printed_celf, runs: 10000, only: null}

studies:
  - {name: figure2, sets: [30, 30000], runs: 10000}
  - {name: figure3, runs: 10000}
  - {name: figure4, runs: 10000}
  - name: figure7-as-printed
    only: null
    d: &every [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95]
  - {name: figure7-large, only: [web-notredame, livejournal], runs: 10000, d: *every}

figures:
  - {name: figure6, caption: Figure 6. Time for 50 seeds}

claims:
  - claim: On the large graphs too, Linear's time rises with d
    source: Section 5.2, Figure 7
    study: figure7-as-printed
    of: seconds
    where: {algorithm: linear, dataset: [web-notredame, livejournal]}
    along: d
    trend: rises
