format: 1
title: Procedure step misread or skipped (IDHEAS)
text: >-
  An IDHEAS decision tree. The crew misreads or skips a critical step of the procedure. An event fails if any mode that
  applies to it occurs.
source: US NRC, IDHEAS tree MP, as given in openpra-org/openpra-monorepo (MIT licence)
limits:
  - "The figures are second-hand: we have not read the NRC's report. They are not approved for licensing."
  - The source cites no report. We take it for the at-power method (Xing et al. 2013; NUREG-2199), edition unknown.
  - The questions and labels are model-labelled paraphrases, not the NRC's definitions.
  - We have no bounds, so each HEP is the mean of a constrained non-informative (CNI) prior, which is our choice.
  - We have no frequencies, no guiding questions and no cognitive paths for this tree.
  - Every figure has this single source.
nodes:
  workload: {label: Workload, text: "How much else must the crew attend to?", states: [low, high], ranking: [low, high]}
  procedure:
    label: Procedure
    text: How hard is the procedure to follow?
    states: [simple, complex]
    ranking: [simple, complex]
  compensatory_factors:
    label: Compensatory factors
    text: Are there aids or habits that help the crew to keep its place?
    states: [present, not_present]
    ranking: [present, not_present]
  recovery:
    label: Recovery
    text: Can the crew notice the failure and make it good in time?
    states: [yes, no]
    ranking: [yes, no]
  failed:
    role: target
    label: Procedure step misread or skipped
    text: The crew misreads or skips a critical step of the procedure.
    branches:
      - when: {workload: high, procedure: complex, compensatory_factors: not_present, recovery: no}
        hep: high_complex_not_present_no
      - when: {workload: high, procedure: complex, compensatory_factors: not_present, recovery: yes}
        hep: high_complex_not_present_yes
      - when: {workload: high, procedure: complex, compensatory_factors: present, recovery: no}
        hep: high_complex_present_no
      - when: {workload: high, procedure: complex, compensatory_factors: present, recovery: yes}
        hep: high_complex_present_yes
      - when: {workload: high, procedure: simple, compensatory_factors: not_present, recovery: no}
        hep: high_simple_not_present_no
      - when: {workload: high, procedure: simple, compensatory_factors: not_present, recovery: yes}
        hep: high_simple_not_present_yes
      - when: {workload: high, procedure: simple, compensatory_factors: present, recovery: no}
        hep: high_simple_present_no
      - when: {workload: high, procedure: simple, compensatory_factors: present, recovery: yes}
        hep: high_simple_present_yes
      - when: {workload: low, procedure: complex, compensatory_factors: not_present, recovery: no}
        hep: low_complex_not_present_no
      - when: {workload: low, procedure: complex, compensatory_factors: not_present, recovery: yes}
        hep: low_complex_not_present_yes
      - when: {workload: low, procedure: complex, compensatory_factors: present, recovery: no}
        hep: low_complex_present_no
      - when: {workload: low, procedure: complex, compensatory_factors: present, recovery: yes}
        hep: low_complex_present_yes
      - {when: {workload: low, procedure: simple, recovery: no}, hep: low_simple_no}
      - {when: {workload: low, procedure: simple, recovery: yes}, hep: low_simple_yes}
parameters:
  high_complex_not_present_no:
    text: The HEP with workload=high, procedure=complex, compensatory_factors=not_present, recovery=no.
    mean: 0.094
    source: US NRC, IDHEAS tree MP, as given in openpra-org/openpra-monorepo
  high_complex_not_present_yes:
    text: The HEP with workload=high, procedure=complex, compensatory_factors=not_present, recovery=yes.
    mean: 0.013
    source: US NRC, IDHEAS tree MP, as given in openpra-org/openpra-monorepo
  high_complex_present_no:
    text: The HEP with workload=high, procedure=complex, compensatory_factors=present, recovery=no.
    mean: 0.019
    source: US NRC, IDHEAS tree MP, as given in openpra-org/openpra-monorepo
  high_complex_present_yes:
    text: The HEP with workload=high, procedure=complex, compensatory_factors=present, recovery=yes.
    mean: 0.0027
    source: US NRC, IDHEAS tree MP, as given in openpra-org/openpra-monorepo
  high_simple_not_present_no:
    text: The HEP with workload=high, procedure=simple, compensatory_factors=not_present, recovery=no.
    mean: 0.013
    source: US NRC, IDHEAS tree MP, as given in openpra-org/openpra-monorepo
  high_simple_not_present_yes:
    text: The HEP with workload=high, procedure=simple, compensatory_factors=not_present, recovery=yes.
    mean: 0.0019
    source: US NRC, IDHEAS tree MP, as given in openpra-org/openpra-monorepo
  high_simple_present_no:
    text: The HEP with workload=high, procedure=simple, compensatory_factors=present, recovery=no.
    mean: 0.001
    source: US NRC, IDHEAS tree MP, as given in openpra-org/openpra-monorepo
  high_simple_present_yes:
    text: The HEP with workload=high, procedure=simple, compensatory_factors=present, recovery=yes.
    mean: 0.00015
    source: US NRC, IDHEAS tree MP, as given in openpra-org/openpra-monorepo
  low_complex_not_present_no:
    text: The HEP with workload=low, procedure=complex, compensatory_factors=not_present, recovery=no.
    mean: 0.036
    source: US NRC, IDHEAS tree MP, as given in openpra-org/openpra-monorepo
  low_complex_not_present_yes:
    text: The HEP with workload=low, procedure=complex, compensatory_factors=not_present, recovery=yes.
    mean: 0.0051
    source: US NRC, IDHEAS tree MP, as given in openpra-org/openpra-monorepo
  low_complex_present_no:
    text: The HEP with workload=low, procedure=complex, compensatory_factors=present, recovery=no.
    mean: 0.0013
    source: US NRC, IDHEAS tree MP, as given in openpra-org/openpra-monorepo
    doubt: The source's own ratios imply that this branch and its twin for recovery add up to 0.00094.
  low_complex_present_yes:
    text: The HEP with workload=low, procedure=complex, compensatory_factors=present, recovery=yes.
    mean: 9.7e-05
    source: US NRC, IDHEAS tree MP, as given in openpra-org/openpra-monorepo
    doubt: The source's own ratios imply that this branch and its twin for recovery add up to 0.00094.
  low_simple_no:
    text: The HEP with workload=low, procedure=simple, recovery=no.
    mean: 0.00082
    source: US NRC, IDHEAS tree MP, as given in openpra-org/openpra-monorepo
  low_simple_yes:
    text: The HEP with workload=low, procedure=simple, recovery=yes.
    mean: 0.00012
    source: US NRC, IDHEAS tree MP, as given in openpra-org/openpra-monorepo
