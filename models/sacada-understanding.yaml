format: 1
title: "SACADA: understanding the situation"
source: "US Nuclear Regulatory Commission, SACADA public release of April 2019: licensed crews in training simulators"
limits:
  - >-
    UNSAT is a training grade that includes timing and recovery. It is not a human failure event of a risk model, and
    these figures are not approved for licensing.
  - >-
    The counts are second-hand: a model copied them from the numeric catalogue of lyullee/human-reliability-toolkit, not
    from the NRC's spreadsheets. The totals agree with that catalogue; the context codes have had no second check.
  - The state names and the wording of the questions are model-labelled.
  - >-
    Crews are not identified, and one activity can appear under several functions, so the five SACADA models' counts
    must not be added up.
  - "A factor's effect is an association in these counts, not a cause: scenarios differ in more than it."
nodes:
  diagnosis_basis:
    role: pif
    text: What does the diagnosis rest on?
    states: [knowledge, procedure, skill, unspecified]
  diagnosis_familiarity:
    role: pif
    text: How familiar is the situation?
    states: [anomalous, novel, standard, unspecified]
  diagnosis_outcome:
    role: pif
    text: What kind of response does the diagnosis lead to?
    states: [knowledge, procedure, skill]
  poor_information_timing: {role: pif, text: "Does the information come at a poor time?", states: [yes, no]}
  ambiguous_information: {role: pif, text: "Is the information ambiguous?", states: [yes, no]}
  integration_required:
    role: pif
    text: Must the crew put several pieces of information together?
    states: [yes, no]
  information_specificity:
    role: pif
    text: How specific is the information?
    states: [nonspecific, not_applicable, specific, unspecified]
  missing_information: {role: pif, text: "Is information missing?", states: [yes, no]}
  misleading_information: {role: pif, text: "Is the information misleading?", states: [yes, no]}
  conflicting_information: {role: pif, text: "Does the information conflict?", states: [yes, no]}
  workload:
    role: pif
    text: How many demands does the crew face at once?
    states: [concurrent, multiple_concurrent, normal, unspecified]
  time_criticality: {role: pif, text: "How much time does the crew have?", states: [ample, normal, tight, unspecified]}
  extent_of_communication:
    role: pif
    text: How much communication does the task take?
    states: [extensive_control_room, extensive_onsite, normal, unspecified]
  non_standard: {role: pif, text: "Are the conditions non-standard?", states: [yes, no]}
  noisy_background: {role: pif, text: "Is the background noisy?", states: [yes, no]}
  coordination: {role: pif, text: "Must the crew coordinate closely with staff on site?", states: [yes, no]}
  communicator_unavailable: {role: pif, text: "Is the communicator unavailable?", states: [yes, no]}
  multiple_demand: {role: pif, text: "Do several demands compete for the crew's attention?", states: [yes, no]}
  memory_demand: {role: pif, text: "Does the task tax the crew's memory?", states: [yes, no]}
  failed:
    role: target
    text: The crew fails.
    contexts:
      prior: effects
      digest: "31a4aebec9cd5cbb"
      columns: [diagnosis_basis, diagnosis_familiarity, diagnosis_outcome, poor_information_timing, ambiguous_information, integration_required, information_specificity, missing_information, misleading_information, conflicting_information, workload, time_criticality, extent_of_communication, non_standard, noisy_background, coordination, communicator_unavailable, multiple_demand, memory_demand]
      rows:
        - [knowledge, anomalous, knowledge, no, no, yes, nonspecific, no, no, no, concurrent, normal, normal, no, no, no, no, no, yes, 0, 14]
        - [knowledge, anomalous, procedure, no, no, no, nonspecific, no, no, no, normal, tight, normal, no, no, no, no, no, no, 0, 12]
        - [knowledge, anomalous, procedure, no, no, no, specific, no, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 12]
        - [knowledge, novel, knowledge, no, yes, no, nonspecific, no, no, no, concurrent, tight, extensive_onsite, yes, no, no, no, no, no, 0, 39]
        - [knowledge, novel, knowledge, no, no, no, nonspecific, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, yes, no, 0, 44]
        - [knowledge, novel, knowledge, no, no, no, nonspecific, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 12]
        - [knowledge, novel, knowledge, no, no, no, specific, no, no, no, concurrent, ample, extensive_onsite, no, no, no, no, no, no, 0, 12]
        - [knowledge, novel, procedure, no, yes, no, nonspecific, no, no, no, normal, ample, normal, yes, no, no, no, no, no, 0, 14]
        - [knowledge, novel, procedure, no, yes, no, nonspecific, no, no, no, normal, ample, normal, no, no, no, no, no, no, 1, 42]
        - [knowledge, novel, procedure, no, no, no, nonspecific, no, yes, no, concurrent, normal, extensive_control_room, no, no, no, no, yes, no, 0, 14]
        - [knowledge, novel, procedure, no, no, no, nonspecific, no, yes, no, normal, ample, normal, yes, no, no, no, no, no, 0, 8]
        - [knowledge, novel, procedure, no, no, no, nonspecific, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 22]
        - [knowledge, novel, procedure, no, no, no, nonspecific, no, no, no, concurrent, tight, extensive_onsite, yes, no, no, no, no, no, 0, 40]
        - [knowledge, novel, procedure, no, no, no, nonspecific, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 12]
        - [knowledge, novel, procedure, no, no, no, nonspecific, no, no, no, normal, normal, normal, no, no, no, no, no, no, 1, 42]
        - [knowledge, novel, procedure, no, no, no, specific, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 12]
        - [knowledge, novel, procedure, no, no, no, specific, no, no, no, concurrent, tight, normal, yes, no, no, no, no, no, 0, 12]
        - [knowledge, novel, procedure, no, no, no, specific, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 42]
        - [knowledge, novel, procedure, no, no, no, specific, no, no, no, normal, normal, extensive_onsite, yes, no, no, no, no, no, 0, 12]
        - [knowledge, novel, skill, no, no, no, nonspecific, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 28]
        - [knowledge, novel, skill, no, no, no, not_applicable, no, no, no, multiple_concurrent, tight, extensive_control_room, no, no, no, no, no, no, 0, 15]
        - [knowledge, novel, skill, no, no, no, specific, no, yes, no, concurrent, normal, extensive_control_room, no, no, no, no, yes, no, 0, 14]
        - [knowledge, standard, knowledge, no, yes, no, nonspecific, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 13]
        - [knowledge, standard, knowledge, no, no, no, nonspecific, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 39]
        - [knowledge, standard, knowledge, no, no, no, nonspecific, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 12]
        - [knowledge, standard, procedure, no, yes, no, nonspecific, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 28]
        - [knowledge, standard, procedure, no, yes, no, specific, no, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 12]
        - [knowledge, standard, procedure, no, no, yes, specific, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 13]
        - [knowledge, standard, procedure, no, no, no, nonspecific, no, no, no, concurrent, ample, normal, no, no, no, no, no, no, 0, 12]
        - [knowledge, standard, procedure, no, no, no, nonspecific, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 84]
        - [knowledge, standard, procedure, no, no, no, nonspecific, no, no, no, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 14]
        - [knowledge, standard, procedure, no, no, no, nonspecific, no, no, no, normal, ample, normal, no, no, no, no, no, no, 2, 67]
        - [knowledge, standard, procedure, no, no, no, specific, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 40]
        - [knowledge, standard, procedure, no, no, no, specific, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 1, 12]
        - [knowledge, standard, procedure, no, no, no, specific, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 12]
        - [knowledge, standard, procedure, no, no, no, specific, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 15]
        - [knowledge, standard, procedure, no, no, no, specific, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 43]
        - [knowledge, standard, procedure, no, no, no, specific, no, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 23]
        - [knowledge, standard, procedure, no, no, no, specific, no, no, no, normal, tight, normal, no, no, no, no, no, no, 0, 13]
        - [knowledge, unspecified, skill, no, no, no, specific, no, no, no, concurrent, ample, normal, no, no, no, no, no, no, 0, 12]
        - [procedure, anomalous, procedure, no, yes, no, nonspecific, yes, no, no, concurrent, normal, extensive_control_room, no, no, no, no, yes, no, 8, 31]
        - [procedure, novel, knowledge, no, yes, no, nonspecific, no, yes, no, multiple_concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 14]
        - [procedure, novel, knowledge, no, no, no, nonspecific, no, no, no, concurrent, normal, normal, yes, no, no, no, no, no, 0, 13]
        - [procedure, novel, knowledge, no, no, no, unspecified, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 16]
        - [procedure, novel, procedure, yes, no, no, specific, no, no, no, multiple_concurrent, normal, extensive_onsite, no, no, no, no, no, no, 3, 6]
        - [procedure, novel, procedure, no, yes, no, nonspecific, no, no, no, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 28]
        - [procedure, novel, procedure, no, yes, no, not_applicable, no, no, no, multiple_concurrent, tight, extensive_control_room, yes, no, no, no, no, no, 0, 15]
        - [procedure, novel, procedure, no, no, yes, nonspecific, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 14]
        - [procedure, novel, procedure, no, no, yes, specific, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 12]
        - [procedure, novel, procedure, no, no, no, nonspecific, no, no, no, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 28]
        - [procedure, novel, procedure, no, no, no, nonspecific, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 0, 15]
        - [procedure, novel, procedure, no, no, no, nonspecific, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, yes, 0, 14]
        - [procedure, novel, procedure, no, no, no, nonspecific, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 1, 37]
        - [procedure, novel, procedure, no, no, no, specific, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, yes, 0, 13]
        - [procedure, novel, procedure, no, no, no, specific, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 25]
        - [procedure, novel, procedure, no, no, no, specific, no, no, no, concurrent, normal, normal, no, yes, no, no, no, no, 0, 13]
        - [procedure, novel, procedure, no, no, no, specific, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 12]
        - [procedure, novel, procedure, no, no, no, specific, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 28]
        - [procedure, novel, procedure, no, no, no, specific, no, no, no, normal, normal, extensive_onsite, no, no, no, no, no, no, 0, 10]
        - [procedure, novel, skill, no, no, yes, nonspecific, no, no, no, concurrent, normal, normal, yes, no, no, no, no, no, 1, 15]
        - [procedure, novel, skill, no, no, no, nonspecific, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 24]
        - [procedure, standard, knowledge, yes, no, no, not_applicable, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 1, 14]
        - [procedure, standard, knowledge, yes, no, no, unspecified, no, no, no, unspecified, unspecified, unspecified, no, no, no, no, no, no, 0, 14]
        - [procedure, standard, knowledge, no, no, no, nonspecific, no, no, no, concurrent, ample, normal, no, no, no, no, no, no, 0, 29]
        - [procedure, standard, knowledge, no, no, no, nonspecific, no, no, no, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 13]
        - [procedure, standard, knowledge, no, no, no, specific, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 0, 15]
        - [procedure, standard, knowledge, no, no, no, specific, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 14]
        - [procedure, standard, knowledge, no, no, no, unspecified, no, no, no, multiple_concurrent, normal, extensive_onsite, no, no, no, no, no, no, 1, 25]
        - [procedure, standard, procedure, yes, no, no, nonspecific, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 11]
        - [procedure, standard, procedure, yes, no, no, nonspecific, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 2]
        - [procedure, standard, procedure, yes, no, no, specific, no, no, no, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 28]
        - [procedure, standard, procedure, no, yes, no, not_applicable, no, no, no, multiple_concurrent, tight, extensive_control_room, yes, no, no, no, no, no, 0, 15]
        - [procedure, standard, procedure, no, no, yes, not_applicable, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 24]
        - [procedure, standard, procedure, no, no, yes, specific, no, yes, no, normal, normal, normal, no, no, no, no, no, no, 3, 11]
        - [procedure, standard, procedure, no, no, yes, specific, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 15]
        - [procedure, standard, procedure, no, no, yes, specific, no, no, no, multiple_concurrent, tight, extensive_control_room, no, no, no, no, no, no, 0, 33]
        - [procedure, standard, procedure, no, no, yes, specific, no, no, no, normal, ample, extensive_control_room, no, no, no, no, no, no, 1, 25]
        - [procedure, standard, procedure, no, no, no, nonspecific, no, no, no, concurrent, ample, extensive_onsite, no, no, no, no, no, no, 0, 27]
        - [procedure, standard, procedure, no, no, no, nonspecific, no, no, no, concurrent, ample, normal, no, no, no, no, no, no, 0, 15]
        - [procedure, standard, procedure, no, no, no, nonspecific, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 0, 15]
        - [procedure, standard, procedure, no, no, no, nonspecific, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 26]
        - [procedure, standard, procedure, no, no, no, nonspecific, no, no, no, concurrent, normal, normal, yes, no, no, no, no, no, 0, 12]
        - [procedure, standard, procedure, no, no, no, nonspecific, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 9]
        - [procedure, standard, procedure, no, no, no, nonspecific, no, no, no, multiple_concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 15]
        - [procedure, standard, procedure, no, no, no, nonspecific, no, no, no, normal, normal, extensive_control_room, no, no, no, no, no, no, 1, 14]
        - [procedure, standard, procedure, no, no, no, nonspecific, no, no, no, normal, normal, normal, no, no, no, no, yes, no, 0, 13]
        - [procedure, standard, procedure, no, no, no, not_applicable, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 40]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, concurrent, ample, extensive_control_room, no, no, no, no, yes, no, 0, 45]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, concurrent, ample, normal, no, no, no, no, no, no, 0, 78]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, yes, no, 0, 31]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 57]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, concurrent, normal, extensive_onsite, no, no, yes, no, no, no, 0, 12]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 9]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, concurrent, normal, normal, yes, no, no, no, no, no, 0, 12]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 29]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, concurrent, normal, normal, no, no, no, no, no, yes, 0, 12]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 143]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, concurrent, tight, extensive_control_room, no, no, no, no, no, no, 1, 31]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, concurrent, tight, normal, no, no, no, no, yes, no, 0, 30]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 59]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, normal, normal, normal, no, yes, no, no, no, no, 0, 2]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 40]
        - [procedure, standard, procedure, no, no, no, specific, no, no, no, unspecified, unspecified, unspecified, no, no, no, no, no, no, 0, 14]
        - [procedure, standard, procedure, no, no, no, unspecified, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 13]
        - [procedure, standard, procedure, no, no, no, unspecified, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 13]
        - [procedure, standard, skill, no, no, no, specific, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 1, 14]
        - [procedure, standard, skill, no, no, no, specific, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 39]
        - [procedure, standard, skill, no, no, no, unspecified, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 27]
        - [procedure, unspecified, procedure, no, no, no, specific, no, no, no, unspecified, unspecified, unspecified, no, no, no, no, no, no, 0, 14]
        - [skill, novel, procedure, no, yes, no, specific, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 12]
        - [skill, standard, procedure, yes, no, no, not_applicable, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 12]
        - [skill, standard, procedure, no, no, yes, specific, no, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 8]
        - [skill, standard, procedure, no, no, no, nonspecific, no, no, no, concurrent, ample, extensive_control_room, no, no, no, no, yes, no, 1, 31]
        - [skill, standard, procedure, no, no, no, specific, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 16]
        - [skill, standard, skill, yes, no, no, specific, no, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 2]
        - [unspecified, standard, procedure, no, no, no, specific, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 13]
    source: >-
      US Nuclear Regulatory Commission, SACADA public release of April 2019: licensed crews in training simulators
