# A first run that needs no download. Put your own graphs in `datasets`, as in {name: staff, path: staff.csv}.
name: demo
title: A tour of imbench
description: >
  Heuristics, two papers' methods and the state of the art choose 50 seeds on two small generated graphs
  with heavy-tailed degrees and clustering. The numbers show what a report holds; they say nothing about
  real networks.

datasets:
  - {name: sparse, source: "synthetic:nodes=600,degree=3,clustering=0.6,rng_seed=0"}
  - {name: denser, source: "synthetic:nodes=800,degree=4,clustering=0.5,rng_seed=1"}
probabilities: wc                         # or several, as in [wc, "uniform:0.3"]
diffusion: ic
k: 50

algorithms:
  - random
  - degree
  - {name: laim, gamma: [1, 4]}           # a list is a sweep
  - {name: user_greedy, theta: 0.01}
  - {name: imm, epsilon: 0.2}
  - auto

repeats: 5                                # a random method chooses anew in each, so that its luck is measured
timings: 1                                # the others choose only once; more would give intervals on their time
evaluation: {runs: 1000}                  # simulations in each repeat
rng_seed: 0
certify: true                             # a lower bound on each seed set's share of the best spread
limits: {time: 1m}

# The setting at which a swept method meets the others. The frontier shows all its settings.
reported:
  laim: best                              # or a stated one, as in {gamma: 4}

figures:
  - {name: spread, kind: spread_by_k}
  - {name: gap, kind: gap_to_best}        # the same curves against the best, where they come apart
  - {name: time, kind: time}
  - {name: frontier, kind: frontier}
