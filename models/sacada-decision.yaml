format: 1
title: "SACADA: deciding on a response"
source: "US Nuclear Regulatory Commission, SACADA public release of April 2019: licensed crews in training simulators"
limits:
  - >-
    UNSAT is a training grade that includes timing and recovery. It is not a human failure event of a risk model, and
    these figures are not approved for licensing.
  - >-
    The counts are second-hand: a model copied them from the numeric catalogue of lyullee/human-reliability-toolkit, not
    from the NRC's spreadsheets. The totals agree with that catalogue; the context codes have had no second check.
  - >-
    The state names and the wording of the questions are model-labelled. The catalogue's legends for the four decision_*
    factors stand one column off their headers; the names follow the headers, which the frequencies support.
  - >-
    Crews are not identified, and one activity can appear under several functions, so the five SACADA models' counts
    must not be added up.
  - "A factor's effect is an association in these counts, not a cause: scenarios differ in more than it."
nodes:
  decision_basis: {role: pif, text: "What does the decision rest on?", states: [knowledge, procedure, skill]}
  decision_familiarity:
    role: pif
    text: How familiar is the decision?
    states: [adaptation, anomalous, standard, unspecified]
  decision_uncertainty:
    role: pif
    text: How clear is the right choice?
    states: [clear, competing_priorities, uncertain, unspecified]
  decision_outcome:
    role: pif
    text: What kind of response does the decision lead to?
    states: [knowledge, procedure, skill, unspecified]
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
      digest: "1385959efb6425aa"
      columns: [decision_basis, decision_familiarity, decision_uncertainty, decision_outcome, workload, time_criticality, extent_of_communication, non_standard, noisy_background, coordination, communicator_unavailable, multiple_demand, memory_demand]
      rows:
        - [knowledge, adaptation, clear, procedure, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 26]
        - [knowledge, adaptation, clear, procedure, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 35]
        - [knowledge, adaptation, clear, procedure, concurrent, normal, normal, yes, no, no, no, no, no, 0, 9]
        - [knowledge, adaptation, clear, procedure, multiple_concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 48]
        - [knowledge, adaptation, clear, procedure, multiple_concurrent, normal, normal, no, no, no, no, no, no, 0, 32]
        - [knowledge, adaptation, clear, procedure, normal, normal, extensive_onsite, no, no, no, no, no, no, 2, 27]
        - [knowledge, adaptation, clear, procedure, normal, normal, normal, no, no, no, no, no, no, 0, 11]
        - [knowledge, adaptation, competing_priorities, knowledge, normal, ample, extensive_control_room, yes, no, no, no, no, no, 0, 11]
        - [knowledge, adaptation, competing_priorities, procedure, normal, normal, normal, yes, no, no, no, no, no, 0, 13]
        - [knowledge, adaptation, uncertain, knowledge, concurrent, normal, normal, yes, no, no, no, no, no, 0, 31]
        - [knowledge, adaptation, uncertain, knowledge, concurrent, normal, normal, no, no, no, no, no, no, 0, 28]
        - [knowledge, adaptation, uncertain, knowledge, normal, tight, normal, no, no, no, no, no, no, 0, 42]
        - [knowledge, adaptation, uncertain, procedure, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 27]
        - [knowledge, adaptation, uncertain, procedure, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 42]
        - [knowledge, adaptation, uncertain, procedure, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 41]
        - [knowledge, adaptation, uncertain, procedure, concurrent, normal, normal, yes, no, no, no, no, no, 0, 12]
        - [knowledge, adaptation, uncertain, procedure, concurrent, normal, normal, no, no, no, no, yes, no, 0, 16]
        - [knowledge, adaptation, uncertain, procedure, concurrent, normal, normal, no, no, no, no, no, yes, 0, 13]
        - [knowledge, adaptation, uncertain, procedure, concurrent, normal, normal, no, no, no, no, no, no, 0, 14]
        - [knowledge, adaptation, uncertain, procedure, multiple_concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 14]
        - [knowledge, adaptation, uncertain, procedure, normal, ample, normal, no, no, no, no, no, no, 0, 10]
        - [knowledge, adaptation, uncertain, unspecified, concurrent, normal, normal, no, no, no, no, no, no, 0, 14]
        - [knowledge, anomalous, uncertain, knowledge, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 1, 39]
        - [knowledge, anomalous, uncertain, knowledge, normal, tight, unspecified, no, no, no, no, no, no, 0, 14]
        - [knowledge, anomalous, uncertain, procedure, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 39]
        - [knowledge, standard, clear, procedure, concurrent, ample, extensive_control_room, no, no, no, no, yes, no, 0, 45]
        - [knowledge, standard, clear, procedure, concurrent, ample, extensive_onsite, no, no, no, no, yes, no, 0, 28]
        - [knowledge, standard, clear, procedure, concurrent, ample, normal, no, no, no, no, no, no, 0, 53]
        - [knowledge, standard, clear, procedure, concurrent, normal, extensive_control_room, no, no, no, no, yes, no, 1, 28]
        - [knowledge, standard, clear, procedure, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 1, 180]
        - [knowledge, standard, clear, procedure, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 37]
        - [knowledge, standard, clear, procedure, concurrent, normal, extensive_onsite, no, no, yes, no, no, no, 0, 10]
        - [knowledge, standard, clear, procedure, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 0, 43]
        - [knowledge, standard, clear, procedure, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 45]
        - [knowledge, standard, clear, procedure, concurrent, normal, normal, yes, no, no, no, no, no, 0, 34]
        - [knowledge, standard, clear, procedure, concurrent, normal, normal, no, no, no, no, yes, no, 0, 77]
        - [knowledge, standard, clear, procedure, concurrent, normal, normal, no, no, no, no, no, yes, 1, 27]
        - [knowledge, standard, clear, procedure, concurrent, normal, normal, no, no, no, no, no, no, 0, 191]
        - [knowledge, standard, clear, procedure, concurrent, normal, unspecified, no, no, no, no, yes, no, 2, 26]
        - [knowledge, standard, clear, procedure, concurrent, tight, extensive_control_room, no, no, no, no, no, no, 0, 62]
        - [knowledge, standard, clear, procedure, concurrent, tight, normal, no, no, no, no, yes, no, 0, 14]
        - [knowledge, standard, clear, procedure, concurrent, tight, normal, no, no, no, no, no, no, 0, 28]
        - [knowledge, standard, clear, procedure, multiple_concurrent, normal, extensive_onsite, no, no, no, no, no, yes, 0, 14]
        - [knowledge, standard, clear, procedure, normal, ample, normal, no, no, no, no, no, no, 1, 177]
        - [knowledge, standard, clear, procedure, normal, normal, extensive_control_room, no, no, no, no, no, no, 0, 14]
        - [knowledge, standard, clear, procedure, normal, normal, normal, no, no, no, no, no, no, 0, 69]
        - [knowledge, standard, clear, procedure, normal, tight, extensive_control_room, no, no, no, no, no, no, 0, 13]
        - [knowledge, standard, competing_priorities, procedure, concurrent, ample, normal, no, no, no, no, yes, no, 1, 13]
        - [knowledge, standard, competing_priorities, procedure, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 0, 15]
        - [knowledge, standard, competing_priorities, procedure, concurrent, normal, normal, no, no, no, no, no, no, 0, 15]
        - [knowledge, standard, uncertain, procedure, concurrent, ample, normal, yes, no, no, no, no, no, 0, 6]
        - [knowledge, standard, uncertain, procedure, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 37]
        - [knowledge, standard, uncertain, procedure, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 28]
        - [knowledge, standard, uncertain, procedure, concurrent, normal, normal, no, no, no, no, no, no, 1, 12]
        - [knowledge, standard, uncertain, procedure, normal, ample, normal, yes, no, no, no, no, no, 0, 13]
        - [knowledge, standard, unspecified, procedure, normal, ample, normal, no, no, no, no, no, no, 0, 16]
        - [knowledge, unspecified, clear, procedure, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 14]
        - [knowledge, unspecified, clear, procedure, concurrent, normal, normal, no, no, no, no, no, no, 0, 29]
        - [knowledge, unspecified, clear, procedure, normal, ample, normal, no, no, no, no, no, no, 0, 13]
        - [knowledge, unspecified, uncertain, procedure, multiple_concurrent, tight, extensive_control_room, no, no, no, no, no, no, 0, 28]
        - [procedure, adaptation, clear, procedure, concurrent, ample, normal, no, no, no, no, no, no, 0, 4]
        - [procedure, adaptation, clear, procedure, concurrent, normal, extensive_control_room, no, no, no, no, yes, no, 0, 30]
        - [procedure, adaptation, clear, procedure, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 1, 28]
        - [procedure, adaptation, clear, procedure, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 41]
        - [procedure, adaptation, clear, procedure, concurrent, normal, normal, yes, no, no, no, no, no, 0, 14]
        - [procedure, adaptation, clear, procedure, concurrent, normal, normal, no, no, no, no, no, no, 0, 14]
        - [procedure, adaptation, clear, procedure, normal, ample, extensive_control_room, yes, no, no, no, no, no, 0, 9]
        - [procedure, adaptation, clear, procedure, normal, ample, normal, yes, no, no, no, no, no, 0, 27]
        - [procedure, adaptation, clear, procedure, normal, ample, normal, no, no, no, no, no, no, 0, 38]
        - [procedure, adaptation, competing_priorities, procedure, concurrent, ample, normal, no, no, no, no, no, no, 0, 26]
        - [procedure, adaptation, competing_priorities, procedure, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 28]
        - [procedure, adaptation, competing_priorities, procedure, concurrent, normal, normal, no, no, no, no, no, no, 2, 56]
        - [procedure, adaptation, competing_priorities, procedure, multiple_concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 25]
        - [procedure, adaptation, competing_priorities, procedure, multiple_concurrent, normal, normal, no, no, no, no, no, no, 0, 31]
        - [procedure, adaptation, competing_priorities, procedure, multiple_concurrent, tight, extensive_control_room, yes, no, no, no, no, no, 0, 15]
        - [procedure, adaptation, competing_priorities, unspecified, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 25]
        - [procedure, adaptation, uncertain, knowledge, multiple_concurrent, tight, extensive_control_room, yes, no, no, no, no, no, 0, 15]
        - [procedure, adaptation, uncertain, procedure, concurrent, ample, normal, no, no, no, no, no, no, 2, 15]
        - [procedure, adaptation, uncertain, procedure, concurrent, normal, normal, no, no, no, no, no, no, 0, 28]
        - [procedure, adaptation, uncertain, procedure, multiple_concurrent, tight, extensive_control_room, yes, no, no, no, no, no, 0, 15]
        - [procedure, adaptation, unspecified, procedure, concurrent, normal, normal, no, no, no, no, no, no, 0, 16]
        - [procedure, adaptation, unspecified, procedure, concurrent, tight, normal, no, no, no, no, yes, no, 0, 30]
        - [procedure, adaptation, unspecified, procedure, normal, ample, normal, yes, no, no, no, no, no, 0, 16]
        - [procedure, standard, clear, procedure, concurrent, ample, extensive_control_room, no, no, no, no, yes, no, 0, 59]
        - [procedure, standard, clear, procedure, concurrent, ample, normal, no, no, no, no, no, no, 1, 207]
        - [procedure, standard, clear, procedure, concurrent, normal, extensive_control_room, no, no, no, no, yes, no, 0, 59]
        - [procedure, standard, clear, procedure, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 182]
        - [procedure, standard, clear, procedure, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 75]
        - [procedure, standard, clear, procedure, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 3, 98]
        - [procedure, standard, clear, procedure, concurrent, normal, extensive_onsite, no, no, no, no, no, yes, 0, 24]
        - [procedure, standard, clear, procedure, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 189]
        - [procedure, standard, clear, procedure, concurrent, normal, normal, yes, no, no, no, no, no, 0, 26]
        - [procedure, standard, clear, procedure, concurrent, normal, normal, no, no, yes, no, no, no, 0, 14]
        - [procedure, standard, clear, procedure, concurrent, normal, normal, no, no, no, no, yes, no, 0, 119]
        - [procedure, standard, clear, procedure, concurrent, normal, normal, no, no, no, no, no, yes, 0, 21]
        - [procedure, standard, clear, procedure, concurrent, normal, normal, no, no, no, no, no, no, 5, 577]
        - [procedure, standard, clear, procedure, concurrent, tight, normal, no, no, no, no, yes, no, 0, 7]
        - [procedure, standard, clear, procedure, concurrent, tight, normal, no, no, no, no, no, no, 0, 41]
        - [procedure, standard, clear, procedure, concurrent, unspecified, normal, no, no, no, no, no, no, 0, 14]
        - [procedure, standard, clear, procedure, multiple_concurrent, ample, normal, no, no, no, no, no, no, 0, 15]
        - [procedure, standard, clear, procedure, multiple_concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 45]
        - [procedure, standard, clear, procedure, multiple_concurrent, normal, normal, no, no, no, no, no, yes, 0, 26]
        - [procedure, standard, clear, procedure, multiple_concurrent, normal, normal, no, no, no, no, no, no, 1, 48]
        - [procedure, standard, clear, procedure, multiple_concurrent, tight, extensive_onsite, no, no, no, no, no, yes, 0, 26]
        - [procedure, standard, clear, procedure, normal, ample, normal, no, no, no, no, no, no, 1, 252]
        - [procedure, standard, clear, procedure, normal, normal, extensive_onsite, yes, no, no, no, no, no, 0, 12]
        - [procedure, standard, clear, procedure, normal, normal, extensive_onsite, no, no, no, no, no, no, 0, 15]
        - [procedure, standard, clear, procedure, normal, normal, normal, no, yes, no, no, no, no, 0, 2]
        - [procedure, standard, clear, procedure, normal, normal, normal, no, no, no, no, no, no, 1, 303]
        - [procedure, standard, clear, procedure, normal, tight, normal, no, no, no, no, no, no, 0, 42]
        - [procedure, standard, clear, procedure, unspecified, unspecified, unspecified, no, no, no, no, no, no, 0, 16]
        - [procedure, standard, clear, skill, concurrent, normal, normal, no, no, no, no, yes, no, 1, 13]
        - [procedure, standard, clear, unspecified, concurrent, ample, normal, no, no, no, no, no, no, 0, 10]
        - [procedure, standard, clear, unspecified, concurrent, normal, normal, no, no, no, no, no, no, 0, 14]
        - [procedure, standard, clear, unspecified, concurrent, tight, normal, no, no, no, no, yes, no, 0, 29]
        - [procedure, standard, clear, unspecified, normal, ample, normal, no, no, no, no, no, no, 0, 53]
        - [procedure, standard, competing_priorities, procedure, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 26]
        - [procedure, standard, competing_priorities, procedure, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 0, 14]
        - [procedure, standard, competing_priorities, procedure, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 26]
        - [procedure, standard, competing_priorities, procedure, concurrent, tight, normal, no, no, no, no, no, no, 0, 7]
        - [procedure, standard, competing_priorities, procedure, multiple_concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 198]
        - [procedure, standard, competing_priorities, procedure, multiple_concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 16]
        - [procedure, standard, competing_priorities, procedure, multiple_concurrent, normal, normal, no, no, no, no, no, no, 3, 100]
        - [procedure, standard, competing_priorities, procedure, multiple_concurrent, tight, extensive_control_room, no, no, no, no, no, no, 0, 33]
        - [procedure, standard, uncertain, knowledge, normal, ample, normal, yes, no, no, no, no, no, 0, 2]
        - [procedure, standard, uncertain, procedure, concurrent, normal, extensive_onsite, no, no, no, no, no, yes, 0, 14]
        - [procedure, standard, uncertain, procedure, normal, ample, normal, yes, no, no, no, no, no, 0, 13]
        - [procedure, standard, uncertain, procedure, normal, ample, normal, no, no, no, no, no, no, 0, 12]
        - [procedure, standard, unspecified, procedure, concurrent, ample, extensive_onsite, no, no, no, no, no, no, 0, 12]
        - [procedure, standard, unspecified, procedure, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 27]
        - [procedure, standard, unspecified, procedure, concurrent, normal, normal, no, no, no, no, yes, no, 0, 28]
        - [procedure, standard, unspecified, procedure, concurrent, normal, normal, no, no, no, no, no, yes, 0, 10]
        - [procedure, standard, unspecified, procedure, concurrent, normal, normal, no, no, no, no, no, no, 0, 9]
        - [procedure, standard, unspecified, procedure, normal, ample, normal, no, no, no, no, no, no, 0, 12]
        - [procedure, standard, unspecified, procedure, normal, normal, normal, no, no, no, no, no, no, 0, 28]
        - [procedure, unspecified, clear, procedure, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 28]
        - [procedure, unspecified, clear, procedure, concurrent, normal, normal, no, no, no, no, no, no, 0, 12]
        - [procedure, unspecified, clear, procedure, normal, normal, normal, no, no, no, no, no, no, 0, 24]
        - [procedure, unspecified, clear, unspecified, normal, normal, normal, no, no, no, no, no, no, 0, 12]
        - [procedure, unspecified, unspecified, unspecified, concurrent, normal, normal, no, no, no, no, no, no, 0, 14]
        - [skill, standard, clear, procedure, concurrent, normal, extensive_control_room, yes, no, no, no, no, no, 0, 14]
        - [skill, standard, clear, procedure, multiple_concurrent, normal, normal, no, no, no, no, no, no, 0, 4]
        - [skill, standard, clear, procedure, multiple_concurrent, tight, normal, no, no, no, no, no, no, 0, 14]
        - [skill, standard, clear, procedure, normal, ample, normal, no, no, no, no, no, no, 0, 27]
        - [skill, standard, clear, skill, concurrent, normal, normal, no, no, no, no, no, no, 0, 14]
        - [skill, standard, clear, skill, concurrent, tight, normal, no, no, no, no, no, no, 0, 14]
        - [skill, standard, unspecified, procedure, concurrent, normal, normal, no, no, no, no, no, no, 0, 14]
    source: >-
      US Nuclear Regulatory Commission, SACADA public release of April 2019: licensed crews in training simulators
