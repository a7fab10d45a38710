extends: ../structural-diversity.yaml
name: structural-diversity-full
title: Structural diversity, with equal counts on all graphs
notes:
  - Weighted cascade is the paper's weighted setting, 1 over a node's number of contexts.
  - Contexts are found when the model is built, so no method's time includes that, not even Max-SD's.
  - >-
    The paper does not say how many simulations it ran, and the count in its theorem is out of reach: about
    10¹⁴ for the first seed on NetHEPT. SD-Greedy's count here carries no guarantee of its share of the best
    spread; OPIM-C's does.
  - The paper has no rule for Max-SD's many ties, so each repeat settles them at random.

datasets:
  - {name: netphy, evaluation: null}
  - {name: facebook-wosn, evaluation: null}
  - {name: dblp, evaluation: null}
once: {sd_greedy: false, central: false, opim_c: false, auto: false}
limits: {time: 2h}

algorithms:
  - name: sd_greedy
    runs: 200
    per_dataset: {facebook-wosn: &same {runs: 200}, dblp: *same}
