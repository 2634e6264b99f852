format: 1
title: Wrong data source attended to (IDHEAS)
text: >-
  An IDHEAS decision tree. The crew reads the wrong instrument or display. An event fails if any mode that applies to it
  occurs.
source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo (MIT licence)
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
    text: How well does the human-system interface set the right source apart from others?
    states: [good, poor]
    ranking: [good, poor]
  workload: {label: Workload, text: "How much else must the crew attend to?", states: [low, high], ranking: [low, high]}
  familiarity_with_source:
    label: Familiarity with the source
    text: How well does the crew know this source of data?
    states: [good, poor]
    ranking: [good, poor]
  recovery:
    label: Recovery
    text: Can the crew notice the failure and make it good in time?
    states: [yes, no]
    ranking: [yes, no]
  failed:
    role: target
    label: Wrong data source attended to
    text: The crew reads the wrong instrument or display.
    branches:
      - {when: {hsi: poor, workload: high, familiarity_with_source: poor, recovery: no}, hep: poor_high_poor_no}
      - {when: {hsi: poor, workload: high, familiarity_with_source: poor, recovery: yes}, hep: poor_high_poor_yes}
      - {when: {hsi: poor, workload: high, familiarity_with_source: good, recovery: no}, hep: poor_high_good_no}
      - {when: {hsi: poor, workload: high, familiarity_with_source: good, recovery: yes}, hep: poor_high_good_yes}
      - {when: {hsi: poor, workload: low, familiarity_with_source: poor, recovery: no}, hep: poor_low_poor_no}
      - {when: {hsi: poor, workload: low, familiarity_with_source: poor, recovery: yes}, hep: poor_low_poor_yes}
      - {when: {hsi: poor, workload: low, familiarity_with_source: good, recovery: no}, hep: poor_low_good_no}
      - {when: {hsi: poor, workload: low, familiarity_with_source: good, recovery: yes}, hep: poor_low_good_yes}
      - {when: {hsi: good, workload: high, familiarity_with_source: poor, recovery: no}, hep: good_high_poor_no}
      - {when: {hsi: good, workload: high, familiarity_with_source: poor, recovery: yes}, hep: good_high_poor_yes}
      - {when: {hsi: good, workload: high, familiarity_with_source: good, recovery: no}, hep: good_high_good_no}
      - {when: {hsi: good, workload: high, familiarity_with_source: good, recovery: yes}, hep: good_high_good_yes}
      - {when: {hsi: good, workload: low, familiarity_with_source: poor, recovery: no}, hep: good_low_poor_no}
      - {when: {hsi: good, workload: low, familiarity_with_source: poor, recovery: yes}, hep: good_low_poor_yes}
      - {when: {hsi: good, workload: low, familiarity_with_source: good, recovery: no}, hep: good_low_good_no}
      - {when: {hsi: good, workload: low, familiarity_with_source: good, recovery: yes}, hep: good_low_good_yes}
parameters:
  poor_high_poor_no:
    text: The HEP with hsi=poor, workload=high, familiarity_with_source=poor, recovery=no.
    mean: 0.082
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
  poor_high_poor_yes:
    text: The HEP with hsi=poor, workload=high, familiarity_with_source=poor, recovery=yes.
    mean: 0.039
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
  poor_high_good_no:
    text: The HEP with hsi=poor, workload=high, familiarity_with_source=good, recovery=no.
    mean: 0.025
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
  poor_high_good_yes:
    text: The HEP with hsi=poor, workload=high, familiarity_with_source=good, recovery=yes.
    mean: 0.0042
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
  poor_low_poor_no:
    text: The HEP with hsi=poor, workload=low, familiarity_with_source=poor, recovery=no.
    mean: 0.033
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
  poor_low_poor_yes:
    text: The HEP with hsi=poor, workload=low, familiarity_with_source=poor, recovery=yes.
    mean: 0.0054
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
  poor_low_good_no:
    text: The HEP with hsi=poor, workload=low, familiarity_with_source=good, recovery=no.
    mean: 0.0072
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
  poor_low_good_yes:
    text: The HEP with hsi=poor, workload=low, familiarity_with_source=good, recovery=yes.
    mean: 0.0012
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
  good_high_poor_no:
    text: The HEP with hsi=good, workload=high, familiarity_with_source=poor, recovery=no.
    mean: 0.0062
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
  good_high_poor_yes:
    text: The HEP with hsi=good, workload=high, familiarity_with_source=poor, recovery=yes.
    mean: 0.00083
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
  good_high_good_no:
    text: The HEP with hsi=good, workload=high, familiarity_with_source=good, recovery=no.
    mean: 0.002
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
  good_high_good_yes:
    text: The HEP with hsi=good, workload=high, familiarity_with_source=good, recovery=yes.
    mean: 0.00032
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
  good_low_poor_no:
    text: The HEP with hsi=good, workload=low, familiarity_with_source=poor, recovery=no.
    mean: 0.002
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
  good_low_poor_yes:
    text: The HEP with hsi=good, workload=low, familiarity_with_source=poor, recovery=yes.
    mean: 0.00032
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
  good_low_good_no:
    text: The HEP with hsi=good, workload=low, familiarity_with_source=good, recovery=no.
    mean: 0.00052
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
  good_low_good_yes:
    text: The HEP with hsi=good, workload=low, familiarity_with_source=good, recovery=yes.
    mean: 5.2e-05
    source: US NRC, IDHEAS tree SA2, as given in openpra-org/openpra-monorepo
