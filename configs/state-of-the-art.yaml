title: State of the art
description: >-
  The five papers' methods beside IMM, OPIM-C, PMC and Auto, under weighted cascade. Each seed set gets a
  certificate: a lower bound on its spread over the optimum.
notes:
  - Each paper's method runs at its default setting, and the sampling methods at two accuracies.
  - >-
    A method "as printed" is the paper's own procedure, which picks the same seeds as our form of it. These run
    only on the smaller graphs.
  - Every random method chooses anew in each repeat, so each win is about the methods.
  - >-
    SD-Greedy was made for the structural diversity model. Under IC it is a greedy on 50 fresh snapshots a round.
    On DBLP it is left to configs/full/state-of-the-art.yaml.

datasets: [nethept, netphy, {name: epinions, directed: false}, dblp]
probabilities: wc
k: 50
repeats: 8
evaluation: {runs: 1250}  # in each repeat
timings: 3
once: {linear: [dblp], circuit_complete: [dblp]}
certify: true
limits: {time: 5m}

algorithms:
  - laim
  - {name: laim, label: printed_laim, as_printed: true, only: &small [nethept, netphy]}
  - fast_laim
  - linear
  - {name: linear, label: printed_linear, as_printed: true, only: nethept}
  - bound
  - circuit_complete
  - {name: circuit_complete, label: printed_circuit_complete, as_printed: true, only: nethept}
  - circuit_fast
  - user_greedy
  - {name: user_greedy, label: printed_user_greedy, as_printed: true, only: *small}
  - {name: sd_greedy, only: [nethept, netphy, epinions]}
  - {name: imm, epsilon: [0.1, 0.5]}
  - {name: opim_c, epsilon: [0.01, 0.1]}
  - pmc
  - auto

reported: {imm: {epsilon: 0.1}, opim_c: {epsilon: 0.01}}
titles:
  printed_laim: LAIM as printed
  printed_linear: Linear as printed
  printed_circuit_complete: Circuit-Complete as printed
  printed_user_greedy: UserGreedy as printed

tables:
  - {name: spreads, kind: spread, caption: Spread of 50 seeds}
  - {name: times, kind: time, caption: Time for 50 seeds}
  - {name: certificates, kind: certificate, caption: Certified share of the optimum}
  - {name: memory, kind: memory, caption: Peak memory}

figures:
  - {name: frontier, kind: frontier, caption: "Spread against time, over each method's settings"}
  - name: spread
    kind: spread_by_k
    algorithms: &distinct [laim, fast_laim, linear, bound, circuit_complete, circuit_fast, user_greedy, sd_greedy, imm, opim_c, pmc, auto]
    caption: Spread by number of seeds
  - {name: gap, kind: gap_to_best, algorithms: *distinct, caption: The same spreads against the best}
  - {name: relative, kind: spread_by_k, algorithms: *distinct, relative_to: imm, caption: Spread relative to IMM's}
  - {name: time, kind: time, caption: Time for 50 seeds}
