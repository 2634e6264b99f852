format: 1
title: Execution not started (IDHEAS)
text: >-
  An IDHEAS decision tree. The crew decides on the action but fails to start it. An event fails if any mode that applies
  to it occurs.
source: US NRC, IDHEAS tree E3, as given in openpra-org/openpra-monorepo (MIT licence)
limits:
  - "The figures are second-hand: we have not read the NRC's report. They are not approved for licensing."
  - The source cites no report. We take it for the at-power method (Xing et al. 2013; NUREG-2199), edition unknown.
  - The questions and labels are model-labelled paraphrases, not the NRC's definitions.
  - We have no bounds, so each HEP is the mean of a constrained non-informative (CNI) prior, which is our choice.
  - We have no frequencies, no guiding questions and no cognitive paths for this tree.
  - Every figure has this single source.
nodes:
  immediacy:
    label: Immediacy
    text: Does the action follow the decision at once?
    states: [yes, no]
    ranking: [yes, no]
  workload: {label: Workload, text: "How much else must the crew attend to?", states: [low, high], ranking: [low, high]}
  recovery:
    label: Recovery
    text: Can the crew notice the failure and make it good in time?
    states: [yes, no]
    ranking: [yes, no]
  failed:
    role: target
    label: Execution not started
    text: The crew decides on the action but fails to start it.
    branches:
      - {when: {immediacy: no, workload: high, recovery: no}, hep: no_high_no}
      - {when: {immediacy: no, workload: high, recovery: yes}, hep: no_high_yes}
      - {when: {immediacy: no, workload: low, recovery: no}, hep: no_low_no}
      - {when: {immediacy: no, workload: low, recovery: yes}, hep: no_low_yes}
      - {when: {immediacy: yes}, hep: immediacy_yes}
parameters:
  no_high_no:
    text: The HEP with immediacy=no, workload=high, recovery=no.
    mean: 0.15
    source: US NRC, IDHEAS tree E3, as given in openpra-org/openpra-monorepo
  no_high_yes:
    text: The HEP with immediacy=no, workload=high, recovery=yes.
    mean: 0.016
    source: US NRC, IDHEAS tree E3, as given in openpra-org/openpra-monorepo
  no_low_no:
    text: The HEP with immediacy=no, workload=low, recovery=no.
    mean: 0.0082
    source: US NRC, IDHEAS tree E3, as given in openpra-org/openpra-monorepo
  no_low_yes:
    text: The HEP with immediacy=no, workload=low, recovery=yes.
    mean: 0.00082
    source: US NRC, IDHEAS tree E3, as given in openpra-org/openpra-monorepo
  immediacy_yes:
    text: The HEP with immediacy=yes.
    mean: 0.00014
    source: US NRC, IDHEAS tree E3, as given in openpra-org/openpra-monorepo
