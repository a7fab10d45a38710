title: UserGreedy
description: >-
  Liang, Shen, Zhang: "UserGreedy: Exploiting the Activation Set to Solve Influence Maximization Problem",
  LNCS 9313, 2015, doi:10.1007/978-3-319-25255-1_45.
notes:
  - >-
    The available text has no pseudocode, tables or plots, so Algorithm 2 can be read in two ways. Record-first
    counts the first path that falls under θ and does not extend it; prune-first drops that path. The claims use the
    first reading. That is an inference from Section 4.3, where paths are recorded in line 4 and pruned in lines 5 to 7.
  - >-
    The text has also lost its θ. The claims use 0.0003, the geometric middle of the 0.0001 to 0.001 that it
    suggests, for spread and time alike. The figure readings and its table show both readings over that range.
  - >-
    Times are of the papers' own procedures: UserGreedy and StaticGreedy run as printed, and so do CELF and
    MixGreedy, which then simulate afresh for every gain. These two take 1,000 simulations here, so their times are
    far too short and no figure shows their spreads. Spreads are compared with our quicker forms of both, at
    5,000 simulations on NetPHY and 2,000 on Douban.
  - >-
    Left to configs/full/user-greedy.yaml: 10,000 simulations throughout, the time at θ = 0.0001 on Amazon,
    and amazon0302, which the paper's Amazon probably is.

datasets:
  - netphy
  - douban
  - {name: amazon, stand_in: "the paper's Amazon, probably SNAP's amazon0302"}
  - {name: dblp, stand_in: "Chen's DBLP of 655,000 nodes"}
probabilities: wc
k: 50
repeats: 5
evaluation: {runs: 2000}  # in each repeat, which makes the paper's 10,000
timings: 3
once:
  user_greedy: [douban, amazon, dblp]
  record_first: true
  prune_first: true
  static_greedy: [amazon, dblp]
  celf: true
  mix_greedy: true
  printed_celf: true
  printed_mix_greedy: true
limits: {time: 10m}

algorithms:
  - name: user_greedy
    as_printed: true
    record_pruned: true
    theta: 0.0003
    per_dataset: {netphy: {theta: &range [0.0001, 0.0003, 0.001]}, amazon: {theta: [0.0003, 0.001]}}
  - {name: user_greedy, label: record_first, record_pruned: true, theta: *range}
  - {name: user_greedy, label: prune_first, record_pruned: false, theta: *range}
  - {name: celf, runs: 5000, per_dataset: &fewer {douban: {runs: 2000}}, only: &small [netphy, douban]}
  - {name: mix_greedy, runs: 5000, per_dataset: *fewer, only: *small}
  - {name: celf, label: printed_celf, as_printed: true, runs: 1000, only: *small}
  - {name: mix_greedy, label: printed_mix_greedy, as_printed: true, runs: 1000, only: *small}
  - {name: static_greedy, as_printed: true}
  - pmia
  - irie
  - degree

reported: {user_greedy: {theta: 0.0003}}
titles:
  record_first: Record-first UserGreedy
  prune_first: Prune-first UserGreedy
  printed_celf: CELF as printed
  printed_mix_greedy: MixGreedy as printed

tables:
  - {name: table2, kind: graphs, caption: Table 2. The graphs}
  - {name: spreads, kind: spread, algorithms: &compared [user_greedy, celf, mix_greedy, static_greedy, pmia, irie, degree], caption: Spread of 50 seeds}
  - {name: readings-table, kind: spread, algorithms: &readings [record_first, prune_first, pmia, irie, degree], caption: Spread of both readings of UserGreedy}

figures:
  - {name: figure3, kind: spread_by_k, algorithms: &drawn [user_greedy, celf, pmia, irie, degree], caption: Figure 3. Spread by number of seeds}
  - {name: figure3-gap, kind: gap_to_best, algorithms: *drawn, caption: "Figure 3, redrawn against the best method"}
  - name: figure4a
    caption: Figure 4 (a). Time against the greedy methods. CELF and MixGreedy as printed take only 1,000 simulations
    kind: time
    algorithms: [user_greedy, printed_celf, printed_mix_greedy, static_greedy]
  - {name: figure4b, kind: time, algorithms: [user_greedy, pmia, irie, degree], caption: Figure 4 (b). Time against the heuristics}
  - name: figure5
    caption: Figure 5. Spread and time by θ
    kind: by_parameter
    parameter: theta
    datasets: &swept [netphy, amazon]
    algorithms: user_greedy
    show: [spread, time]
  - name: readings
    caption: Spread of both readings of UserGreedy over the paper's range of θ
    kind: by_parameter
    parameter: theta
    algorithms: [record_first, prune_first, irie, degree]
  - {name: frontier, kind: frontier, algorithms: *compared, caption: "Spread against time. CELF and MixGreedy are our quicker forms, not the papers' procedures"}

claims:
  - claim: MixGreedy and StaticGreedy are level with CELF
    source: Section 5.2, Influence Spread
    where: {dataset: *small}
    order: mix_greedy, static_greedy ~ celf
  - claim: UserGreedy is ahead of IRIE
    source: Section 6, Figure 3
    where: {dataset: &all [netphy, douban, amazon, dblp]}
    order: user_greedy > irie
    rests_on: &inferred an inferred reading of Algorithm 2, and a guess at the lost θ
    note: &both Over the paper's range of θ, UserGreedy reaches {recorded}, or {pruned} in the other reading.
    numbers: &by_theta
      recorded: {where: {algorithm: record_first}, along: theta}
      pruned: {where: {algorithm: prune_first}, along: theta}
  - claim: UserGreedy is ahead of PMIA
    source: Section 5.2, Figure 3
    where: {dataset: *all}
    order: user_greedy > pmia
    rests_on: *inferred
    note: *both
    numbers: *by_theta
  - claim: IRIE does poorly on Douban
    source: Section 5.2, Figure 3
    where: {dataset: douban}
    order: user_greedy, pmia > irie
  - claim: IRIE is ahead of PMIA on the other graphs
    source: Section 5.2, Figure 3
    where: {dataset: [netphy, amazon, dblp]}
    order: irie > pmia
  - claim: Degree is not effective
    source: Section 5.2, Figure 3
    where: {dataset: *all}
    order: user_greedy > degree
    rests_on: *inferred
    note: *both
    numbers: *by_theta

  - claim: MixGreedy is a little faster than CELF, by 0.8%
    source: Section 5.2, Figure 4 (a)
    of: seconds
    where: {dataset: *small, runs: 10000}
    order: printed_mix_greedy < printed_celf
  - claim: StaticGreedy is faster than CELF and MixGreedy
    source: Section 5.2, Figure 4 (a)
    of: seconds
    where: {dataset: *small}
    order: static_greedy < printed_celf, printed_mix_greedy
    rests_on: &few 1,000 simulations outside configs/full, which make CELF and MixGreedy quicker than the paper's
  - claim: UserGreedy is faster than CELF and MixGreedy
    source: Sections 5.2 and 6, Figure 4 (a)
    of: seconds
    where: {dataset: *small}
    order: user_greedy < printed_celf, printed_mix_greedy
    rests_on: *few
  - claim: UserGreedy is faster than StaticGreedy
    source: Section 5.2, Figure 4 (a)
    of: seconds
    where: {dataset: *all}
    order: user_greedy < static_greedy
    rests_on: *inferred
    note: Our quicker form of UserGreedy, which picks the same seeds, takes {ours}.
    numbers: {ours: {of: seconds, where: {algorithm: record_first, theta: 0.0003}}}
  - claim: StaticGreedy's time grows with the graph
    source: Section 5.2, Figure 4 (a)
    of: seconds
    where: {algorithm: static_greedy}
    by: dataset
    order: netphy < douban, amazon, dblp
  - claim: The heuristics are faster than UserGreedy
    source: Section 5.2, Figure 4 (b)
    of: seconds
    where: {dataset: *all}
    order: pmia, irie, degree < user_greedy
    rests_on: *inferred

  - claim: θ has little effect on the spread
    source: Section 5.2, Figure 5 (a)
    where: {algorithm: record_first, dataset: *swept}
    along: theta
    trend: flat
    rests_on: an inferred reading of Algorithm 2
    note: *both
    numbers: *by_theta
  - claim: A smaller θ is faster
    source: Section 5.2, Figure 5 (b)
    of: seconds
    where: {algorithm: user_greedy, dataset: *swept}
    along: theta
    trend: rises
    note: The sentence means a larger θ, since Section 4.3 prunes in order to save time.
