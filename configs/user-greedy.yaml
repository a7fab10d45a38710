title: UserGreedy
description: The UserGreedy paper, which chooses seeds greedily on activation sets.
notes:
  - >-
    The available text of the paper has no title, tables or plots, and has lost its θ and the counts of its
    baselines. θ is 0.001, the upper end of the range that it suggests. CELF and MixGreedy take 10,000 runs, and
    the other baselines their authors' defaults.
  - On Douban, CELF and MixGreedy take 2,000 runs. configs/full/user-greedy.yaml has 10,000.
  - Its Amazon is taken to be SNAP's amazon0302.

datasets: [netphy, douban, amazon0302, {name: dblp, stand_in: "Chen's DBLP of 655,000 nodes"}]
probabilities: wc
k: 50
evaluation: {runs: 10000}
limits: {time: 2m}

algorithms:
  - name: user_greedy
    theta: 0.001
    per_dataset:
      netphy: &sweep {theta: [0.0001, 0.0002, 0.0004, 0.0006, 0.0008, 0.001]}
      amazon0302: *sweep
  - {name: celf, runs: 10000, per_dataset: &fewer {douban: {runs: 2000}}, only: &small [netphy, douban]}
  - {name: mix_greedy, runs: 10000, per_dataset: *fewer, only: *small}
  - static_greedy
  - pmia
  - irie
  - degree

reported: {user_greedy: {theta: 0.001}}

tables:
  - {name: table2, kind: graphs, caption: Table 2. The graphs}
  - {name: spreads, kind: spread, caption: Spread of 50 seeds}

figures:
  - {name: figure3, kind: spread_by_k, algorithms: [user_greedy, celf, pmia, irie, degree], caption: Figure 3. Spread by number of seeds}
  - {name: figure4a, kind: time, algorithms: [user_greedy, celf, mix_greedy, static_greedy], caption: Figure 4 (a). Time against the greedy methods}
  - {name: figure4b, kind: time, algorithms: [user_greedy, pmia, irie, degree], caption: Figure 4 (b). Time against the heuristics}
  - name: figure5
    caption: Figure 5. Spread and time by θ
    kind: by_parameter
    parameter: theta
    datasets: &swept [netphy, amazon0302]
    algorithms: user_greedy
    show: [spread, time]
  - {name: frontier, kind: frontier, caption: "Spread against time, over each method's settings"}

claims:
  - claim: MixGreedy and StaticGreedy are level with CELF
    source: Section 5.2, Influence Spread
    where: {dataset: *small}
    order: mix_greedy, static_greedy ~ celf
  - claim: UserGreedy is ahead of the heuristics
    source: Sections 5.2 and 6, Figure 3
    where: {dataset: &all [netphy, douban, amazon0302, dblp]}
    order: user_greedy > pmia, irie
    note: >-
      This depends on the lost θ. At 0.0001, UserGreedy is ahead of IRIE on NetPHY and level with it on
      DBLP.
  - claim: UserGreedy is ahead of PMIA
    source: Section 5.2, Figure 3
    where: {dataset: *all}
    order: user_greedy > pmia
  - claim: IRIE does poorly on Douban
    source: Section 5.2, Figure 3
    where: {dataset: douban}
    order: user_greedy, pmia > irie
  - claim: IRIE is ahead of PMIA
    source: Section 5.2, Figure 3
    where: {dataset: [netphy, amazon0302, dblp]}
    order: irie > pmia
  - claim: Degree is not effective
    source: Section 5.2, Figure 3
    where: {dataset: *all}
    order: user_greedy > degree
    note:
      douban: Degree is within 1% of CELF on this graph. UserGreedy stays behind it at θ = 0.0001 too.
      dblp: At θ = 0.0001, UserGreedy is 4% ahead.

  - claim: MixGreedy's time over CELF's
    source: Section 5.2, Figure 4 (a)
    of: seconds
    where: {algorithm: mix_greedy, dataset: *small}
    over: celf
    value: 0.992
  - claim: StaticGreedy is faster than CELF and MixGreedy
    source: Section 5.2, Figure 4 (a)
    of: seconds
    where: {dataset: *small}
    order: static_greedy < celf, mix_greedy
  - claim: UserGreedy is faster than CELF and MixGreedy
    source: Sections 5.2 and 6, Figure 4 (a)
    of: seconds
    where: {dataset: *small}
    order: user_greedy < celf, mix_greedy
  - claim: UserGreedy is faster than StaticGreedy
    source: Section 5.2, Figure 4 (a)
    of: seconds
    where: {dataset: *all}
    order: user_greedy < static_greedy
  - claim: StaticGreedy's time grows with the graph
    source: Section 5.2, Figure 4 (a)
    of: seconds
    where: {algorithm: static_greedy}
    by: dataset
    order: netphy < douban, dblp
  - claim: The heuristics are faster than UserGreedy
    source: Section 5.2, Figure 4 (b)
    of: seconds
    where: {dataset: *all}
    order: pmia, irie, degree < user_greedy
    note: >-
      This depends on the lost θ. At 0.0001, UserGreedy takes several times as long, and about as long as
      the slower of PMIA and IRIE, or longer.

  - claim: θ has little effect on the spread
    source: Section 5.2, Figure 5 (a)
    where: {algorithm: user_greedy, dataset: *swept}
    along: theta
    trend: flat
  - claim: A smaller θ is faster
    source: Section 5.2, Figure 5 (b)
    of: seconds
    where: {algorithm: user_greedy, dataset: *swept}
    along: theta
    trend: rises
    note: A smaller θ prunes fewer paths, so it is slower. The paper's sentence must mean a larger θ.
