extends: ../user-greedy.yaml
name: user-greedy-full
title: UserGreedy, with 10,000 simulations throughout
notes:
  - >-
    The available text has no pseudocode, tables or plots, so Algorithm 2 can be read in two ways. Record-first
    counts the first path that falls under θ and does not extend it; prune-first drops that path. The claims use the
    first reading. That is an inference from Section 4.3, where paths are recorded in line 4 and pruned in lines 5 to 7.
  - >-
    The text has also lost its θ. The claims use 0.0003, the geometric middle of the 0.0001 to 0.001 that it
    suggests, for spread and time alike. The figure and the table named readings show both readings over that range.
  - >-
    Times are of the papers' own procedures: UserGreedy and StaticGreedy run as printed, and so do CELF and
    MixGreedy, which then simulate afresh for every gain. Spreads are compared with our quicker forms of both.
  - The paper's Amazon is taken to be SNAP's amazon0302.

datasets: [{name: amazon, source: amazon0302, title: amazon0302, stand_in: null}]
once: {user_greedy: false, static_greedy: false, celf: false, mix_greedy: false}
limits: {time: 12h}

algorithms:
  - {name: user_greedy, per_dataset: {amazon: {theta: [0.0001, 0.0003, 0.001]}}}
  - {name: celf, runs: 10000, per_dataset: &same {douban: {runs: 10000}}}
  - {name: mix_greedy, runs: 10000, per_dataset: *same}
  - {name: celf, label: printed_celf, runs: 10000}
  - {name: mix_greedy, label: printed_mix_greedy, runs: 10000}

figures:
  - {name: figure4a, caption: Figure 4 (a). Time against the greedy methods}
