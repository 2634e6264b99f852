format: 1
title: Critical data collection stopped too early (IDHEAS)
text: >-
  An IDHEAS decision tree. The crew stops collecting data before it has all that it needs. An event fails if any mode
  that applies to it occurs.
source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo (MIT licence)
limits:
  - "The figures are second-hand: we have not read the NRC's report. They are not approved for licensing."
  - The source cites no report. We take it for the at-power method (Xing et al. 2013; NUREG-2199), edition unknown.
  - The questions and labels are model-labelled paraphrases, not the NRC's definitions.
  - We have no bounds, so each HEP is the mean of a constrained non-informative (CNI) prior, which is our choice.
  - We have no frequencies, no guiding questions and no cognitive paths for this tree.
  - Every figure has this single source.
  - The source calls the states of hsi high and low. We read them as poor and good.
  - A HEP of 0 means that the mode does not apply.
nodes:
  plant_status_believable:
    label: Plant status believable
    text: Do the data collected so far suggest a believable but wrong plant status?
    states: [no, yes]
    ranking: [no, yes]
  expectation_or_bias:
    label: Expectation or bias
    text: Has the crew formed an expectation of that status?
    states: [not_formed, formed]
    ranking: [not_formed, formed]
  workload: {label: Workload, text: "How much else must the crew attend to?", states: [low, high], ranking: [low, high]}
  hsi:
    label: HSI
    text: How well does the human-system interface support collecting the data?
    states: [good, poor]
    ranking: [good, poor]
  recovery:
    label: Recovery
    text: Can the crew notice the failure and make it good in time?
    states: [yes, no]
    ranking: [yes, no]
  failed:
    role: target
    label: Critical data collection stopped too early
    text: The crew stops collecting data before it has all that it needs.
    branches:
      - when: {plant_status_believable: yes, expectation_or_bias: formed, workload: high, hsi: poor, recovery: no}
        hep: yes_formed_high_poor_no
      - when: {plant_status_believable: yes, expectation_or_bias: formed, workload: high, hsi: poor, recovery: yes}
        hep: yes_formed_high_poor_yes
      - when: {plant_status_believable: yes, expectation_or_bias: formed, workload: high, hsi: good, recovery: no}
        hep: yes_formed_high_good_no
      - when: {plant_status_believable: yes, expectation_or_bias: formed, workload: high, hsi: good, recovery: yes}
        hep: yes_formed_high_good_yes
      - when: {plant_status_believable: yes, expectation_or_bias: formed, workload: low, hsi: poor, recovery: no}
        hep: yes_formed_low_poor_no
      - when: {plant_status_believable: yes, expectation_or_bias: formed, workload: low, hsi: poor, recovery: yes}
        hep: yes_formed_low_poor_yes
      - when: {plant_status_believable: yes, expectation_or_bias: formed, workload: low, hsi: good, recovery: no}
        hep: yes_formed_low_good_no
      - when: {plant_status_believable: yes, expectation_or_bias: formed, workload: low, hsi: good, recovery: yes}
        hep: yes_formed_low_good_yes
      - when: {plant_status_believable: yes, expectation_or_bias: not_formed, workload: high, hsi: poor, recovery: no}
        hep: yes_not_formed_high_poor_no
      - when: {plant_status_believable: yes, expectation_or_bias: not_formed, workload: high, hsi: poor, recovery: yes}
        hep: yes_not_formed_high_poor_yes
      - when: {plant_status_believable: yes, expectation_or_bias: not_formed, workload: high, hsi: good, recovery: no}
        hep: yes_not_formed_high_good_no
      - when: {plant_status_believable: yes, expectation_or_bias: not_formed, workload: high, hsi: good, recovery: yes}
        hep: yes_not_formed_high_good_yes
      - when: {plant_status_believable: yes, expectation_or_bias: not_formed, workload: low, hsi: poor, recovery: no}
        hep: yes_not_formed_low_poor_no
      - when: {plant_status_believable: yes, expectation_or_bias: not_formed, workload: low, hsi: poor, recovery: yes}
        hep: yes_not_formed_low_poor_yes
      - when: {plant_status_believable: yes, expectation_or_bias: not_formed, workload: low, hsi: good, recovery: no}
        hep: yes_not_formed_low_good_no
      - when: {plant_status_believable: yes, expectation_or_bias: not_formed, workload: low, hsi: good, recovery: yes}
        hep: yes_not_formed_low_good_yes
      - {when: {plant_status_believable: no}, hep: does_not_apply}
parameters:
  yes_formed_high_poor_no:
    text: The HEP with plant_status_believable=yes, expectation_or_bias=formed, workload=high, hsi=poor, recovery=no.
    mean: 0.11
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  yes_formed_high_poor_yes:
    text: The HEP with plant_status_believable=yes, expectation_or_bias=formed, workload=high, hsi=poor, recovery=yes.
    mean: 0.013
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  yes_formed_high_good_no:
    text: The HEP with plant_status_believable=yes, expectation_or_bias=formed, workload=high, hsi=good, recovery=no.
    mean: 0.051
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  yes_formed_high_good_yes:
    text: The HEP with plant_status_believable=yes, expectation_or_bias=formed, workload=high, hsi=good, recovery=yes.
    mean: 0.0051
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  yes_formed_low_poor_no:
    text: The HEP with plant_status_believable=yes, expectation_or_bias=formed, workload=low, hsi=poor, recovery=no.
    mean: 0.076
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  yes_formed_low_poor_yes:
    text: The HEP with plant_status_believable=yes, expectation_or_bias=formed, workload=low, hsi=poor, recovery=yes.
    mean: 0.0076
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  yes_formed_low_good_no:
    text: The HEP with plant_status_believable=yes, expectation_or_bias=formed, workload=low, hsi=good, recovery=no.
    mean: 0.0082
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  yes_formed_low_good_yes:
    text: The HEP with plant_status_believable=yes, expectation_or_bias=formed, workload=low, hsi=good, recovery=yes.
    mean: 0.00082
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  yes_not_formed_high_poor_no:
    text: >-
      The HEP with plant_status_believable=yes, expectation_or_bias=not_formed, workload=high, hsi=poor, recovery=no.
    mean: 0.013
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  yes_not_formed_high_poor_yes:
    text: >-
      The HEP with plant_status_believable=yes, expectation_or_bias=not_formed, workload=high, hsi=poor, recovery=yes.
    mean: 0.0013
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  yes_not_formed_high_good_no:
    text: >-
      The HEP with plant_status_believable=yes, expectation_or_bias=not_formed, workload=high, hsi=good, recovery=no.
    mean: 0.0041
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  yes_not_formed_high_good_yes:
    text: >-
      The HEP with plant_status_believable=yes, expectation_or_bias=not_formed, workload=high, hsi=good, recovery=yes.
    mean: 0.00041
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  yes_not_formed_low_poor_no:
    text: >-
      The HEP with plant_status_believable=yes, expectation_or_bias=not_formed, workload=low, hsi=poor, recovery=no.
    mean: 0.0042
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  yes_not_formed_low_poor_yes:
    text: >-
      The HEP with plant_status_believable=yes, expectation_or_bias=not_formed, workload=low, hsi=poor, recovery=yes.
    mean: 0.00042
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  yes_not_formed_low_good_no:
    text: >-
      The HEP with plant_status_believable=yes, expectation_or_bias=not_formed, workload=low, hsi=good, recovery=no.
    mean: 0.00035
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  yes_not_formed_low_good_yes:
    text: >-
      The HEP with plant_status_believable=yes, expectation_or_bias=not_formed, workload=low, hsi=good, recovery=yes.
    mean: 3.5e-05
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
  does_not_apply:
    text: The HEP with plant_status_believable=no.
    mean: 0
    source: US NRC, IDHEAS tree SA5, as given in openpra-org/openpra-monorepo
