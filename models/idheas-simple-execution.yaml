format: 1
title: Simple response executed wrongly (IDHEAS)
text: >-
  An IDHEAS decision tree. The crew carries out a simple action wrongly. An event fails if any mode that applies to it
  occurs.
source: US NRC, IDHEAS tree E4, as given in openpra-org/openpra-monorepo (MIT licence)
limits:
  - "The figures are second-hand: we have not read the NRC's report. They are not approved for licensing."
  - The source cites no report. We take it for the at-power method (Xing et al. 2013; NUREG-2199), edition unknown.
  - The questions and labels are model-labelled paraphrases, not the NRC's definitions.
  - We have no bounds, so each HEP is the mean of a constrained non-informative (CNI) prior, which is our choice.
  - We have no frequencies, no guiding questions and no cognitive paths for this tree.
  - Every figure has this single source.
nodes:
  hsi:
    label: HSI
    text: How well does the human-system interface support the action?
    states: [nominal_or_good, poor]
    ranking: [nominal_or_good, poor]
  workload: {label: Workload, text: "How much else must the crew attend to?", states: [low, high], ranking: [low, high]}
  recovery:
    label: Recovery
    text: Can the crew notice the failure and make it good in time?
    states: [yes, no]
    ranking: [yes, no]
  failed:
    role: target
    label: Simple response executed wrongly
    text: The crew carries out a simple action wrongly.
    branches:
      - {when: {hsi: poor, workload: high, recovery: no}, hep: poor_high_no}
      - {when: {hsi: poor, workload: high, recovery: yes}, hep: poor_high_yes}
      - {when: {hsi: poor, workload: low, recovery: no}, hep: poor_low_no}
      - {when: {hsi: poor, workload: low, recovery: yes}, hep: poor_low_yes}
      - {when: {hsi: nominal_or_good, workload: high, recovery: no}, hep: nominal_or_good_high_no}
      - {when: {hsi: nominal_or_good, workload: high, recovery: yes}, hep: nominal_or_good_high_yes}
      - {when: {hsi: nominal_or_good, workload: low, recovery: no}, hep: nominal_or_good_low_no}
      - {when: {hsi: nominal_or_good, workload: low, recovery: yes}, hep: nominal_or_good_low_yes}
parameters:
  poor_high_no:
    text: The HEP with hsi=poor, workload=high, recovery=no.
    mean: 0.033
    source: US NRC, IDHEAS tree E4, as given in openpra-org/openpra-monorepo
  poor_high_yes:
    text: The HEP with hsi=poor, workload=high, recovery=yes.
    mean: 0.0066
    source: US NRC, IDHEAS tree E4, as given in openpra-org/openpra-monorepo
  poor_low_no:
    text: The HEP with hsi=poor, workload=low, recovery=no.
    mean: 0.033
    source: US NRC, IDHEAS tree E4, as given in openpra-org/openpra-monorepo
  poor_low_yes:
    text: The HEP with hsi=poor, workload=low, recovery=yes.
    mean: 0.0066
    source: US NRC, IDHEAS tree E4, as given in openpra-org/openpra-monorepo
  nominal_or_good_high_no:
    text: The HEP with hsi=nominal_or_good, workload=high, recovery=no.
    mean: 9.3e-06
    source: US NRC, IDHEAS tree E4, as given in openpra-org/openpra-monorepo
  nominal_or_good_high_yes:
    text: The HEP with hsi=nominal_or_good, workload=high, recovery=yes.
    mean: 1.6e-06
    source: US NRC, IDHEAS tree E4, as given in openpra-org/openpra-monorepo
  nominal_or_good_low_no:
    text: The HEP with hsi=nominal_or_good, workload=low, recovery=no.
    mean: 9.3e-06
    source: US NRC, IDHEAS tree E4, as given in openpra-org/openpra-monorepo
  nominal_or_good_low_yes:
    text: The HEP with hsi=nominal_or_good, workload=low, recovery=yes.
    mean: 1.6e-06
    source: US NRC, IDHEAS tree E4, as given in openpra-org/openpra-monorepo
