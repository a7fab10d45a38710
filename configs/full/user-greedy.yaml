extends: ../user-greedy.yaml
name: user-greedy-full
title: UserGreedy, with 10,000 runs throughout
notes:
  - >-
    The available text of the paper has no title, tables or plots, and has lost its θ and the counts of its
    baselines. θ is 0.001, the upper end of the range that it suggests. CELF and MixGreedy take 10,000 runs, and
    the other baselines their authors' defaults.
  - Its Amazon is taken to be SNAP's amazon0302.

limits: {time: 2h}

algorithms:
  - {name: celf, per_dataset: &same {douban: {runs: 10000}}}
  - {name: mix_greedy, per_dataset: *same}
