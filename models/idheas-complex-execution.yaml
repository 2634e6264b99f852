format: 1
title: Complex response executed wrongly (IDHEAS)
text: >-
  An IDHEAS decision tree. The crew carries out a complex action wrongly. An event fails if any mode that applies to it
  occurs.
source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo (MIT licence)
limits:
  - "The figures are second-hand: we have not read the NRC's report. They are not approved for licensing."
  - The source cites no report. We take it for the at-power method (Xing et al. 2013; NUREG-2199), edition unknown.
  - The questions and labels are model-labelled paraphrases, not the NRC's definitions.
  - We have no bounds, so each HEP is the mean of a constrained non-informative (CNI) prior, which is our choice.
  - We have no frequencies, no guiding questions and no cognitive paths for this tree.
  - Every figure has this single source.
nodes:
  execution_straightforward:
    label: Execution straightforward
    text: Are the steps straightforward to carry out?
    states: [yes, no]
    ranking: [yes, no]
  training:
    label: Training
    text: How well is the crew trained in this action?
    states: [good, poor]
    ranking: [good, poor]
  work_practices:
    label: Work practices
    text: How good are the crew's work practices?
    states: [good, nominal]
    ranking: [good, nominal]
  recovery:
    label: Recovery
    text: Can the crew notice the failure and make it good in time?
    states: [yes, no]
    ranking: [yes, no]
  failed:
    role: target
    label: Complex response executed wrongly
    text: The crew carries out a complex action wrongly.
    branches:
      - when: {execution_straightforward: no, training: poor, work_practices: nominal, recovery: no}
        hep: no_poor_nominal_no
      - when: {execution_straightforward: no, training: poor, work_practices: nominal, recovery: yes}
        hep: no_poor_nominal_yes
      - {when: {execution_straightforward: no, training: poor, work_practices: good, recovery: no}, hep: no_poor_good_no}
      - when: {execution_straightforward: no, training: poor, work_practices: good, recovery: yes}
        hep: no_poor_good_yes
      - when: {execution_straightforward: no, training: good, work_practices: nominal, recovery: no}
        hep: no_good_nominal_no
      - when: {execution_straightforward: no, training: good, work_practices: nominal, recovery: yes}
        hep: no_good_nominal_yes
      - {when: {execution_straightforward: no, training: good, work_practices: good, recovery: no}, hep: no_good_good_no}
      - when: {execution_straightforward: no, training: good, work_practices: good, recovery: yes}
        hep: no_good_good_yes
      - when: {execution_straightforward: yes, training: poor, work_practices: nominal, recovery: no}
        hep: yes_poor_nominal_no
      - when: {execution_straightforward: yes, training: poor, work_practices: nominal, recovery: yes}
        hep: yes_poor_nominal_yes
      - when: {execution_straightforward: yes, training: poor, work_practices: good, recovery: no}
        hep: yes_poor_good_no
      - when: {execution_straightforward: yes, training: poor, work_practices: good, recovery: yes}
        hep: yes_poor_good_yes
      - when: {execution_straightforward: yes, training: good, work_practices: nominal, recovery: no}
        hep: yes_good_nominal_no
      - when: {execution_straightforward: yes, training: good, work_practices: nominal, recovery: yes}
        hep: yes_good_nominal_yes
      - when: {execution_straightforward: yes, training: good, work_practices: good, recovery: no}
        hep: yes_good_good_no
      - when: {execution_straightforward: yes, training: good, work_practices: good, recovery: yes}
        hep: yes_good_good_yes
parameters:
  no_poor_nominal_no:
    text: The HEP with execution_straightforward=no, training=poor, work_practices=nominal, recovery=no.
    mean: 0.1
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
  no_poor_nominal_yes:
    text: The HEP with execution_straightforward=no, training=poor, work_practices=nominal, recovery=yes.
    mean: 0.016
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
  no_poor_good_no:
    text: The HEP with execution_straightforward=no, training=poor, work_practices=good, recovery=no.
    mean: 0.051
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
  no_poor_good_yes:
    text: The HEP with execution_straightforward=no, training=poor, work_practices=good, recovery=yes.
    mean: 0.0051
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
  no_good_nominal_no:
    text: The HEP with execution_straightforward=no, training=good, work_practices=nominal, recovery=no.
    mean: 0.0096
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
  no_good_nominal_yes:
    text: The HEP with execution_straightforward=no, training=good, work_practices=nominal, recovery=yes.
    mean: 0.00096
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
  no_good_good_no:
    text: The HEP with execution_straightforward=no, training=good, work_practices=good, recovery=no.
    mean: 0.0038
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
  no_good_good_yes:
    text: The HEP with execution_straightforward=no, training=good, work_practices=good, recovery=yes.
    mean: 0.00038
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
  yes_poor_nominal_no:
    text: The HEP with execution_straightforward=yes, training=poor, work_practices=nominal, recovery=no.
    mean: 0.0096
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
  yes_poor_nominal_yes:
    text: The HEP with execution_straightforward=yes, training=poor, work_practices=nominal, recovery=yes.
    mean: 0.00013
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
  yes_poor_good_no:
    text: The HEP with execution_straightforward=yes, training=poor, work_practices=good, recovery=no.
    mean: 0.00098
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
  yes_poor_good_yes:
    text: The HEP with execution_straightforward=yes, training=poor, work_practices=good, recovery=yes.
    mean: 5.7e-05
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
  yes_good_nominal_no:
    text: The HEP with execution_straightforward=yes, training=good, work_practices=nominal, recovery=no.
    mean: 0.0008
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
  yes_good_nominal_yes:
    text: The HEP with execution_straightforward=yes, training=good, work_practices=nominal, recovery=yes.
    mean: 8e-05
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
  yes_good_good_no:
    text: The HEP with execution_straightforward=yes, training=good, work_practices=good, recovery=no.
    mean: 8e-05
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
  yes_good_good_yes:
    text: The HEP with execution_straightforward=yes, training=good, work_practices=good, recovery=yes.
    mean: 1e-05
    source: US NRC, IDHEAS tree E5, as given in openpra-org/openpra-monorepo
