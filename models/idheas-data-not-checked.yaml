format: 1
title: Critical data not checked often enough (IDHEAS)
text: >-
  An IDHEAS decision tree. The crew does not check the critical data as often as it must. An event fails if any mode
  that applies to it occurs.
source: US NRC, IDHEAS tree E2, as given in openpra-org/openpra-monorepo (MIT licence)
limits:
  - "The figures are second-hand: we have not read the NRC's report. They are not approved for licensing."
  - The source cites no report. We take it for the at-power method (Xing et al. 2013; NUREG-2199), edition unknown.
  - The questions and labels are model-labelled paraphrases, not the NRC's definitions.
  - We have no bounds, so each HEP is the mean of a constrained non-informative (CNI) prior, which is our choice.
  - We have no frequencies, no guiding questions and no cognitive paths for this tree.
  - Every figure has this single source.
nodes:
  monitoring_optimised:
    label: Monitoring optimised
    text: Is the monitoring arranged so that nothing gets in its way?
    states: [yes, no]
    ranking: [yes, no]
  importance_understood:
    label: Importance understood
    text: Does the crew understand why these data matter?
    states: [yes, no]
    ranking: [yes, no]
  match_with_expectation:
    label: Match with expectation
    text: How well does the course of the data match what the crew expects?
    states: [good, poor]
    ranking: [good, poor]
  alarm: {label: Alarm, text: "Does an alarm mark the critical value?", states: [yes, no], ranking: [yes, no]}
  failed:
    role: target
    label: Critical data not checked often enough
    text: The crew does not check the critical data as often as it must.
    branches:
      - when: {monitoring_optimised: no, importance_understood: no, match_with_expectation: poor, alarm: no}
        hep: no_no_poor_no
      - when: {monitoring_optimised: no, importance_understood: no, match_with_expectation: poor, alarm: yes}
        hep: no_no_poor_yes
      - when: {monitoring_optimised: no, importance_understood: no, match_with_expectation: good, alarm: no}
        hep: no_no_good_no
      - when: {monitoring_optimised: no, importance_understood: no, match_with_expectation: good, alarm: yes}
        hep: no_no_good_yes
      - when: {monitoring_optimised: no, importance_understood: yes, match_with_expectation: poor, alarm: no}
        hep: no_yes_poor_no
      - when: {monitoring_optimised: no, importance_understood: yes, match_with_expectation: poor, alarm: yes}
        hep: no_yes_poor_yes
      - when: {monitoring_optimised: no, importance_understood: yes, match_with_expectation: good, alarm: no}
        hep: no_yes_good_no
      - when: {monitoring_optimised: no, importance_understood: yes, match_with_expectation: good, alarm: yes}
        hep: no_yes_good_yes
      - {when: {monitoring_optimised: yes, match_with_expectation: poor, alarm: no}, hep: yes_poor_no}
      - {when: {monitoring_optimised: yes, match_with_expectation: poor, alarm: yes}, hep: yes_poor_yes}
      - {when: {monitoring_optimised: yes, match_with_expectation: good, alarm: no}, hep: yes_good_no}
      - {when: {monitoring_optimised: yes, match_with_expectation: good, alarm: yes}, hep: yes_good_yes}
parameters:
  no_no_poor_no:
    text: The HEP with monitoring_optimised=no, importance_understood=no, match_with_expectation=poor, alarm=no.
    mean: 0.43
    source: US NRC, IDHEAS tree E2, as given in openpra-org/openpra-monorepo
  no_no_poor_yes:
    text: The HEP with monitoring_optimised=no, importance_understood=no, match_with_expectation=poor, alarm=yes.
    mean: 0.01
    source: US NRC, IDHEAS tree E2, as given in openpra-org/openpra-monorepo
  no_no_good_no:
    text: The HEP with monitoring_optimised=no, importance_understood=no, match_with_expectation=good, alarm=no.
    mean: 0.032
    source: US NRC, IDHEAS tree E2, as given in openpra-org/openpra-monorepo
  no_no_good_yes:
    text: The HEP with monitoring_optimised=no, importance_understood=no, match_with_expectation=good, alarm=yes.
    mean: 0.0085
    source: US NRC, IDHEAS tree E2, as given in openpra-org/openpra-monorepo
  no_yes_poor_no:
    text: The HEP with monitoring_optimised=no, importance_understood=yes, match_with_expectation=poor, alarm=no.
    mean: 0.014
    source: US NRC, IDHEAS tree E2, as given in openpra-org/openpra-monorepo
  no_yes_poor_yes:
    text: The HEP with monitoring_optimised=no, importance_understood=yes, match_with_expectation=poor, alarm=yes.
    mean: 0.00032
    source: US NRC, IDHEAS tree E2, as given in openpra-org/openpra-monorepo
  no_yes_good_no:
    text: The HEP with monitoring_optimised=no, importance_understood=yes, match_with_expectation=good, alarm=no.
    mean: 0.013
    source: US NRC, IDHEAS tree E2, as given in openpra-org/openpra-monorepo
  no_yes_good_yes:
    text: The HEP with monitoring_optimised=no, importance_understood=yes, match_with_expectation=good, alarm=yes.
    mean: 0.0023
    source: US NRC, IDHEAS tree E2, as given in openpra-org/openpra-monorepo
    doubt: Seven times the HEP of a worse branch.
  yes_poor_no:
    text: The HEP with monitoring_optimised=yes, match_with_expectation=poor, alarm=no.
    mean: 0.013
    source: US NRC, IDHEAS tree E2, as given in openpra-org/openpra-monorepo
  yes_poor_yes:
    text: The HEP with monitoring_optimised=yes, match_with_expectation=poor, alarm=yes.
    mean: 0.00025
    source: US NRC, IDHEAS tree E2, as given in openpra-org/openpra-monorepo
  yes_good_no:
    text: The HEP with monitoring_optimised=yes, match_with_expectation=good, alarm=no.
    mean: 0.0023
    source: US NRC, IDHEAS tree E2, as given in openpra-org/openpra-monorepo
  yes_good_yes:
    text: The HEP with monitoring_optimised=yes, match_with_expectation=good, alarm=yes.
    mean: 4.9e-05
    source: US NRC, IDHEAS tree E2, as given in openpra-org/openpra-monorepo
