format: 1
study: A synthetic pressurised water reactor
text: >-
  Twelve human failure events after a loss of feedwater, a tube rupture, a small leak and a loss of power.
source: Synthetic
limits:
  - >-
    The plant is made up, and so are its scenarios, answers, justifications, times, crews, places, recovery
    factors, levels of dependence and plain HEPs. They show how a study is written, and hold for no real plant.
  - Every other number comes from the bundled IDHEAS and SPAR-H models, whose own limits apply.
minimum_joint_hep: 1e-5
shared: [fitness]

tasks:
  # Loss of feedwater
  notice_low_level:
    text: Attend to the alarm for a low steam generator level.
    model: idheas-key-alarm-missed
    answers:
      distraction: {state: high, justification: The trip raises about forty alarms in the first minute.}
      hsi: {state: nominal, justification: The alarm has a red window and a tone of its own.}
      perceived_urgency: {state: high, justification: Crews drill this alarm twice a year.}
  start_auxiliary_pump:
    text: Start the auxiliary feedwater pump by hand.
    model: idheas-simple-execution
    answers:
      hsi: {state: nominal_or_good, justification: One labelled switch on the main board.}
      workload: {state: high, justification: The operator also works through the steps after the trip.}
      recovery: {state: no, justification: The next check of the flow comes too late.}
  restore_main_feed:
    text: Reset the isolation and start a main feedwater pump.
    model: spar-h-action
    answers:
      stress: {state: high, justification: The heat sink is being lost.}
      complexity: {state: moderate, justification: Three interlocks must be reset in order.}
      procedures: {state: poor, justification: The steps are spread over two attachments.}
  read_level:
    text: Read the wide-range level against the criterion for feed and bleed.
    model: idheas-data-misperceived
    answers:
      hsi: {state: good, justification: The criterion is marked on the scale.}
      workload: {state: high, justification: The crew is also trying to restore feedwater.}
      training: {state: good, justification: The scenario is in the yearly programme.}
      recovery: {state: yes, justification: The shift engineer watches the same level.}
  decide_to_bleed:
    text: Decide to open the relief valves.
    model: idheas-eca-decision
    answers:
      c25:
        state: {yes: 0.3}
        justification: Bleeding contaminates the containment. Three crews in ten said that they would hesitate.
    non_recovery: {median: 0.1, error_factor: 3, family: lognormal}
    justification: The shift engineer reviews the decision from a separate procedure.
  open_relief_valves:
    text: Start the injection and open both relief valves.
    model: idheas-eca-action
    answers:
      c31: {state: yes, justification: The procedure has fourteen plain steps.}
  bleed_in_time:
    text: Feed and bleed before the steam generators are dry.
    time:
      unit: minutes
      available: 45
      required: {cue: 10, diagnose: {median: 8, error_factor: 2}, act: {mean: 12, sd: 3}}
    justification: The window is from a thermal-hydraulic run, and the steps from simulator timings.

  # Tube rupture
  identify_rupture:
    text: Work out which steam generator is ruptured.
    model: spar-h-diagnosis
    answers:
      stress: {state: high, justification: Radiation alarms and a safety injection.}
      experience: {state: high, justification: Every crew runs this scenario each year.}
      ergonomics: {state: good, justification: Each steam line has its own monitor.}
  close_steam_valves:
    text: Close the steam and feed valves of that generator.
    model: spar-h-action
    answers:
      stress: {state: high, justification: Radiation alarms and a safety injection.}
    recovery: 0.5
    justification: The procedure checks the isolation again before the cooldown.
  cool_down:
    text: Cool down and lower the pressure to that of the ruptured generator.
    model: idheas-eca-action
    answers:
      c34: {state: yes, justification: The cooling rate is held by hand.}
      pg2: {state: yes, justification: The procedure asks for the highest rate that is safe.}
  cool_in_time:
    text: End the leak before the generator overfills.
    time:
      unit: minutes
      available: {median: 70, error_factor: 1.3}
      required: {isolate: {p05: 8, p95: 20}, cool: {median: 18, error_factor: 1.6}}
    justification: The window depends on the size of the break.
  refill_tank:
    text: Line up water to the injection tank.
    model: spar-h-action
    answers:
      available_time: {state: extra, justification: The tank lasts for ten hours.}
      experience: {state: low, justification: The line-up is only talked through in training.}
      ergonomics: {state: poor, justification: Two valves have no position indicator.}

  # Small leak
  trip_pumps:
    text: Trip the reactor coolant pumps on a low subcooling margin.
    model: idheas-implementation-delayed
    answers:
      reluctance_and_viable_alternative: {state: absent, justification: The trip does no harm.}
      margin_assessment: {state: incorrect, justification: Crews overrate the time that the seals allow.}
      additional_cues: {state: yes, justification: A vibration alarm follows.}
  notice_low_tank:
    text: Notice that the injection tank runs low.
    model: idheas-eca-detection
    answers:
      c1: {state: fewer_than_7_signals, justification: Few other alarms stand at that time.}
  switch_to_sump:
    text: Switch the pumps to the containment sump.
    model: idheas-eca-action
    answers:
      c37: {state: yes, justification: Six valves must move in a fixed order.}
  check_switchover:
    text: The shift engineer checks the line-up.
    hep: 0.05
    error_factor: 5
    family: lognormal
    depends_on: {task: switch_to_sump, level: low}
    justification: Another person, but in the same room and with the same indications.

  # Loss of power
  shed_loads:
    text: Shed the DC loads.
    model: idheas-eca-action
    answers:
      sf3: {state: trained_infrequent, justification: It is walked down every second year.}
      c31: {state: yes, justification: Eighteen breakers in two rooms.}
      env4: {state: yes, justification: Only emergency lights work.}
  connect_generator:
    text: Bring and connect the portable generator.
    model: idheas-eca-action
    answers:
      sf3: {state: unfamiliar_rare, justification: Most crews have never connected it.}
  generator_in_time:
    text: Charge the batteries before they are empty.
    time:
      unit: hours
      available: 8
      required: {declare: 1, transport: {median: 2, error_factor: 2}, connect: {mean: 1.5, sd: 0.3}}
    justification: The batteries last this long once their loads are shed.

  # Before any event
  leave_valve_shut:
    text: Leave the pump's discharge valve shut after its test.
    hep: 0.003
    error_factor: 3
    family: lognormal
    justification: The test procedure has a step for it, with a signature.
  miss_valve_on_round:
    text: Miss the shut valve on the next round.
    hep: 0.01
    error_factor: 5
    family: lognormal
    justification: The valve is on the round's list.

events:
  auxiliary_feed:
    text: The crew fails to start auxiliary feedwater.
    any: [notice_low_level, start_auxiliary_pump]
    basic_event: AFW-XHE-START
    at: 2
    crew: control room
    place: control room
    own_cue: yes
    cue: Low level alarm of the steam generators
    procedure: Reactor trip, step 6
    analyst: Analyst A (synthetic)
    reviewer: Reviewer B (synthetic)
  main_feed:
    text: The crew fails to restore main feedwater.
    any: [restore_main_feed]
    basic_event: MFW-XHE-RESTORE
    at: 8
    crew: control room
    place: turbine hall
    own_cue: no
    cue: No auxiliary feedwater flow
    procedure: Loss of heat sink, step 4
    analyst: Analyst A (synthetic)
    reviewer: Reviewer B (synthetic)
  feed_and_bleed:
    text: The crew fails to start feed and bleed.
    any: [read_level, decide_to_bleed, open_relief_valves, bleed_in_time]
    basic_event: HPI-XHE-BLEED
    at: 30
    crew: control room
    place: control room
    own_cue: yes
    cue: Wide-range level below its mark
    procedure: Loss of heat sink, steps 10 to 23
    analyst: Analyst A (synthetic)
    reviewer: Reviewer B (synthetic)
  isolate_rupture:
    text: The crew fails to isolate the ruptured steam generator.
    any: [identify_rupture, close_steam_valves]
    basic_event: MSS-XHE-ISOLATE
    at: 10
    crew: control room
    place: control room
    own_cue: yes
    cue: Radiation alarm on a steam line
    procedure: Tube rupture, steps 2 to 5
    analyst: Analyst A (synthetic)
  end_leak:
    text: The crew fails to end the leak through the rupture.
    any: [identify_rupture, cool_down, cool_in_time]
    basic_event: RCS-XHE-COOLDOWN
    at: 25
    crew: control room
    place: control room
    own_cue: yes
    cue: Rising level in one steam generator
    procedure: Tube rupture, steps 6 to 19
    analyst: Analyst A (synthetic)
  refill:
    text: The crew fails to refill the injection tank.
    any: [refill_tank]
    basic_event: HPI-XHE-REFILL
    at: 300
    crew: field
    place: yard
    own_cue: yes
    cue: Tank level below one half
    procedure: Loss of recirculation, step 8
    analyst: Analyst A (synthetic)
  pump_trip:
    text: The crew fails to trip the reactor coolant pumps.
    any: [trip_pumps]
    basic_event: RCS-XHE-TRIP
    at: 5
    crew: control room
    place: control room
    own_cue: yes
    cue: Low subcooling margin
    procedure: Loss of coolant, foldout page
    analyst: Analyst A (synthetic)
  recirculation:
    text: The crew fails to switch to sump recirculation.
    any: [notice_low_tank, {all: [switch_to_sump, check_switchover]}]
    basic_event: HPR-XHE-SUMP
    at: 240
    crew: control room
    place: control room
    own_cue: yes
    cue: Low level alarm of the injection tank
    procedure: Transfer to recirculation
    analyst: Analyst A (synthetic)
  load_shed:
    text: The crew fails to shed the DC loads.
    any: [shed_loads]
    cue: No AC power for 30 minutes
    procedure: Loss of all AC power, step 14
    analyst: Analyst A (synthetic)
  portable_generator:
    text: The crew fails to connect the portable generator.
    any: [connect_generator, generator_in_time]
    cue: An extended loss of AC power is declared
    procedure: Portable equipment, guide 4
    analyst: Analyst A (synthetic)
  valve_left_shut:
    text: An auxiliary feedwater valve is left shut after a test.
    all: [leave_valve_shut, miss_valve_on_round]
    basic_event: AFW-XHE-VALVE
    kind: pre-initiator
    floor: 1e-4
    procedure: Quarterly pump test
    analyst: Analyst A (synthetic)
  no_charging:
    text: The batteries run empty, since either action for them fails.
    any: [load_shed, portable_generator]
    basic_event: DCP-XHE-CHARGE
    at: 30
    crew: field
    place: yard
    own_cue: yes
    analyst: Analyst A (synthetic)

combinations:
  no_heat_sink:
    text: No feedwater is restored, and feed and bleed fails.
    events: [auxiliary_feed, main_feed, feed_and_bleed]
    levels:
      - {same_crew: yes, close_in_time: yes, same_place: no}
      - {same_crew: yes, close_in_time: no, same_place: yes, extra_cues: yes}
    justification: One crew does all three. Main feedwater is reset locally, and the low level is a new cue.
  leak_and_refill:
    text: The leak goes on, and the tank is not refilled.
    events: [end_leak, refill]
    levels: [low]
    justification: Hours lie between them, and the support centre is staffed by then.
  valve_and_bleed:
    text: The valve is left shut, and feed and bleed fails.
    events: [valve_left_shut, feed_and_bleed]
    levels: [zero]
    justification: Other people, weeks apart.
