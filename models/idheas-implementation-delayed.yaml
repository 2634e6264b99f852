format: 1
title: Implementation delayed (IDHEAS)
text: >-
  An IDHEAS decision tree. The crew puts the action off until it is too late. An event fails if any mode that applies to
  it occurs.
source: US NRC, IDHEAS tree E1, as given in openpra-org/openpra-monorepo (MIT licence)
limits:
  - "The figures are second-hand: we have not read the NRC's report. They are not approved for licensing."
  - The source cites no report. We take it for the at-power method (Xing et al. 2013; NUREG-2199), edition unknown.
  - The questions and labels are model-labelled paraphrases, not the NRC's definitions.
  - We have no bounds, so each HEP is the mean of a constrained non-informative (CNI) prior, which is our choice.
  - We have no frequencies, no guiding questions and no cognitive paths for this tree.
  - Every figure has this single source.
nodes:
  reluctance_and_viable_alternative:
    label: Reluctance and a viable alternative
    text: Is the crew reluctant to act and does it see a viable alternative?
    states: [absent, exist]
    ranking: [absent, exist]
  margin_assessment:
    label: Assessment of the margin
    text: How does the crew judge the time that is left?
    states: [correct, incorrect]
    ranking: [correct, incorrect]
  additional_cues:
    label: Additional cues
    text: Will further cues prompt the crew to act?
    states: [yes, no]
    ranking: [yes, no]
  failed:
    role: target
    label: Implementation delayed
    text: The crew puts the action off until it is too late.
    branches:
      - when: {reluctance_and_viable_alternative: exist, margin_assessment: incorrect, additional_cues: no}
        hep: exist_incorrect_no
      - when: {reluctance_and_viable_alternative: exist, margin_assessment: incorrect, additional_cues: yes}
        hep: exist_incorrect_yes
      - when: {reluctance_and_viable_alternative: exist, margin_assessment: correct, additional_cues: no}
        hep: exist_correct_no
      - when: {reluctance_and_viable_alternative: exist, margin_assessment: correct, additional_cues: yes}
        hep: exist_correct_yes
      - when: {reluctance_and_viable_alternative: absent, margin_assessment: incorrect, additional_cues: no}
        hep: absent_incorrect_no
      - when: {reluctance_and_viable_alternative: absent, margin_assessment: incorrect, additional_cues: yes}
        hep: absent_incorrect_yes
      - {when: {reluctance_and_viable_alternative: absent, margin_assessment: correct}, hep: absent_correct}
parameters:
  exist_incorrect_no:
    text: The HEP with reluctance_and_viable_alternative=exist, margin_assessment=incorrect, additional_cues=no.
    mean: 0.17
    source: US NRC, IDHEAS tree E1, as given in openpra-org/openpra-monorepo
  exist_incorrect_yes:
    text: The HEP with reluctance_and_viable_alternative=exist, margin_assessment=incorrect, additional_cues=yes.
    mean: 0.011
    source: US NRC, IDHEAS tree E1, as given in openpra-org/openpra-monorepo
  exist_correct_no:
    text: The HEP with reluctance_and_viable_alternative=exist, margin_assessment=correct, additional_cues=no.
    mean: 0.038
    source: US NRC, IDHEAS tree E1, as given in openpra-org/openpra-monorepo
  exist_correct_yes:
    text: The HEP with reluctance_and_viable_alternative=exist, margin_assessment=correct, additional_cues=yes.
    mean: 0.0065
    source: US NRC, IDHEAS tree E1, as given in openpra-org/openpra-monorepo
  absent_incorrect_no:
    text: The HEP with reluctance_and_viable_alternative=absent, margin_assessment=incorrect, additional_cues=no.
    mean: 0.0034
    source: US NRC, IDHEAS tree E1, as given in openpra-org/openpra-monorepo
  absent_incorrect_yes:
    text: The HEP with reluctance_and_viable_alternative=absent, margin_assessment=incorrect, additional_cues=yes.
    mean: 0.00022
    source: US NRC, IDHEAS tree E1, as given in openpra-org/openpra-monorepo
  absent_correct:
    text: The HEP with reluctance_and_viable_alternative=absent, margin_assessment=correct.
    mean: 1.7e-05
    source: US NRC, IDHEAS tree E1, as given in openpra-org/openpra-monorepo
