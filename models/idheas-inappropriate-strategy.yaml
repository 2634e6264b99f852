format: 1
title: Inappropriate strategy chosen (IDHEAS)
text: >-
  An IDHEAS decision tree. The crew chooses a strategy that does not suit the situation. An event fails if any mode that
  applies to it occurs.
source: US NRC, IDHEAS tree RP2, as given in openpra-org/openpra-monorepo (MIT licence)
limits:
  - "The figures are second-hand: we have not read the NRC's report. They are not approved for licensing."
  - The source cites no report. We take it for the at-power method (Xing et al. 2013; NUREG-2199), edition unknown.
  - The questions and labels are model-labelled paraphrases, not the NRC's definitions.
  - We have no bounds, so each HEP is the mean of a constrained non-informative (CNI) prior, which is our choice.
  - We have no frequencies, no guiding questions and no cognitive paths for this tree.
  - Every figure has this single source.
nodes:
  preference_for_right_strategy:
    label: Preference for the right strategy
    text: How strongly does the crew prefer the right strategy?
    states: [high, low]
    ranking: [high, low]
  advantage_to_right_strategy:
    label: Advantage to the right strategy
    text: Does the right strategy have an advantage that the crew can see?
    states: [yes, no]
    ranking: [yes, no]
  recovery:
    label: Recovery
    text: Can the crew notice the failure and make it good in time?
    states: [yes, no]
    ranking: [yes, no]
  failed:
    role: target
    label: Inappropriate strategy chosen
    text: The crew chooses a strategy that does not suit the situation.
    branches:
      - {when: {preference_for_right_strategy: low, advantage_to_right_strategy: no, recovery: no}, hep: low_no_no}
      - {when: {preference_for_right_strategy: low, advantage_to_right_strategy: no, recovery: yes}, hep: low_no_yes}
      - {when: {preference_for_right_strategy: low, advantage_to_right_strategy: yes, recovery: no}, hep: low_yes_no}
      - {when: {preference_for_right_strategy: low, advantage_to_right_strategy: yes, recovery: yes}, hep: low_yes_yes}
      - {when: {preference_for_right_strategy: high, advantage_to_right_strategy: no, recovery: no}, hep: high_no_no}
      - {when: {preference_for_right_strategy: high, advantage_to_right_strategy: no, recovery: yes}, hep: high_no_yes}
      - {when: {preference_for_right_strategy: high, advantage_to_right_strategy: yes, recovery: no}, hep: high_yes_no}
      - {when: {preference_for_right_strategy: high, advantage_to_right_strategy: yes, recovery: yes}, hep: high_yes_yes}
parameters:
  low_no_no:
    text: The HEP with preference_for_right_strategy=low, advantage_to_right_strategy=no, recovery=no.
    mean: 0.52
    source: US NRC, IDHEAS tree RP2, as given in openpra-org/openpra-monorepo
  low_no_yes:
    text: The HEP with preference_for_right_strategy=low, advantage_to_right_strategy=no, recovery=yes.
    mean: 0.082
    source: US NRC, IDHEAS tree RP2, as given in openpra-org/openpra-monorepo
  low_yes_no:
    text: The HEP with preference_for_right_strategy=low, advantage_to_right_strategy=yes, recovery=no.
    mean: 0.14
    source: US NRC, IDHEAS tree RP2, as given in openpra-org/openpra-monorepo
  low_yes_yes:
    text: The HEP with preference_for_right_strategy=low, advantage_to_right_strategy=yes, recovery=yes.
    mean: 0.014
    source: US NRC, IDHEAS tree RP2, as given in openpra-org/openpra-monorepo
  high_no_no:
    text: The HEP with preference_for_right_strategy=high, advantage_to_right_strategy=no, recovery=no.
    mean: 0.033
    source: US NRC, IDHEAS tree RP2, as given in openpra-org/openpra-monorepo
  high_no_yes:
    text: The HEP with preference_for_right_strategy=high, advantage_to_right_strategy=no, recovery=yes.
    mean: 0.0033
    source: US NRC, IDHEAS tree RP2, as given in openpra-org/openpra-monorepo
  high_yes_no:
    text: The HEP with preference_for_right_strategy=high, advantage_to_right_strategy=yes, recovery=no.
    mean: 0.0093
    source: US NRC, IDHEAS tree RP2, as given in openpra-org/openpra-monorepo
  high_yes_yes:
    text: The HEP with preference_for_right_strategy=high, advantage_to_right_strategy=yes, recovery=yes.
    mean: 0.00093
    source: US NRC, IDHEAS tree RP2, as given in openpra-org/openpra-monorepo
