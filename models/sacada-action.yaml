format: 1
title: "SACADA: carrying out an action"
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
  action_type: {role: pif, text: "What kind of action is it?", states: [discrete, maintaining, ordered, unspecified]}
  action_location: {role: pif, text: "Where is the action taken?", states: [back_panel, main_board]}
  action_guidance: {role: pif, text: "What guides the action?", states: [procedure, skill_of_craft, star_faulted]}
  action_recoverability:
    role: pif
    text: How easily can an error be put right?
    states: [easy, effortful, unrecoverable, unspecified]
  unintuitive_plant_response: {role: pif, text: "Does the plant respond in an unintuitive way?", states: [yes, no]}
  unintuitive_controls: {role: pif, text: "Are the controls unintuitive?", states: [yes, no]}
  additional_mental_effort_required: {role: pif, text: "Does the action take extra mental effort?", states: [yes, no]}
  inadequate_feedback: {role: pif, text: "Is the feedback inadequate?", states: [yes, no]}
  similar_controls: {role: pif, text: "Are there similar controls to confuse it with?", states: [yes, no]}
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
      digest: edc2ba184de34d14
      columns: [action_type, action_location, action_guidance, action_recoverability, unintuitive_plant_response, unintuitive_controls, additional_mental_effort_required, inadequate_feedback, similar_controls, workload, time_criticality, extent_of_communication, non_standard, noisy_background, coordination, communicator_unavailable, multiple_demand, memory_demand]
      rows:
        - [discrete, back_panel, procedure, easy, no, no, no, no, no, concurrent, ample, normal, no, no, no, no, no, no, 0, 15]
        - [discrete, back_panel, procedure, easy, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, yes, 1, 13]
        - [discrete, back_panel, procedure, easy, no, no, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 14]
        - [discrete, main_board, procedure, easy, yes, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 0, 15]
        - [discrete, main_board, procedure, easy, no, yes, no, no, no, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 28]
        - [discrete, main_board, procedure, easy, no, no, yes, no, no, concurrent, tight, normal, no, no, no, no, yes, no, 1, 7]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, concurrent, ample, normal, no, no, no, yes, no, no, 0, 25]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, concurrent, ample, normal, no, no, no, no, no, no, 2, 57]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 72]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 14]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, yes, 0, 10]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 54]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, normal, yes, no, no, no, no, no, 0, 9]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 44]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 1, 211]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, unspecified, no, no, no, no, yes, no, 1, 13]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, concurrent, tight, normal, no, no, no, no, no, no, 0, 56]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, concurrent, unspecified, normal, no, no, no, no, no, no, 0, 14]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, multiple_concurrent, normal, extensive_control_room, no, no, no, no, no, no, 2, 18]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, multiple_concurrent, normal, extensive_onsite, no, no, no, no, no, no, 2, 50]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, multiple_concurrent, normal, normal, no, no, no, no, no, yes, 0, 12]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, multiple_concurrent, normal, normal, no, no, no, no, no, no, 1, 132]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, multiple_concurrent, tight, extensive_control_room, no, no, no, no, no, no, 0, 70]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, multiple_concurrent, tight, extensive_onsite, no, no, no, no, no, yes, 0, 12]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, normal, ample, extensive_control_room, yes, no, no, no, no, no, 0, 10]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, normal, ample, normal, yes, no, no, no, no, no, 0, 30]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 116]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, normal, normal, extensive_control_room, no, no, no, no, no, no, 0, 13]
        - [discrete, main_board, procedure, easy, no, no, no, no, no, normal, normal, normal, no, no, no, no, no, no, 1, 141]
        - [discrete, main_board, procedure, effortful, no, no, yes, no, no, concurrent, normal, normal, yes, no, no, no, no, no, 0, 14]
        - [discrete, main_board, procedure, effortful, no, no, no, no, no, concurrent, ample, extensive_control_room, no, no, no, no, yes, no, 0, 45]
        - [discrete, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 36]
        - [discrete, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 28]
        - [discrete, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 13]
        - [discrete, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 65]
        - [discrete, main_board, procedure, effortful, no, no, no, no, no, multiple_concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 25]
        - [discrete, main_board, procedure, effortful, no, no, no, no, no, multiple_concurrent, tight, extensive_control_room, yes, no, no, no, no, no, 0, 15]
        - [discrete, main_board, procedure, effortful, no, no, no, no, no, multiple_concurrent, tight, extensive_control_room, no, no, no, no, no, no, 0, 39]
        - [discrete, main_board, procedure, effortful, no, no, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 26]
        - [discrete, main_board, procedure, unrecoverable, no, no, yes, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 14]
        - [discrete, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 14]
        - [discrete, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 1, 25]
        - [discrete, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 55]
        - [discrete, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, normal, yes, no, no, no, no, no, 5, 27]
        - [discrete, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 1, 32]
        - [discrete, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 28]
        - [discrete, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, tight, extensive_onsite, yes, no, no, no, no, no, 0, 16]
        - [discrete, main_board, procedure, unrecoverable, no, no, no, no, no, multiple_concurrent, normal, extensive_onsite, no, no, no, no, no, no, 1, 36]
        - [discrete, main_board, procedure, unrecoverable, no, no, no, no, no, multiple_concurrent, tight, extensive_control_room, no, no, no, no, no, no, 0, 26]
        - [discrete, main_board, procedure, unrecoverable, no, no, no, no, no, multiple_concurrent, tight, normal, no, no, no, no, no, no, 0, 28]
        - [discrete, main_board, procedure, unrecoverable, no, no, no, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 26]
        - [discrete, main_board, procedure, unspecified, no, no, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 13]
        - [discrete, main_board, skill_of_craft, easy, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 14]
        - [discrete, main_board, skill_of_craft, easy, no, no, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 30]
        - [discrete, main_board, skill_of_craft, easy, no, no, no, no, no, unspecified, unspecified, unspecified, no, no, no, no, no, no, 0, 14]
        - [discrete, main_board, skill_of_craft, unrecoverable, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 29]
        - [discrete, main_board, skill_of_craft, unspecified, yes, no, no, no, no, unspecified, unspecified, unspecified, no, no, no, no, no, no, 0, 2]
        - [discrete, main_board, star_faulted, easy, no, no, yes, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 1, 12]
        - [discrete, main_board, star_faulted, easy, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 13]
        - [discrete, main_board, star_faulted, easy, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 31]
        - [discrete, main_board, star_faulted, easy, no, no, no, no, no, multiple_concurrent, tight, extensive_onsite, no, no, no, no, no, yes, 0, 25]
        - [discrete, main_board, star_faulted, effortful, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 1, 33]
        - [discrete, main_board, star_faulted, unrecoverable, no, no, yes, no, no, concurrent, normal, normal, yes, no, no, no, no, no, 0, 13]
        - [discrete, main_board, star_faulted, unrecoverable, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 14]
        - [maintaining, main_board, procedure, easy, no, no, no, no, no, concurrent, ample, normal, no, no, no, no, no, no, 0, 15]
        - [maintaining, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 1, 40]
        - [maintaining, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, normal, yes, no, no, no, no, no, 0, 14]
        - [maintaining, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 49]
        - [maintaining, main_board, procedure, easy, no, no, no, no, no, multiple_concurrent, normal, normal, no, no, no, no, no, yes, 0, 12]
        - [maintaining, main_board, procedure, easy, no, no, no, no, no, multiple_concurrent, normal, normal, no, no, no, no, no, no, 0, 27]
        - [maintaining, main_board, procedure, easy, no, no, no, no, no, normal, ample, normal, yes, no, no, no, no, no, 0, 39]
        - [maintaining, main_board, procedure, easy, no, no, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 57]
        - [maintaining, main_board, procedure, easy, no, no, no, no, no, normal, normal, normal, no, no, no, no, no, no, 1, 23]
        - [maintaining, main_board, procedure, effortful, no, no, yes, no, no, concurrent, tight, normal, yes, no, no, no, no, no, 1, 32]
        - [maintaining, main_board, procedure, effortful, no, no, no, no, no, concurrent, ample, normal, no, no, no, no, no, no, 0, 27]
        - [maintaining, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, yes, no, 0, 14]
        - [maintaining, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 55]
        - [maintaining, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 0, 16]
        - [maintaining, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 26]
        - [maintaining, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 26]
        - [maintaining, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 14]
        - [maintaining, main_board, procedure, effortful, no, no, no, no, no, multiple_concurrent, normal, extensive_control_room, no, no, no, no, no, no, 2, 30]
        - [maintaining, main_board, procedure, effortful, no, no, no, no, no, normal, ample, normal, no, no, no, no, no, yes, 1, 30]
        - [maintaining, main_board, procedure, effortful, no, no, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 14]
        - [maintaining, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, yes, no, 0, 14]
        - [maintaining, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 67]
        - [maintaining, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, normal, yes, no, no, no, no, no, 4, 12]
        - [maintaining, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 14]
        - [maintaining, main_board, procedure, unrecoverable, no, no, no, no, no, multiple_concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 30]
        - [maintaining, main_board, procedure, unrecoverable, no, no, no, no, no, multiple_concurrent, normal, normal, no, no, no, no, no, yes, 0, 26]
        - [maintaining, main_board, skill_of_craft, effortful, no, no, yes, no, no, concurrent, tight, extensive_onsite, no, no, no, no, yes, no, 1, 32]
        - [maintaining, main_board, skill_of_craft, effortful, no, no, no, yes, no, multiple_concurrent, normal, normal, no, no, no, no, yes, no, 1, 12]
        - [maintaining, main_board, skill_of_craft, unrecoverable, no, no, no, no, no, concurrent, tight, normal, no, no, no, no, no, no, 0, 26]
        - [ordered, back_panel, procedure, easy, no, no, yes, no, no, normal, normal, extensive_control_room, no, no, no, no, no, no, 3, 14]
        - [ordered, back_panel, procedure, effortful, no, no, no, no, no, concurrent, ample, normal, no, no, no, no, no, no, 1, 27]
        - [ordered, back_panel, procedure, effortful, no, no, no, no, no, multiple_concurrent, tight, extensive_control_room, yes, no, no, no, no, no, 0, 15]
        - [ordered, back_panel, procedure, effortful, no, no, no, no, no, normal, ample, normal, no, no, no, no, no, no, 0, 42]
        - [ordered, back_panel, procedure, effortful, no, no, no, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 7]
        - [ordered, main_board, procedure, easy, no, no, no, no, no, concurrent, ample, normal, no, no, no, no, no, no, 0, 91]
        - [ordered, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 65]
        - [ordered, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 9]
        - [ordered, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 2, 54]
        - [ordered, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 1, 67]
        - [ordered, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 73]
        - [ordered, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 24]
        - [ordered, main_board, procedure, easy, no, no, no, no, no, concurrent, tight, extensive_onsite, no, no, no, no, yes, no, 0, 32]
        - [ordered, main_board, procedure, easy, no, no, no, no, no, multiple_concurrent, normal, extensive_control_room, no, no, no, no, no, no, 1, 15]
        - [ordered, main_board, procedure, easy, no, no, no, no, no, normal, ample, normal, no, no, no, no, no, no, 1, 28]
        - [ordered, main_board, procedure, easy, no, no, no, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 62]
        - [ordered, main_board, procedure, effortful, yes, no, no, no, no, multiple_concurrent, tight, extensive_onsite, no, no, no, no, no, no, 0, 13]
        - [ordered, main_board, procedure, effortful, no, no, yes, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 14]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, concurrent, ample, normal, no, no, no, no, no, no, 0, 94]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, yes, no, 1, 57]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 57]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, yes, 0, 14]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 91]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 43]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 157]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, multiple_concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 15]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, multiple_concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 30]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, multiple_concurrent, normal, extensive_onsite, no, no, no, no, no, no, 3, 72]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, multiple_concurrent, tight, extensive_control_room, no, no, no, no, no, no, 0, 15]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, multiple_concurrent, tight, extensive_onsite, no, no, no, no, no, yes, 1, 24]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, multiple_concurrent, tight, normal, no, no, no, no, yes, no, 0, 14]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, multiple_concurrent, tight, normal, no, no, no, no, no, no, 0, 28]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, normal, ample, normal, no, no, no, no, no, no, 1, 103]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 24]
        - [ordered, main_board, procedure, effortful, no, no, no, no, no, normal, tight, normal, no, no, no, no, no, no, 0, 14]
        - [ordered, main_board, procedure, unrecoverable, no, no, yes, no, no, concurrent, tight, normal, no, no, no, no, no, yes, 0, 14]
        - [ordered, main_board, procedure, unrecoverable, no, no, yes, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 15]
        - [ordered, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 27]
        - [ordered, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 65]
        - [ordered, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, normal, yes, no, no, no, no, no, 0, 14]
        - [ordered, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 14]
        - [ordered, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 55]
        - [ordered, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, tight, extensive_onsite, yes, no, no, no, no, no, 1, 16]
        - [ordered, main_board, procedure, unrecoverable, no, no, no, no, no, multiple_concurrent, normal, extensive_control_room, no, no, no, no, no, no, 0, 33]
        - [ordered, main_board, procedure, unrecoverable, no, no, no, no, no, multiple_concurrent, normal, normal, no, no, no, no, no, no, 0, 17]
        - [ordered, main_board, procedure, unrecoverable, no, no, no, no, no, multiple_concurrent, normal, unspecified, no, no, no, no, no, no, 0, 4]
        - [ordered, main_board, procedure, unrecoverable, no, no, no, no, no, multiple_concurrent, tight, extensive_onsite, yes, no, no, no, no, no, 5, 16]
        - [ordered, main_board, procedure, unrecoverable, no, no, no, no, no, multiple_concurrent, tight, normal, no, no, no, no, no, no, 0, 14]
        - [ordered, main_board, procedure, unrecoverable, no, no, no, no, no, normal, normal, normal, no, no, no, no, no, no, 0, 26]
        - [ordered, main_board, skill_of_craft, effortful, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 26]
        - [ordered, main_board, star_faulted, unrecoverable, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 16]
        - [unspecified, main_board, procedure, easy, no, yes, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 1, 10]
        - [unspecified, main_board, procedure, easy, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 12]
        - [unspecified, main_board, procedure, easy, no, no, no, no, no, normal, ample, extensive_control_room, yes, no, no, no, no, no, 0, 11]
        - [unspecified, main_board, procedure, easy, no, no, no, no, no, normal, ample, extensive_control_room, no, no, no, no, no, no, 1, 42]
        - [unspecified, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, yes, no, 0, 29]
        - [unspecified, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, extensive_onsite, no, no, no, no, no, no, 0, 54]
        - [unspecified, main_board, procedure, effortful, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 42]
        - [unspecified, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, ample, normal, no, no, no, no, no, no, 0, 30]
        - [unspecified, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, extensive_control_room, no, no, no, no, yes, no, 1, 14]
        - [unspecified, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, extensive_onsite, yes, no, no, no, no, no, 0, 13]
        - [unspecified, main_board, procedure, unrecoverable, no, no, no, no, no, concurrent, normal, normal, no, no, no, no, no, no, 0, 14]
        - [unspecified, main_board, procedure, unrecoverable, no, no, no, no, no, multiple_concurrent, tight, extensive_onsite, no, no, no, no, no, yes, 0, 26]
        - [unspecified, main_board, procedure, unrecoverable, no, no, no, no, no, multiple_concurrent, tight, normal, no, no, no, no, no, no, 1, 11]
        - [unspecified, main_board, skill_of_craft, effortful, no, no, yes, no, no, concurrent, normal, normal, no, no, no, no, yes, no, 0, 26]
        - [unspecified, main_board, skill_of_craft, unrecoverable, no, no, no, no, no, normal, normal, normal, no, no, no, no, yes, no, 0, 13]
    source: >-
      US Nuclear Regulatory Commission, SACADA public release of April 2019: licensed crews in training simulators
