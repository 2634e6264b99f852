format: 1
title: "SACADA: detecting a change in an indicator"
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
  meter_type: {role: pif, text: "What kind of indicator shows the change?", states: [computer, lamp, meter, other]}
  detection_mode:
    role: pif
    text: How does the crew come to notice the cue?
    states: [awareness, knowledge_or_self_revealing, procedure_check, procedure_monitoring, unspecified]
  change_degree: {role: pif, text: "How distinct is the change?", states: [distinct, slight]}
  no_mimics: {role: pif, text: "Does the panel lack mimics?", states: [yes, no]}
  small_indication: {role: pif, text: "Is the indication small?", states: [yes, no]}
  similar_display: {role: pif, text: "Is there a similar display to confuse it with?", states: [yes, no]}
  workload:
    role: pif
    text: How many demands does the crew face at once?
    states: [concurrent, multiple_concurrent, normal]
  time_criticality: {role: pif, text: "How much time does the crew have?", states: [ample, normal, tight]}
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
      digest: "1af3afd51d491177"
      columns: [meter_type, detection_mode, change_degree, no_mimics, small_indication, similar_display, workload, time_criticality, extent_of_communication, non_standard, noisy_background, coordination, communicator_unavailable, multiple_demand, memory_demand]
      rows:
        - [computer, awareness, distinct, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, yes, no, 0, 14]
        - [computer, awareness, distinct, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 11]
        - [computer, awareness, distinct, no, no, no, concurrent, normal, extensive_onsite, no, no, yes, no, no, no, 1, 12]
        - [computer, awareness, distinct, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 41]
        - [computer, awareness, distinct, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 28]
        - [computer, awareness, distinct, no, no, no, concurrent, tight, extensive_control_room, no, no, no, no, no, no, 0, 31]
        - [computer, awareness, distinct, no, no, no, multiple_concurrent, tight, normal, no, no, no, no, no, no, 0, 14]
        - [computer, awareness, distinct, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 28]
        - [computer, awareness, slight, yes, no, no, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 12]
        - [computer, awareness, slight, yes, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 2]
        - [computer, awareness, slight, no, yes, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 15]
        - [computer, awareness, slight, no, yes, no, normal, tight, unspecified, no, no, no, no, no, no, 0, 15]
        - [computer, awareness, slight, no, no, yes, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 12]
        - [computer, awareness, slight, no, no, no, concurrent, ample, extensive_control_room, no, no, no, no, yes, no, 0, 45]
        - [computer, awareness, slight, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 14]
        - [computer, awareness, slight, no, no, no, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 14]
        - [computer, awareness, slight, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 31]
        - [computer, awareness, slight, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 1, 27]
        - [computer, awareness, slight, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 14]
        - [computer, awareness, slight, no, no, no, normal, ample, unspecified, no, no, no, no, no, no, 0, 28]
        - [computer, awareness, slight, no, no, no, normal, normal, normal, no, no, no, no, yes, no, 0, 13]
        - [computer, awareness, slight, no, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 26]
        - [computer, knowledge_or_self_revealing, distinct, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 37]
        - [computer, knowledge_or_self_revealing, distinct, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 45]
        - [computer, knowledge_or_self_revealing, distinct, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 29]
        - [computer, knowledge_or_self_revealing, slight, yes, no, no, concurrent, normal, normal, yes, no, no, no, no, no, 0, 12]
        - [computer, knowledge_or_self_revealing, slight, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 1, 19]
        - [computer, knowledge_or_self_revealing, slight, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 41]
        - [computer, knowledge_or_self_revealing, slight, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 9]
        - [computer, procedure_check, distinct, no, no, no, concurrent, ample, normal, no, no, no, no, no, no, 0, 12]
        - [computer, procedure_check, distinct, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 0, 28]
        - [computer, procedure_check, distinct, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 26]
        - [computer, procedure_check, distinct, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 29]
        - [computer, procedure_check, slight, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 45]
        - [computer, procedure_check, slight, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 12]
        - [computer, procedure_check, slight, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 135]
        - [computer, procedure_monitoring, distinct, yes, no, no, normal, ample, normal, yes, no, no, no, no, no, 0, 39]
        - [computer, procedure_monitoring, distinct, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 14]
        - [computer, procedure_monitoring, distinct, no, no, no, normal, ample, extensive_control_room, no, no, no, no, no, no, 0, 14]
        - [computer, procedure_monitoring, distinct, no, no, no, normal, normal, extensive_control_room, no, no, no, no, no, no, 0, 14]
        - [computer, unspecified, slight, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 12]
        - [lamp, awareness, distinct, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, yes, 0, 10]
        - [lamp, awareness, distinct, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 27]
        - [lamp, awareness, distinct, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 13]
        - [lamp, awareness, distinct, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 15]
        - [lamp, awareness, distinct, no, no, no, normal, tight, normal, no, no, no, no, no, no, 0, 30]
        - [lamp, awareness, slight, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 40]
        - [lamp, knowledge_or_self_revealing, distinct, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 16]
        - [lamp, knowledge_or_self_revealing, distinct, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 14]
        - [lamp, procedure_check, distinct, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 59]
        - [lamp, procedure_check, distinct, no, no, no, concurrent, tight, normal, no, no, no, no, no, no, 0, 28]
        - [lamp, procedure_check, distinct, no, no, no, multiple_concurrent, ample, normal, no, no, no, no, no, no, 0, 15]
        - [lamp, procedure_check, distinct, no, no, no, multiple_concurrent, normal, extensive_control_room, no, no, no, no, no, no, 1, 33]
        - [lamp, procedure_check, distinct, no, no, no, multiple_concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 50]
        - [lamp, procedure_check, distinct, no, no, no, multiple_concurrent, normal, normal, no, no, no, no, no, no, 0, 33]
        - [lamp, procedure_check, distinct, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 56]
        - [lamp, procedure_check, distinct, no, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 33]
        - [lamp, procedure_check, slight, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 1, 14]
        - [meter, awareness, distinct, no, yes, no, normal, tight, normal, no, no, no, no, no, no, 0, 42]
        - [meter, awareness, distinct, no, no, no, concurrent, ample, normal, no, no, no, no, no, no, 0, 16]
        - [meter, awareness, distinct, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 2, 41]
        - [meter, awareness, distinct, no, no, no, normal, ample, normal, no, no, no, no, no, no, 1, 37]
        - [meter, awareness, slight, no, no, no, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 14]
        - [meter, awareness, slight, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 16]
        - [meter, knowledge_or_self_revealing, distinct, yes, no, no, concurrent, normal, normal, no, no, no, no, no, no, 2, 30]
        - [meter, knowledge_or_self_revealing, distinct, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 1, 25]
        - [meter, knowledge_or_self_revealing, distinct, no, no, no, multiple_concurrent, tight, normal, no, no, no, no, no, no, 3, 14]
        - [meter, knowledge_or_self_revealing, distinct, no, no, no, normal, normal, normal, yes, no, no, no, no, no, 0, 12]
        - [meter, knowledge_or_self_revealing, slight, yes, no, no, concurrent, normal, normal, yes, no, no, no, no, no, 0, 9]
        - [meter, knowledge_or_self_revealing, slight, no, no, no, concurrent, ample, normal, no, yes, no, no, no, no, 0, 9]
        - [meter, knowledge_or_self_revealing, slight, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 11]
        - [meter, knowledge_or_self_revealing, slight, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 1, 37]
        - [meter, knowledge_or_self_revealing, slight, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 11]
        - [meter, procedure_check, distinct, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 11]
        - [meter, procedure_check, distinct, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 9]
        - [meter, procedure_check, distinct, no, no, no, multiple_concurrent, tight, normal, no, no, no, no, no, no, 1, 14]
        - [meter, procedure_check, distinct, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 12]
        - [meter, procedure_check, slight, yes, no, no, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 0, 14]
        - [meter, procedure_check, slight, no, no, no, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 14]
        - [meter, procedure_check, slight, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 11]
        - [meter, procedure_check, slight, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 9]
        - [meter, procedure_check, slight, no, no, no, multiple_concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 25]
        - [meter, procedure_check, slight, no, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 10]
        - [meter, procedure_monitoring, distinct, no, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 10]
        - [other, awareness, distinct, yes, no, no, concurrent, ample, normal, yes, no, no, no, no, no, 0, 6]
        - [other, awareness, slight, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 28]
        - [other, knowledge_or_self_revealing, distinct, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 10]
        - [other, knowledge_or_self_revealing, distinct, no, no, no, concurrent, normal, normal, yes, no, no, no, no, no, 0, 13]
        - [other, knowledge_or_self_revealing, distinct, no, no, no, normal, normal, normal, no, yes, no, no, no, no, 0, 2]
        - [other, knowledge_or_self_revealing, distinct, no, no, no, normal, normal, normal, no, no, no, no, yes, no, 0, 13]
        - [other, knowledge_or_self_revealing, slight, yes, no, no, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 14]
        - [other, procedure_check, distinct, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 55]
        - [other, procedure_check, distinct, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 10]
        - [other, procedure_check, slight, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 68]
        - [other, procedure_monitoring, distinct, no, no, no, normal, normal, extensive_onsite, no, no, no, no, no, no, 1, 11]
    source: >-
      US Nuclear Regulatory Commission, SACADA public release of April 2019: licensed crews in training simulators
