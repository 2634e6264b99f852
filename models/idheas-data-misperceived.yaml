format: 1
title: Critical data misperceived (IDHEAS)
text: >-
  An IDHEAS decision tree. The crew misperceives the critical data. An event fails if any mode that applies to it
  occurs.
source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo (MIT licence)
limits:
  - "The figures are second-hand: we have not read the NRC's report. They are not approved for licensing."
  - The source cites no report. We take it for the at-power method (Xing et al. 2013; NUREG-2199), edition unknown.
  - The questions and labels are model-labelled paraphrases, not the NRC's definitions.
  - We have no bounds, so each HEP is the mean of a constrained non-informative (CNI) prior, which is our choice.
  - We have no frequencies, no guiding questions and no cognitive paths for this tree.
  - Seven figures without recovery agree with Zwirgmaier et al. (2017), Table 3. The rest have a single source.
nodes:
  hsi:
    label: HSI
    text: How well do the human-system interface and the surroundings support reading the data?
    states: [good, poor]
    ranking: [good, poor]
  workload: {label: Workload, text: "How much else must the crew attend to?", states: [low, high], ranking: [low, high]}
  training:
    label: Training
    text: How well is the crew prepared for this scenario?
    states: [good, poor]
    ranking: [good, poor]
  recovery:
    label: Recovery
    text: Can the crew notice the failure and make it good in time?
    states: [yes, no]
    ranking: [yes, no]
  failed:
    role: target
    label: Critical data misperceived
    text: The crew misperceives the critical data.
    branches:
      - {when: {hsi: poor, workload: high, training: poor, recovery: no}, hep: poor_high_poor_no}
      - {when: {hsi: poor, workload: high, training: poor, recovery: yes}, hep: poor_high_poor_yes}
      - {when: {hsi: poor, workload: high, training: good, recovery: no}, hep: poor_high_good_no}
      - {when: {hsi: poor, workload: high, training: good, recovery: yes}, hep: poor_high_good_yes}
      - {when: {hsi: poor, workload: low, training: poor, recovery: no}, hep: poor_low_poor_no}
      - {when: {hsi: poor, workload: low, training: poor, recovery: yes}, hep: poor_low_poor_yes}
      - {when: {hsi: poor, workload: low, training: good, recovery: no}, hep: poor_low_good_no}
      - {when: {hsi: poor, workload: low, training: good, recovery: yes}, hep: poor_low_good_yes}
      - {when: {hsi: good, workload: high, training: poor, recovery: no}, hep: good_high_poor_no}
      - {when: {hsi: good, workload: high, training: poor, recovery: yes}, hep: good_high_poor_yes}
      - {when: {hsi: good, workload: high, training: good, recovery: no}, hep: good_high_good_no}
      - {when: {hsi: good, workload: high, training: good, recovery: yes}, hep: good_high_good_yes}
      - {when: {hsi: good, workload: low, training: poor, recovery: no}, hep: good_low_poor_no}
      - {when: {hsi: good, workload: low, training: poor, recovery: yes}, hep: good_low_poor_yes}
      - {when: {hsi: good, workload: low, training: good, recovery: no}, hep: good_low_good_no}
      - {when: {hsi: good, workload: low, training: good, recovery: yes}, hep: good_low_good_yes}
parameters:
  poor_high_poor_no:
    text: The HEP with hsi=poor, workload=high, training=poor, recovery=no.
    mean: 0.56
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
  poor_high_poor_yes:
    text: The HEP with hsi=poor, workload=high, training=poor, recovery=yes.
    mean: 0.057
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
  poor_high_good_no:
    text: The HEP with hsi=poor, workload=high, training=good, recovery=no.
    mean: 0.011
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
  poor_high_good_yes:
    text: The HEP with hsi=poor, workload=high, training=good, recovery=yes.
    mean: 0.0057
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
  poor_low_poor_no:
    text: The HEP with hsi=poor, workload=low, training=poor, recovery=no.
    mean: 0.0065
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
  poor_low_poor_yes:
    text: The HEP with hsi=poor, workload=low, training=poor, recovery=yes.
    mean: 0.0013
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
  poor_low_good_no:
    text: The HEP with hsi=poor, workload=low, training=good, recovery=no.
    mean: 0.00013
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
  poor_low_good_yes:
    text: The HEP with hsi=poor, workload=low, training=good, recovery=yes.
    mean: 2.6e-05
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
  good_high_poor_no:
    text: The HEP with hsi=good, workload=high, training=poor, recovery=no.
    mean: 0.0057
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
  good_high_poor_yes:
    text: The HEP with hsi=good, workload=high, training=poor, recovery=yes.
    mean: 0.00013
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
  good_high_good_no:
    text: The HEP with hsi=good, workload=high, training=good, recovery=no.
    mean: 0.00016
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
  good_high_good_yes:
    text: The HEP with hsi=good, workload=high, training=good, recovery=yes.
    mean: 3.4e-05
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
  good_low_poor_no:
    text: The HEP with hsi=good, workload=low, training=poor, recovery=no.
    mean: 0.00013
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
  good_low_poor_yes:
    text: The HEP with hsi=good, workload=low, training=poor, recovery=yes.
    mean: 1.3e-05
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
  good_low_good_no:
    text: The HEP with hsi=good, workload=low, training=good, recovery=no.
    mean: 1.3e-05
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
  good_low_good_yes:
    text: The HEP with hsi=good, workload=low, training=good, recovery=yes.
    mean: 1.3e-05
    source: US NRC, IDHEAS tree SA3, as given in openpra-org/openpra-monorepo
