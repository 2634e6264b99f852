format: 1
title: "SACADA: detecting an alarm"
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
  alarm_status_tile: {role: pif, text: "Is the cue an alarm or a status tile?", states: [alarm, status]}
  detection_mode:
    role: pif
    text: How does the crew come to notice the cue?
    states: [awareness, procedure_check, self_revealing]
  alarm_board_status: {role: pif, text: "How busy is the alarm board?", states: [busy, dark, overloaded]}
  expectation:
    role: pif
    text: Does the crew expect the alarm?
    states: [expected, not_applicable, unexpected, unspecified]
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
      digest: "3032182b3c2f9a7d"
      columns: [alarm_status_tile, detection_mode, alarm_board_status, expectation, workload, time_criticality, extent_of_communication, non_standard, noisy_background, coordination, communicator_unavailable, multiple_demand, memory_demand]
      rows:
        - [alarm, awareness, busy, unexpected, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 3, 29]
        - [alarm, awareness, busy, unexpected, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 29]
        - [alarm, awareness, overloaded, unexpected, concurrent, normal, extensive_control_room, no, no, no, no, no, yes, 0, 14]
        - [alarm, awareness, overloaded, unexpected, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 5, 26]
        - [alarm, awareness, overloaded, unexpected, concurrent, normal, unspecified, no, no, no, no, yes, no, 1, 26]
        - [alarm, awareness, overloaded, unexpected, multiple_concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 15]
        - [alarm, awareness, overloaded, unspecified, normal, ample, normal, no, no, no, no, no, no, 0, 3]
        - [alarm, procedure_check, busy, expected, concurrent, normal, normal, no, no, no, no, no, no, 0, 9]
        - [alarm, procedure_check, busy, unexpected, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 27]
        - [alarm, self_revealing, busy, expected, concurrent, ample, normal, no, no, no, no, no, no, 0, 12]
        - [alarm, self_revealing, busy, expected, normal, ample, normal, no, no, no, no, no, no, 0, 15]
        - [alarm, self_revealing, busy, unexpected, concurrent, ample, extensive_onsite, no, no, no, no, yes, no, 0, 28]
        - [alarm, self_revealing, busy, unexpected, concurrent, ample, normal, no, no, no, no, no, no, 1, 56]
        - [alarm, self_revealing, busy, unexpected, concurrent, normal, extensive_control_room, no, no, no, no, yes, no, 0, 44]
        - [alarm, self_revealing, busy, unexpected, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 58]
        - [alarm, self_revealing, busy, unexpected, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 112]
        - [alarm, self_revealing, busy, unexpected, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 0, 14]
        - [alarm, self_revealing, busy, unexpected, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 52]
        - [alarm, self_revealing, busy, unexpected, concurrent, normal, normal, yes, no, no, no, no, no, 0, 72]
        - [alarm, self_revealing, busy, unexpected, concurrent, normal, normal, no, no, no, no, yes, no, 0, 74]
        - [alarm, self_revealing, busy, unexpected, concurrent, normal, normal, no, no, no, no, no, yes, 0, 26]
        - [alarm, self_revealing, busy, unexpected, concurrent, normal, normal, no, no, no, no, no, no, 1, 103]
        - [alarm, self_revealing, busy, unexpected, concurrent, tight, extensive_control_room, no, no, no, no, yes, no, 0, 14]
        - [alarm, self_revealing, busy, unexpected, concurrent, tight, extensive_onsite, yes, no, no, no, no, no, 0, 44]
        - [alarm, self_revealing, busy, unexpected, normal, ample, normal, no, no, no, no, no, no, 0, 12]
        - [alarm, self_revealing, busy, unexpected, normal, normal, normal, yes, no, no, no, no, no, 0, 12]
        - [alarm, self_revealing, busy, unspecified, normal, ample, normal, yes, no, no, no, no, no, 0, 30]
        - [alarm, self_revealing, busy, unspecified, normal, normal, normal, no, no, no, no, no, no, 0, 42]
        - [alarm, self_revealing, dark, expected, normal, ample, normal, no, no, no, no, no, no, 0, 2]
        - [alarm, self_revealing, dark, not_applicable, concurrent, normal, normal, no, no, no, no, yes, no, 0, 16]
        - [alarm, self_revealing, dark, not_applicable, normal, ample, normal, no, no, no, no, no, no, 0, 16]
        - [alarm, self_revealing, dark, unexpected, concurrent, ample, normal, no, no, no, no, yes, no, 0, 13]
        - [alarm, self_revealing, dark, unexpected, concurrent, ample, normal, no, no, no, no, no, no, 0, 29]
        - [alarm, self_revealing, dark, unexpected, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 1, 26]
        - [alarm, self_revealing, dark, unexpected, concurrent, normal, normal, no, no, no, no, no, yes, 0, 39]
        - [alarm, self_revealing, dark, unexpected, concurrent, normal, normal, no, no, no, no, no, no, 0, 22]
        - [alarm, self_revealing, dark, unexpected, normal, ample, extensive_control_room, yes, no, no, no, no, no, 0, 9]
        - [alarm, self_revealing, dark, unexpected, normal, ample, extensive_onsite, no, no, no, no, no, no, 0, 23]
        - [alarm, self_revealing, dark, unexpected, normal, ample, normal, yes, no, no, no, no, no, 0, 43]
        - [alarm, self_revealing, dark, unexpected, normal, ample, normal, no, no, no, no, no, no, 1, 252]
        - [alarm, self_revealing, dark, unexpected, normal, ample, unspecified, no, no, no, no, no, no, 0, 28]
        - [alarm, self_revealing, dark, unexpected, normal, normal, normal, no, no, no, no, no, no, 0, 146]
        - [alarm, self_revealing, dark, unexpected, normal, tight, extensive_onsite, yes, no, no, no, no, no, 0, 42]
        - [alarm, self_revealing, dark, unexpected, normal, tight, normal, no, no, no, no, no, no, 0, 14]
        - [alarm, self_revealing, dark, unexpected, normal, unspecified, unspecified, no, no, no, no, no, no, 0, 3]
        - [alarm, self_revealing, dark, unexpected, unspecified, unspecified, unspecified, no, no, no, no, no, no, 0, 14]
        - [alarm, self_revealing, dark, unspecified, concurrent, ample, normal, no, no, no, no, no, no, 0, 16]
        - [alarm, self_revealing, dark, unspecified, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 27]
        - [alarm, self_revealing, dark, unspecified, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 9]
        - [alarm, self_revealing, dark, unspecified, concurrent, normal, normal, no, no, no, no, yes, no, 0, 28]
        - [alarm, self_revealing, dark, unspecified, concurrent, tight, normal, no, no, no, no, yes, no, 0, 14]
        - [alarm, self_revealing, dark, unspecified, normal, ample, normal, no, no, no, no, no, no, 0, 95]
        - [alarm, self_revealing, overloaded, unexpected, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 26]
        - [alarm, self_revealing, overloaded, unexpected, concurrent, normal, normal, no, no, no, no, no, no, 0, 31]
        - [status, awareness, busy, expected, concurrent, normal, normal, no, no, no, no, no, no, 0, 10]
        - [status, awareness, busy, unexpected, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 25]
        - [status, procedure_check, overloaded, unexpected, multiple_concurrent, tight, extensive_onsite, no, no, no, no, no, yes, 0, 14]
        - [status, self_revealing, busy, unexpected, concurrent, normal, normal, no, no, no, no, no, no, 0, 16]
        - [status, self_revealing, busy, unexpected, concurrent, tight, extensive_onsite, no, no, no, no, no, yes, 0, 26]
        - [status, self_revealing, dark, unexpected, concurrent, normal, normal, no, no, no, no, no, no, 0, 13]
        - [status, self_revealing, dark, unexpected, normal, ample, normal, no, no, no, no, no, no, 0, 14]
    source: >-
      US Nuclear Regulatory Commission, SACADA public release of April 2019: licensed crews in training simulators
