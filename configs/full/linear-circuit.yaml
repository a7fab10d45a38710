extends: ../linear-circuit.yaml
name: linear-circuit-full
title: Linear circuit, at the paper's counts
notes:
  - The paper's arcs are trust links, and influence runs against them, so the directed graphs are reversed.
  - As in the paper, each method is compared at its best parameter on each graph.
  - The paper reads its beat table off plots, so ours counts only gaps of 1% or more.
  - >-
    Times are of the paper's own procedures: Circuit-Complete runs as printed, and so does CELF, which then
    simulates afresh for every gain. Spreads are compared with our quicker form of CELF.
  - On LiveJournal every method has the 8 GB of the paper's machine, in which its Circuit-Complete did not fit.

datasets:
  - {name: web-notredame, evaluation: null}
  - {name: livejournal, stand_in: "ASU's LiveJournal of 2,238,731 nodes", limits: {memory: 8G}}
once: {circuit_complete: &large [dblp, web-notredame, livejournal], celf: *large}
limits: {time: 6h}

algorithms:
  - name: circuit_complete
    per_dataset: &every
      dblp: &lambdas
        lambda: [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1]
      web-notredame: *lambdas
  - {name: circuit_independent, <<: *lambdas, per_dataset: *every}
  - {name: circuit_fast, per_dataset: *every}
  - name: pmia
    per_dataset:
      dblp: &thetas {theta: [0.1, 0.05, 0.025, 0.0125, 0.00625, 0.003125, 0.00078125]}
      web-notredame: *thetas
  - {name: celf, only: null}
  - {name: celf, label: printed_celf, runs: 20000, only: null}

studies:
  - {name: figure2, sets: [100, 50000], runs: 20000}

figures:
  - {name: figure5, caption: Figure 5. Time for 50 seeds}
