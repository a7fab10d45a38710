# A first run that needs no download. Copy it with `imbench init` and put your own graphs in `datasets`.
name: demo
title: A tour of imbench
description: >
  Heuristics, the methods of four papers and the state of the art choose 20 seeds on two small generated
  graphs with heavy-tailed degrees and clustering. The numbers show what a report holds; they say nothing
  about real networks.

datasets:
  - {name: sparse, source: "synthetic:nodes=3000,degree=4,clustering=0.3,rng_seed=1"}
  - {name: clustered, source: "synthetic:nodes=2000,degree=10,clustering=0.8,rng_seed=2"}
probabilities: [wc]
diffusion: ic
k: 20

algorithms:
  - random
  - degree
  - degree_discount
  - pagerank
  - {name: laim, gamma: [1, 2, 4]}            # a list is a sweep
  - linear
  - user_greedy
  - {name: imm, epsilon: [0.5, 0.2, 0.1]}
  - auto

evaluation: {runs: 2000}
repeats: 3                                    # gives intervals on time and spread
rng_seed: 0
certify: true                                 # a lower bound on each seed set's share of the best spread
limits: {time: 1m}

# The setting at which a swept method meets the others. The frontier shows all settings.
reported:
  laim: best
  imm: {epsilon: 0.1}

# Without `figures` and `tables`, a report has spread, time, the frontier, each sweep and the beat table.
