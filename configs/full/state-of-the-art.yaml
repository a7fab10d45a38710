extends: ../state-of-the-art.yaml
name: state-of-the-art-full
title: State of the art, with every method on every graph
notes:
  - Each paper's method runs at its default setting, and the sampling methods at two accuracies.
  - A method "as printed" is the paper's own procedure, which picks the same seeds as our form of it.
  - Every random method chooses anew in each repeat, so each win is about the methods.
  - SD-Greedy was made for the structural diversity model. Under IC it is a greedy on 50 fresh snapshots a round.

once: {linear: false, circuit_complete: false}
limits: {time: 1h}

algorithms:
  - {name: laim, label: printed_laim, only: null}
  - {name: linear, label: printed_linear, only: null}
  - {name: circuit_complete, label: printed_circuit_complete, only: null}
  - {name: user_greedy, label: printed_user_greedy, only: null}
  - {name: sd_greedy, only: null}
