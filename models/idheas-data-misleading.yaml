format: 1
title: Data misleading or not available (IDHEAS)
text: >-
  An IDHEAS decision tree. The crew is led astray by data that are misleading or missing. An event fails if any mode
  that applies to it occurs.
source: US NRC, IDHEAS tree SA1, as given in openpra-org/openpra-monorepo (MIT licence)
limits:
  - "The figures are second-hand: we have not read the NRC's report. They are not approved for licensing."
  - The source cites no report. We take it for the at-power method (Xing et al. 2013; NUREG-2199), edition unknown.
  - The questions and labels are model-labelled paraphrases, not the NRC's definitions.
  - We have no bounds, so each HEP is the mean of a constrained non-informative (CNI) prior, which is our choice.
  - We have no frequencies, no guiding questions and no cognitive paths for this tree.
  - Every figure has this single source.
nodes:
  alternate_source:
    label: Alternate source
    text: Is there another source for the same information?
    states: [yes, no]
    ranking: [yes, no]
  obviously_incorrect:
    label: Obviously incorrect
    text: Is it obvious that the data are wrong?
    states: [yes, no]
    ranking: [yes, no]
  guidance_to_confirm:
    label: Guidance to confirm
    text: Does guidance tell the crew to confirm the data?
    states: [yes, no]
    ranking: [yes, no]
  distraction:
    label: Distraction
    text: How much is the crew distracted?
    states: [nominal, high]
    ranking: [nominal, high]
  failed:
    role: target
    label: Data misleading or not available
    text: The crew is led astray by data that are misleading or missing.
    branches:
      - {when: {alternate_source: no}, hep: alternate_source_no}
      - when: {alternate_source: yes, obviously_incorrect: no, guidance_to_confirm: no, distraction: high}
        hep: yes_no_no_high
      - when: {alternate_source: yes, obviously_incorrect: no, guidance_to_confirm: no, distraction: nominal}
        hep: yes_no_no_nominal
      - when: {alternate_source: yes, obviously_incorrect: no, guidance_to_confirm: yes, distraction: high}
        hep: yes_no_yes_high
      - when: {alternate_source: yes, obviously_incorrect: no, guidance_to_confirm: yes, distraction: nominal}
        hep: yes_no_yes_nominal
      - when: {alternate_source: yes, obviously_incorrect: yes, guidance_to_confirm: no, distraction: high}
        hep: yes_yes_no_high
      - when: {alternate_source: yes, obviously_incorrect: yes, guidance_to_confirm: no, distraction: nominal}
        hep: yes_yes_no_nominal
      - when: {alternate_source: yes, obviously_incorrect: yes, guidance_to_confirm: yes, distraction: high}
        hep: yes_yes_yes_high
      - when: {alternate_source: yes, obviously_incorrect: yes, guidance_to_confirm: yes, distraction: nominal}
        hep: yes_yes_yes_nominal
parameters:
  alternate_source_no:
    text: The HEP with alternate_source=no.
    mean: 1
    source: US NRC, IDHEAS tree SA1, as given in openpra-org/openpra-monorepo
  yes_no_no_high:
    text: The HEP with alternate_source=yes, obviously_incorrect=no, guidance_to_confirm=no, distraction=high.
    mean: 0.36
    source: US NRC, IDHEAS tree SA1, as given in openpra-org/openpra-monorepo
  yes_no_no_nominal:
    text: The HEP with alternate_source=yes, obviously_incorrect=no, guidance_to_confirm=no, distraction=nominal.
    mean: 0.32
    source: US NRC, IDHEAS tree SA1, as given in openpra-org/openpra-monorepo
  yes_no_yes_high:
    text: The HEP with alternate_source=yes, obviously_incorrect=no, guidance_to_confirm=yes, distraction=high.
    mean: 0.15
    source: US NRC, IDHEAS tree SA1, as given in openpra-org/openpra-monorepo
  yes_no_yes_nominal:
    text: The HEP with alternate_source=yes, obviously_incorrect=no, guidance_to_confirm=yes, distraction=nominal.
    mean: 0.0096
    source: US NRC, IDHEAS tree SA1, as given in openpra-org/openpra-monorepo
  yes_yes_no_high:
    text: The HEP with alternate_source=yes, obviously_incorrect=yes, guidance_to_confirm=no, distraction=high.
    mean: 0.11
    source: US NRC, IDHEAS tree SA1, as given in openpra-org/openpra-monorepo
  yes_yes_no_nominal:
    text: The HEP with alternate_source=yes, obviously_incorrect=yes, guidance_to_confirm=no, distraction=nominal.
    mean: 0.012
    source: US NRC, IDHEAS tree SA1, as given in openpra-org/openpra-monorepo
  yes_yes_yes_high:
    text: The HEP with alternate_source=yes, obviously_incorrect=yes, guidance_to_confirm=yes, distraction=high.
    mean: 0.031
    source: US NRC, IDHEAS tree SA1, as given in openpra-org/openpra-monorepo
  yes_yes_yes_nominal:
    text: The HEP with alternate_source=yes, obviously_incorrect=yes, guidance_to_confirm=yes, distraction=nominal.
    mean: 0.0024
    source: US NRC, IDHEAS tree SA1, as given in openpra-org/openpra-monorepo
    doubt: The source's own ratios imply about 0.0034.
