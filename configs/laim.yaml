title: LAIM
description: >-
  Wu, Shang, Zhou, Feng, Qiang, Xie: "LAIM: A Linear Time Iterative Approach for Efficient Influence
  Maximization in Large-Scale Networks", IEEE Access 2018.
notes:
  - >-
    gamma counts hops, as in the paper's Eq. 6. Its experiments count one higher: the spreads that it prints
    for γ = 2 and 3 are those of one and two hops. Every gamma here is therefore the paper's γ − 1.
  - >-
    LAIM and CoFIM run as printed: LAIM computes every layer again in each round, and CoFIM's clock starts after
    its communities are found, as in its authors' code.
  - Peak memory includes Python and its libraries, so the paper's ratios of memory on NetHEPT are not judged.
  - The paper compares spreads on plots, so the beat table counts only gaps of 1% or more.
  - Pokec, LiveJournal and Orkut are left to configs/full/laim.yaml.

datasets: [nethept, netphy, {name: epinions, directed: false}, amazon, dblp]
probabilities: wc
k: 50
repeats: 8
evaluation: {runs: 1250}  # in each repeat, which makes the paper's 10,000
timings: 3
smallest_gap: 1%
limits: {time: 5m}

algorithms:
  - {name: laim, as_printed: true, gamma: [1, 2, 3, 4, 5, 6, 7, 8]}
  - {name: fast_laim, gamma: [1, 2, 3, 4, 5, 6, 7, 8]}
  - {name: imm, epsilon: 0.1}
  - {name: bkris, epsilon: 0.1}
  - {name: cofim, as_printed: true}
  - {name: ipa, theta: [0.003125, 0.00625]}  # the paper's 1/320, and TOE's θ for comparison
  - {name: toe, theta: 0.00625}              # 1/160
  - single_discount

reported:
  ipa: {theta: 0.003125}
  # The last two rows of Table 1.
  laim: {gamma: {nethept: 3, netphy: 6, epinions: 4, amazon: 4, dblp: 7}}
  fast_laim: {gamma: {nethept: 3, netphy: 4, epinions: 4, amazon: 3, dblp: 6}}

tables:
  - {name: table1, kind: graphs, algorithms: [fast_laim, laim], caption: "Table 1. The graphs, and the hops used on each"}
  - {name: table2, kind: time, algorithms: &timed [fast_laim, laim, ipa, toe, imm, bkris, cofim], caption: Table 2. Running time}
  - {name: table3, kind: memory, algorithms: *timed, caption: Table 3. Peak memory}
  - {name: spreads, kind: spread, caption: Spread of 50 seeds}

figures:
  - {name: figure1, kind: spread_by_k, caption: Figure 1. Spread by number of seeds}
  - {name: figure1-gap, kind: gap_to_best, caption: "Figure 1, redrawn against the best method"}
  - name: figure2
    caption: Figure 2. LAIM's spread by hops
    kind: by_parameter
    parameter: gamma
    k: [10, 30, 50]
    algorithms: [{name: laim, gamma: [1, 2, 3, 4, 5, 6]}]
  - {name: figure3, kind: by_parameter, parameter: gamma, algorithms: [laim, fast_laim], caption: Figure 3. Spread by hops}
  - {name: figure4, kind: by_parameter, parameter: gamma, algorithms: [laim, fast_laim], show: time, caption: Figure 4. Time by hops}
  - {name: frontier, kind: frontier, caption: "Spread against time, over each method's settings"}

claims:
  - claim: Nodes
    source: Table 1
    of: nodes
    where: {dataset: &all [nethept, netphy, epinions, amazon, dblp, pokec, livejournal, orkut]}
    value: [15K, 37K, 76K, 335K, 317K, 1.6M, 4M, 3.1M]
  - claim: Edges
    source: Table 1
    of: edges
    where: {dataset: *all}
    value: [31K, 174K, 406K, 926K, 1M, 22.3M, 35M, 117M]
  - claim: Maximum degree
    source: Table 1
    of: max_degree
    where: {dataset: *all}
    value: [64, 178, 3044, 290, 343, 14854, 14724, 33313]
    note: {amazon: "The paper's Table 1 may describe another Amazon graph than the one that it cites."}
  - claim: Mean degree  # On Amazon and LiveJournal, the paper's own nodes and edges do not give its figure.
    source: Table 1
    of: mean_degree
    where: {dataset: [nethept, netphy, epinions, dblp, pokec, orkut]}
    value: [4.12, 9.38, 10.69, 6.62, 27.22, 76.17]

  - claim: LAIM and FastLAIM are behind no baseline at any k
    source: Section VI-A, Figure 1
    where: {dataset: *all}
    along: k
    order: laim, fast_laim >= imm, bkris, cofim, ipa, toe, single_discount
    note: Over all k, LAIM reaches {laim} times IMM's spread, and FastLAIM {fast} times.
    numbers:
      laim: {where: {algorithm: laim}, over: imm, along: k}
      fast: {where: {algorithm: fast_laim}, over: imm, along: k}
  - claim: LAIM is the best overall, by wins in the beat table
    source: Section VI-A
    of: wins
    order: laim > imm, bkris, cofim, ipa, toe, single_discount
    note: With 50 seeds, LAIM reaches {share} times IMM's spread on these graphs.
    numbers: {share: {where: {algorithm: laim}, over: imm, along: dataset}}
  - claim: IPA is behind the other baselines
    source: Section VI-A, Figure 1
    where: {dataset: [nethept, netphy, amazon, dblp, pokec, livejournal, orkut]}
    order: imm, bkris, cofim, toe, single_discount > ipa
    note: IPA reaches {plain} times SingleDiscount's spread, and {share} times TOE's at TOE's coarser θ.
    numbers:
      plain: {where: {algorithm: ipa}, over: single_discount}
      share: {where: {algorithm: ipa, theta: 0.00625}, over: toe}
  - claim: TOE is ahead of IPA
    source: Section VI-A, Figure 1
    where: {dataset: *all}
    order: toe > ipa
    note: The paper gives TOE the coarser θ. At that θ, IPA reaches {share} times TOE's spread.
    numbers: {share: {where: {algorithm: ipa, theta: 0.00625}, over: toe}}
  - claim: TOE is behind LAIM and FastLAIM
    source: Section VI-A, Figure 1 (b, e, g)
    where: {dataset: [netphy, dblp, livejournal]}
    order: laim, fast_laim > toe
  - claim: SingleDiscount comes closer to LAIM on Amazon than on NetHEPT and NetPHY
    source: Section VI-A, Figure 1 (a, b, d)
    where: {algorithm: single_discount}
    over: laim
    by: dataset
    order: amazon > nethept, netphy
  - claim: SingleDiscount comes closer to LAIM on Pokec than on LiveJournal and Orkut
    source: Section VI-A, Figure 1 (f, g, h)
    where: {algorithm: single_discount}
    over: laim
    by: dataset
    order: pokec > livejournal, orkut
  - claim: SingleDiscount is behind LAIM and FastLAIM
    source: Section VI-A, Figure 1 (a, b, g, h)
    where: {dataset: [nethept, netphy, livejournal, orkut]}
    order: laim, fast_laim > single_discount
  - claim: Spread on NetPHY
    source: Section VI-A
    where: {dataset: netphy, algorithm: [single_discount, laim, fast_laim]}
    value: [951, 1365, 1356]
  - claim: IMM is competitive with LAIM and FastLAIM from k = 40
    source: Section VI-A, Figure 1
    where: {dataset: *all}
    along: k
    within: [40, 50]
    order: imm >= laim, fast_laim
  - claim: IMM is behind LAIM and FastLAIM at a small k, such as 10
    source: Section VI-A, Figure 1
    where: {dataset: *all, k: 10}
    order: laim, fast_laim > imm
    note:
      - IMM's first 10 seeds, in its greedy order, reach {share} times LAIM's spread.
      - The paper's curves would follow from prefixes of an unordered seed set.
    numbers: {share: {where: {algorithm: imm}, over: laim}}
  - claim: Spread of 10 seeds on LiveJournal
    source: Section VI-A, Figure 1 (g)
    where: {dataset: livejournal, k: 10, algorithm: [laim, fast_laim, imm]}
    value: [47040, 47124, 27024]
  - claim: BKRIS and CoFIM are level with LAIM on most graphs
    source: Section VI-A, Figure 1 (c, d, f, g, h)
    where: {dataset: [epinions, amazon, pokec, livejournal, orkut]}
    order: bkris, cofim ~ laim
  - claim: BKRIS and CoFIM are behind LAIM
    source: Section VI-A, Figure 1 (a, b, e)
    where: {dataset: [nethept, netphy, dblp]}
    order: laim > bkris, cofim

  - claim: Time
    source: Table 2
    of: seconds
    where: {algorithm: *timed, dataset: *all}
    shown:
      - [0.004, 0.01, 0.06, 0.2, 0.33, 6.98, 9.07, 22]
      - [0.08, 0.86, 1.96, 8.6, 13.5, 289, 498, 1096]
      - [3, 2, 20, 5, 69, 430, 1154, 605]
      - [0.16, 0.35, 3.1, 5.53, 4.44, 77.8, 125, 273]
      - [0.85, 3, 4, 15, 15, 84, 83, 290]
      - [0.07, 0.22, 0.27, 0.89, 0.8, 11.4, 9.2, 27.1]
      - [0.072, 0.091, 0.65, 0.24, 0.42, 8.75, 13.9, 73.3]
  - claim: FastLAIM is faster than every baseline
    source: Section VI-B, Table 2
    of: seconds
    where: {dataset: *all}
    order: fast_laim < ipa, toe, imm, bkris, cofim
  - claim: BKRIS and CoFIM are the fastest baselines
    source: Section VI-B, Table 2
    of: seconds
    where: {dataset: *all}
    order: bkris, cofim < ipa, toe, imm
  - claim: Time over FastLAIM's is about one order of magnitude
    source: Section VI-B, Table 2
    of: seconds
    where: {algorithm: [bkris, cofim], dataset: [nethept, netphy, epinions]}
    over: fast_laim
    between: [3.2, 32]  # All that rounds to one order. The paper's own ratios are 4.5 to 22.
  - claim: BKRIS is as fast as FastLAIM
    source: Section VI-B, Table 2
    of: seconds
    where: {dataset: &large [pokec, livejournal, orkut]}
    order: bkris ~ fast_laim
  - claim: Time over FastLAIM's is one to three orders of magnitude
    source: Section VI-B, Table 2
    of: seconds
    where: {algorithm: [ipa, toe, imm]}
    over: fast_laim
    along: dataset
    between: [10, 1000]
    note: Our IPA and TOE count paths exactly only for nodes that can still win, which may narrow the gap.
  - claim: Time over FastLAIM's on Orkut
    source: Section VI-B
    of: seconds
    where: {dataset: orkut, algorithm: [ipa, toe, imm]}
    over: fast_laim
    value: [28, 12, 13]
  - claim: LAIM's time over FastLAIM's
    source: Section VI-B
    of: seconds
    where: {algorithm: laim, dataset: *large}
    over: fast_laim
    value: 45  # The paper says 40 to 50, and its own ratios are 41 to 55.
  - claim: IPA is faster on Orkut than on LiveJournal
    source: Section VI-B
    of: seconds
    where: {algorithm: ipa}
    by: dataset
    order: orkut < livejournal

  - claim: Memory
    source: Table 3
    of: peak_mb
    where: {algorithm: *timed, dataset: *all}
    shown:
      - [6 MB, 14 MB, 28 MB, 81 MB, 94 MB, 993 MB, 1.8 GB, 4.3 GB]
      - [6 MB, 14 MB, 28 MB, 81 MB, 94 MB, 993 MB, 1.8 GB, 4.3 GB]
      - [263 MB, 284 MB, 1.2 GB, 257 MB, 3.7 GB, 14.2 GB, 31.3 GB, 22.5 GB]
      - [9 MB, 23 MB, 49 MB, 143 MB, 148 MB, 1.9 GB, 3.3 GB, 8.4 GB]
      - [95 MB, 187 MB, 84 MB, 712 MB, 642 MB, 1.9 GB, 2.4 GB, 5.5 GB]
      - [18 MB, 42 MB, 71 MB, 255 MB, 247 MB, 2.7 GB, 5.1 GB, 10 GB]
      - [7 MB, 22 MB, 47 MB, 116 MB, 126 MB, 2.2 GB, 3.5 GB, 11 GB]
  - claim: LAIM and FastLAIM need the least memory
    source: Section VI-B, Table 3
    of: peak_mb
    where: {dataset: *all}
    order: laim, fast_laim < ipa, toe, imm, bkris, cofim
    rests_on: &python peaks of our own processes, which include Python and its libraries
  - claim: TOE and CoFIM are the leanest baselines on the median graph
    source: Section VI-B, Table 3
    of: peak_mb
    along: dataset
    take: median
    order: toe, cofim < ipa, imm, bkris
    rests_on: *python
  - claim: Memory over LAIM's
    source: Section VI-B, Table 3
    of: peak_mb
    where: {algorithm: [toe, cofim], dataset: *large}
    over: laim
    value: 2
    rests_on: *python
  - claim: IPA needs the most memory on the median graph
    source: Section VI-B, Table 3
    of: peak_mb
    along: dataset
    take: median
    order: ipa > toe, imm, bkris, cofim
    rests_on: *python
    note: The authors' IPA may store the paths of all nodes, which ours does not.
  - claim: IPA needs less memory on Orkut than on LiveJournal
    source: Section VI-B
    of: peak_mb
    where: {algorithm: ipa}
    by: dataset
    order: orkut < livejournal

  - claim: LAIM's spread grows with γ
    source: Section VI-C, Figure 2
    where: {algorithm: laim, dataset: *all, k: [10, 30, 50]}
    along: gamma
    within: [1, 6]
    trend: rises
  - claim: LAIM's spread on DBLP at the paper's γ = 2 and 3
    source: Section VI-C, Figure 2 (e)
    where: {dataset: dblp, algorithm: laim, gamma: [1, 2]}
    value: [4232, 4849]
  - claim: LAIM's spread hardly changes from the paper's γ = 4 on
    source: Section VI-C, Figure 2
    where: {algorithm: laim, dataset: *all}
    along: gamma
    within: [3, 6]
    trend: flat
    note: The spread at the paper's γ = 7 is {growth} times that at γ = 4.
    numbers: {growth: {along: gamma, within: [3, 6], take: growth}}
  - claim: Spread improves from the paper's γ = 2 to 3 on the median graph
    source: Section VI-D, Figure 3
    where: {algorithm: [laim, fast_laim], gamma: 2}
    over: {gamma: 1}
    along: dataset
    take: median
    at_least: 1
  - claim: FastLAIM falls behind LAIM at large γ
    source: Section VI-D, Figure 3
    where: {dataset: [nethept, netphy, amazon], gamma: 8}
    order: laim > fast_laim
  - claim: At their best γ, FastLAIM is close to LAIM
    source: Section VI-D, Figure 3
    where: {dataset: *all}
    along: gamma
    take: max
    order: fast_laim ~ laim
  - claim: FastLAIM is faster than LAIM at every γ
    source: Section VI-D, Figure 4
    of: seconds
    where: {dataset: *all}
    along: gamma
    order: fast_laim < laim
  - claim: LAIM's time grows with γ
    source: Section VI-D, Figure 4
    of: seconds
    where: {algorithm: laim, dataset: *all}
    along: gamma
    trend: rises
  - claim: Time on Orkut at the paper's γ = 2 and 9
    source: Section VI-D
    of: seconds
    where: {dataset: orkut, algorithm: [laim, fast_laim], gamma: [1, 8]}
    shown: [[494, 3229], [13, 84]]
