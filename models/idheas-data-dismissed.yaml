format: 1
title: Critical data dismissed or discounted (IDHEAS)
text: >-
  An IDHEAS decision tree. The crew has the critical data but sets them aside. An event fails if any mode that applies
  to it occurs.
source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo (MIT licence)
limits:
  - "The figures are second-hand: we have not read the NRC's report. They are not approved for licensing."
  - The source cites no report. We take it for the at-power method (Xing et al. 2013; NUREG-2199), edition unknown.
  - The questions and labels are model-labelled paraphrases, not the NRC's definitions.
  - We have no bounds, so each HEP is the mean of a constrained non-informative (CNI) prior, which is our choice.
  - We have no frequencies, no guiding questions and no cognitive paths for this tree.
  - Every figure has this single source.
  - A HEP of 0 means that the mode does not apply.
nodes:
  valid_alternative_scenario:
    label: Valid alternative scenario
    text: Would another scenario fit what the crew sees if these data were set aside?
    states: [no, yes]
    ranking: [no, yes]
  inappropriate_bias:
    label: Inappropriate bias
    text: Has the crew formed a bias towards the wrong scenario?
    states: [not_formed, formed]
    ranking: [not_formed, formed]
  indication_reliable:
    label: Indication reliable
    text: Does the crew regard this indication as reliable?
    states: [yes, no]
    ranking: [yes, no]
  confirmatory_information:
    label: Confirmatory information
    text: Is there other information that confirms the data?
    states: [yes, no]
    ranking: [yes, no]
  recovery:
    label: Recovery
    text: Can the crew notice the failure and make it good in time?
    states: [yes, no]
    ranking: [yes, no]
  failed:
    role: target
    label: Critical data dismissed or discounted
    text: The crew has the critical data but sets them aside.
    branches:
      - when:
          valid_alternative_scenario: yes
          inappropriate_bias: formed
          indication_reliable: no
          confirmatory_information: no
          recovery: no
        hep: yes_formed_no_no_no
      - when:
          valid_alternative_scenario: yes
          inappropriate_bias: formed
          indication_reliable: no
          confirmatory_information: no
          recovery: yes
        hep: yes_formed_no_no_yes
      - when:
          valid_alternative_scenario: yes
          inappropriate_bias: formed
          indication_reliable: no
          confirmatory_information: yes
          recovery: no
        hep: yes_formed_no_yes_no
      - when:
          valid_alternative_scenario: yes
          inappropriate_bias: formed
          indication_reliable: no
          confirmatory_information: yes
          recovery: yes
        hep: yes_formed_no_yes_yes
      - when:
          valid_alternative_scenario: yes
          inappropriate_bias: formed
          indication_reliable: yes
          confirmatory_information: no
          recovery: no
        hep: yes_formed_yes_no_no
      - when:
          valid_alternative_scenario: yes
          inappropriate_bias: formed
          indication_reliable: yes
          confirmatory_information: no
          recovery: yes
        hep: yes_formed_yes_no_yes
      - when:
          valid_alternative_scenario: yes
          inappropriate_bias: formed
          indication_reliable: yes
          confirmatory_information: yes
          recovery: no
        hep: yes_formed_yes_yes_no
      - when:
          valid_alternative_scenario: yes
          inappropriate_bias: formed
          indication_reliable: yes
          confirmatory_information: yes
          recovery: yes
        hep: yes_formed_yes_yes_yes
      - when:
          valid_alternative_scenario: yes
          inappropriate_bias: not_formed
          indication_reliable: no
          confirmatory_information: no
          recovery: no
        hep: yes_not_formed_no_no_no
      - when:
          valid_alternative_scenario: yes
          inappropriate_bias: not_formed
          indication_reliable: no
          confirmatory_information: no
          recovery: yes
        hep: yes_not_formed_no_no_yes
      - when:
          valid_alternative_scenario: yes
          inappropriate_bias: not_formed
          indication_reliable: no
          confirmatory_information: yes
          recovery: no
        hep: yes_not_formed_no_yes_no
      - when:
          valid_alternative_scenario: yes
          inappropriate_bias: not_formed
          indication_reliable: no
          confirmatory_information: yes
          recovery: yes
        hep: yes_not_formed_no_yes_yes
      - when:
          valid_alternative_scenario: yes
          inappropriate_bias: not_formed
          indication_reliable: yes
          confirmatory_information: no
          recovery: no
        hep: yes_not_formed_yes_no_no
      - when:
          valid_alternative_scenario: yes
          inappropriate_bias: not_formed
          indication_reliable: yes
          confirmatory_information: no
          recovery: yes
        hep: yes_not_formed_yes_no_yes
      - when:
          valid_alternative_scenario: yes
          inappropriate_bias: not_formed
          indication_reliable: yes
          confirmatory_information: yes
        hep: yes_not_formed_yes_yes
      - {when: {valid_alternative_scenario: no}, hep: does_not_apply}
parameters:
  yes_formed_no_no_no:
    text: >-
      The HEP with valid_alternative_scenario=yes, inappropriate_bias=formed, indication_reliable=no,
      confirmatory_information=no, recovery=no.
    mean: 0.49
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
  yes_formed_no_no_yes:
    text: >-
      The HEP with valid_alternative_scenario=yes, inappropriate_bias=formed, indication_reliable=no,
      confirmatory_information=no, recovery=yes.
    mean: 0.05
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
  yes_formed_no_yes_no:
    text: >-
      The HEP with valid_alternative_scenario=yes, inappropriate_bias=formed, indication_reliable=no,
      confirmatory_information=yes, recovery=no.
    mean: 0.045
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
  yes_formed_no_yes_yes:
    text: >-
      The HEP with valid_alternative_scenario=yes, inappropriate_bias=formed, indication_reliable=no,
      confirmatory_information=yes, recovery=yes.
    mean: 0.0045
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
  yes_formed_yes_no_no:
    text: >-
      The HEP with valid_alternative_scenario=yes, inappropriate_bias=formed, indication_reliable=yes,
      confirmatory_information=no, recovery=no.
    mean: 0.25
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
  yes_formed_yes_no_yes:
    text: >-
      The HEP with valid_alternative_scenario=yes, inappropriate_bias=formed, indication_reliable=yes,
      confirmatory_information=no, recovery=yes.
    mean: 0.025
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
  yes_formed_yes_yes_no:
    text: >-
      The HEP with valid_alternative_scenario=yes, inappropriate_bias=formed, indication_reliable=yes,
      confirmatory_information=yes, recovery=no.
    mean: 0.025
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
  yes_formed_yes_yes_yes:
    text: >-
      The HEP with valid_alternative_scenario=yes, inappropriate_bias=formed, indication_reliable=yes,
      confirmatory_information=yes, recovery=yes.
    mean: 0.0025
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
  yes_not_formed_no_no_no:
    text: >-
      The HEP with valid_alternative_scenario=yes, inappropriate_bias=not_formed, indication_reliable=no,
      confirmatory_information=no, recovery=no.
    mean: 0.0033
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
  yes_not_formed_no_no_yes:
    text: >-
      The HEP with valid_alternative_scenario=yes, inappropriate_bias=not_formed, indication_reliable=no,
      confirmatory_information=no, recovery=yes.
    mean: 0.00033
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
  yes_not_formed_no_yes_no:
    text: >-
      The HEP with valid_alternative_scenario=yes, inappropriate_bias=not_formed, indication_reliable=no,
      confirmatory_information=yes, recovery=no.
    mean: 0.00031
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
  yes_not_formed_no_yes_yes:
    text: >-
      The HEP with valid_alternative_scenario=yes, inappropriate_bias=not_formed, indication_reliable=no,
      confirmatory_information=yes, recovery=yes.
    mean: 3.1e-05
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
  yes_not_formed_yes_no_no:
    text: >-
      The HEP with valid_alternative_scenario=yes, inappropriate_bias=not_formed, indication_reliable=yes,
      confirmatory_information=no, recovery=no.
    mean: 0.0016
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
  yes_not_formed_yes_no_yes:
    text: >-
      The HEP with valid_alternative_scenario=yes, inappropriate_bias=not_formed, indication_reliable=yes,
      confirmatory_information=no, recovery=yes.
    mean: 0.00016
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
  yes_not_formed_yes_yes:
    text: >-
      The HEP with valid_alternative_scenario=yes, inappropriate_bias=not_formed, indication_reliable=yes,
      confirmatory_information=yes.
    mean: 1.3e-05
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
  does_not_apply:
    text: The HEP with valid_alternative_scenario=no.
    mean: 0
    source: US NRC, IDHEAS tree SA4, as given in openpra-org/openpra-monorepo
