title: Influential spreaders
description: >-
  The usual experiment of the literature on influential spreaders. Each centrality ranks the nodes, and is set
  against every node's own spread under SIR, at probabilities around the epidemic threshold. The top nodes of
  each are then tried together, as a seed set.
notes:
  - SIR in which every node recovers after one step, as most of these papers have it, is exactly IC.
  - >-
    The threshold is that of IC. Where nodes recover with chance 0.5 they stay infectious for two steps on
    average, so that study sweeps probabilities of half the size.
  - VoteRank and collective influence are made to choose sets, in which a node counts for less beside earlier picks.
  - Polblogs and wiki-Vote are directed, and the k-shell and its kin ignore direction.
  - >-
    NetHEPT's densest part is a clique in a small component. Its members head the k-shell, and only the nodes of
    that component have an eigenvector centrality above zero.

datasets: [facebook, nethept, ca-hepph, polblogs, wiki-vote]
probabilities: "threshold:1.5"
diffusion: ic
k: 50
repeats: 4
evaluation: {runs: 500}  # in each repeat
timings: 3
limits: {time: 5m}

algorithms: [degree, k_shell, voterank, collective_influence, auto]

studies:
  - name: ranks
    title: Kendall's tau-b between each method's scores and every node's own spread, with recovery after one step
    kind: ranking
    algorithms: &centralities
      [degree, k_shell, h_index, gravity, collective_influence, voterank, closeness, betweenness, eigenvector, pagerank]
    probabilities: ["threshold:0.5", "threshold:1", "threshold:1.25", "threshold:1.5", "threshold:2"]
    runs: 20000
  - name: slow-recovery
    title: Kendall's tau-b between each method's scores and every node's own spread, with recovery of chance 0.5
    kind: ranking
    only: [facebook, polblogs]
    algorithms: *centralities
    diffusion: "sir:recovery=0.5"
    probabilities: ["threshold:0.25", "threshold:0.5", "threshold:0.75", "threshold:1"]
    runs: 4000

tables:
  - {name: graphs, kind: graphs}
  - {name: seed-sets, kind: spread, caption: Spread of each method's top 50 nodes together}

figures:
  - {name: seed-sets-by-k, kind: spread_by_k, caption: Spread of each method's top nodes together}
  - {name: seed-sets-gap, kind: gap_to_best, caption: The same spreads against the best}
