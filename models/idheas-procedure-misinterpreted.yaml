format: 1
title: Procedure misinterpreted (IDHEAS)
text: >-
  An IDHEAS decision tree. The crew misinterprets the procedure. An event fails if any mode that applies to it occurs.
source: US NRC, IDHEAS tree RP1, as given in openpra-org/openpra-monorepo (MIT licence)
limits:
  - "The figures are second-hand: we have not read the NRC's report. They are not approved for licensing."
  - The source cites no report. We take it for the at-power method (Xing et al. 2013; NUREG-2199), edition unknown.
  - The questions and labels are model-labelled paraphrases, not the NRC's definitions.
  - We have no bounds, so each HEP is the mean of a constrained non-informative (CNI) prior, which is our choice.
  - We have no frequencies, no guiding questions and no cognitive paths for this tree.
  - Every figure has this single source.
  - A HEP of 0 means that the mode does not apply.
nodes:
  open_to_misinterpretation:
    label: Open to misinterpretation
    text: Can the procedure be understood in a wrong way?
    states: [no, yes]
    ranking: [no, yes]
  workload: {label: Workload, text: "How much else must the crew attend to?", states: [low, high], ranking: [low, high]}
  training:
    label: Training
    text: How well is the crew trained in this part of the procedure?
    states: [good, less_than_adequate]
    ranking: [good, less_than_adequate]
  recovery:
    label: Recovery
    text: Can the crew notice the failure and make it good in time?
    states: [yes, no]
    ranking: [yes, no]
  failed:
    role: target
    label: Procedure misinterpreted
    text: The crew misinterprets the procedure.
    branches:
      - when: {open_to_misinterpretation: yes, workload: high, training: less_than_adequate, recovery: no}
        hep: yes_high_less_than_adequate_no
      - when: {open_to_misinterpretation: yes, workload: high, training: less_than_adequate, recovery: yes}
        hep: yes_high_less_than_adequate_yes
      - {when: {open_to_misinterpretation: yes, workload: high, training: good, recovery: no}, hep: yes_high_good_no}
      - {when: {open_to_misinterpretation: yes, workload: high, training: good, recovery: yes}, hep: yes_high_good_yes}
      - when: {open_to_misinterpretation: yes, workload: low, training: less_than_adequate, recovery: no}
        hep: yes_low_less_than_adequate_no
      - when: {open_to_misinterpretation: yes, workload: low, training: less_than_adequate, recovery: yes}
        hep: yes_low_less_than_adequate_yes
      - {when: {open_to_misinterpretation: yes, workload: low, training: good}, hep: yes_low_good}
      - {when: {open_to_misinterpretation: no}, hep: does_not_apply}
parameters:
  yes_high_less_than_adequate_no:
    text: The HEP with open_to_misinterpretation=yes, workload=high, training=less_than_adequate, recovery=no.
    mean: 0.23
    source: US NRC, IDHEAS tree RP1, as given in openpra-org/openpra-monorepo
  yes_high_less_than_adequate_yes:
    text: The HEP with open_to_misinterpretation=yes, workload=high, training=less_than_adequate, recovery=yes.
    mean: 0.033
    source: US NRC, IDHEAS tree RP1, as given in openpra-org/openpra-monorepo
  yes_high_good_no:
    text: The HEP with open_to_misinterpretation=yes, workload=high, training=good, recovery=no.
    mean: 0.073
    source: US NRC, IDHEAS tree RP1, as given in openpra-org/openpra-monorepo
  yes_high_good_yes:
    text: The HEP with open_to_misinterpretation=yes, workload=high, training=good, recovery=yes.
    mean: 0.0053
    source: US NRC, IDHEAS tree RP1, as given in openpra-org/openpra-monorepo
  yes_low_less_than_adequate_no:
    text: The HEP with open_to_misinterpretation=yes, workload=low, training=less_than_adequate, recovery=no.
    mean: 0.073
    source: US NRC, IDHEAS tree RP1, as given in openpra-org/openpra-monorepo
  yes_low_less_than_adequate_yes:
    text: The HEP with open_to_misinterpretation=yes, workload=low, training=less_than_adequate, recovery=yes.
    mean: 0.0036
    source: US NRC, IDHEAS tree RP1, as given in openpra-org/openpra-monorepo
  yes_low_good:
    text: The HEP with open_to_misinterpretation=yes, workload=low, training=good.
    mean: 0.00016
    source: US NRC, IDHEAS tree RP1, as given in openpra-org/openpra-monorepo
  does_not_apply:
    text: The HEP with open_to_misinterpretation=no.
    mean: 0
    source: US NRC, IDHEAS tree RP1, as given in openpra-org/openpra-monorepo
