format: 1
title: Key alarm not attended to (IDHEAS)
text: >-
  An IDHEAS decision tree. The crew does not attend to the key alarm. An event fails if any mode that applies to it
  occurs.
source: US NRC, IDHEAS tree AR, as given in openpra-org/openpra-monorepo (MIT licence)
limits:
  - "The figures are second-hand: we have not read the NRC's report. They are not approved for licensing."
  - The source cites no report. We take it for the at-power method (Xing et al. 2013; NUREG-2199), edition unknown.
  - The questions and labels are model-labelled paraphrases, not the NRC's definitions.
  - We have no bounds, so each HEP is the mean of a constrained non-informative (CNI) prior, which is our choice.
  - We have no frequencies, no guiding questions and no cognitive paths for this tree.
  - Every figure has this single source.
nodes:
  distraction:
    label: Distraction
    text: How much do other alarms and tasks draw the crew's attention away?
    states: [low, high]
    ranking: [low, high]
  hsi:
    label: HSI
    text: How well does the human-system interface make the alarm stand out?
    states: [nominal, poor]
    ranking: [nominal, poor]
  perceived_urgency:
    label: Perceived urgency
    text: How urgent does the crew take this alarm to be?
    states: [high, low]
    ranking: [high, low]
  failed:
    role: target
    label: Key alarm not attended to
    text: The crew does not attend to the key alarm.
    branches:
      - {when: {distraction: high, hsi: poor, perceived_urgency: low}, hep: high_poor_low}
      - {when: {distraction: high, hsi: poor, perceived_urgency: high}, hep: high_poor_high}
      - {when: {distraction: high, hsi: nominal, perceived_urgency: low}, hep: high_nominal_low}
      - {when: {distraction: high, hsi: nominal, perceived_urgency: high}, hep: high_nominal_high}
      - {when: {distraction: low, hsi: poor, perceived_urgency: low}, hep: low_poor_low}
      - {when: {distraction: low, hsi: poor, perceived_urgency: high}, hep: low_poor_high}
      - {when: {distraction: low, hsi: nominal}, hep: low_nominal}
parameters:
  high_poor_low:
    text: The HEP with distraction=high, hsi=poor, perceived_urgency=low.
    mean: 0.25
    source: US NRC, IDHEAS tree AR, as given in openpra-org/openpra-monorepo
  high_poor_high:
    text: The HEP with distraction=high, hsi=poor, perceived_urgency=high.
    mean: 0.098
    source: US NRC, IDHEAS tree AR, as given in openpra-org/openpra-monorepo
  high_nominal_low:
    text: The HEP with distraction=high, hsi=nominal, perceived_urgency=low.
    mean: 0.065
    source: US NRC, IDHEAS tree AR, as given in openpra-org/openpra-monorepo
  high_nominal_high:
    text: The HEP with distraction=high, hsi=nominal, perceived_urgency=high.
    mean: 0.0044
    source: US NRC, IDHEAS tree AR, as given in openpra-org/openpra-monorepo
  low_poor_low:
    text: The HEP with distraction=low, hsi=poor, perceived_urgency=low.
    mean: 0.0073
    source: US NRC, IDHEAS tree AR, as given in openpra-org/openpra-monorepo
  low_poor_high:
    text: The HEP with distraction=low, hsi=poor, perceived_urgency=high.
    mean: 0.00096
    source: US NRC, IDHEAS tree AR, as given in openpra-org/openpra-monorepo
  low_nominal:
    text: The HEP with distraction=low, hsi=nominal.
    mean: 2.4e-05
    source: US NRC, IDHEAS tree AR, as given in openpra-org/openpra-monorepo
