extends: ../laim.yaml
name: laim-full
title: LAIM, on all eight graphs
notes:
  - >-
    gamma counts hops, as in the paper's Eq. 6. Its experiments count one higher: the spreads that it prints
    for γ = 2 and 3 are those of one and two hops. Every gamma here is therefore the paper's γ − 1.
  - >-
    LAIM and CoFIM run as printed: LAIM computes every layer again in each round, and CoFIM's clock starts after
    its communities are found, as in its authors' code.
  - Peak memory includes Python and its libraries, so the paper's ratios of memory on NetHEPT are not judged.
  - The paper compares spreads on plots, so the beat table counts only gaps of 1% or more.

datasets: [{name: pokec, directed: false}, livejournal, orkut]
limits: {time: 2h}

reported:
  laim: {gamma: {pokec: 5, livejournal: 6, orkut: 4}}
  fast_laim: {gamma: {pokec: 5, livejournal: 5, orkut: 4}}
