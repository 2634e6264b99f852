format: 1
title: Failure of action (IDHEAS-ECA)
text: >-
  The crew fails to carry out the action. An event fails if any mode of any critical task does, or if time runs out.
source: US NRC, NUREG-2256, as given in the catalogue of lyullee/human-reliability-toolkit
limits:
  - "The figures are second-hand: we have not read the NRC's report. They are not approved for licensing."
  - >-
    The NRC's FLEX study, as extracted in OpenPRA, is a second source for the lowest HEPs, for adding the weights, and
    for 13 of the catalogue's rows. The other figures have a single source.
  - The questions and labels are model-labelled paraphrases, not the NRC's definitions.
  - An unanswered attribute is taken as absent.
  - Weights of 1.1 and 1.2 are the NRC's own stand-ins for missing data, and are marked as placeholders.
  - >-
    No source that we found says how two attributes of one base PIF combine. We take them as independent causes, which
    is on the safe side.
  - The NRC's software also offers levels between the named ones, and perhaps an interaction factor. We do not.
  - The method gives no uncertainty. Each context has a constrained non-informative (CNI) prior, which is our choice.
nodes:
  sf1:
    role: question
    group: Scenario familiarity
    label: Known scenario that develops unpredictably
    assume: no
    source: NUREG-2256 Table B-1, p. B-2
  sf2:
    role: question
    group: Scenario familiarity
    label: Scenario has parts the crew does not know
    assume: no
    source: NUREG-2256 Table B-1, p. B-2
  sf3:
    role: question
    group: Scenario familiarity
    label: Scenario is seldom met
    text: >-
      Scenario is seldom met (trained infrequent: trained for but seldom met; unfamiliar rare: unfamiliar and rarely
      met; extremely rare: almost never met)
    states: [no, trained_infrequent, unfamiliar_rare, extremely_rare]
    assume: no
    source: NUREG-2256 Table B-1, p. B-2
  c31:
    role: question
    group: Task complexity
    label: Long but plain procedure
    assume: no
    source: NUREG-2256 Table B-3, p. B-8
  c32:
    role: question
    group: Task complexity
    label: Procedures are awkward to move through
    assume: no
    source: NUREG-2256 Table B-3, p. B-8
  c33:
    role: question
    group: Task complexity
    label: A parameter must be watched throughout
    assume: no
    source: NUREG-2256 Table B-3, p. B-8
  c34:
    role: question
    group: Task complexity
    label: Continuous adjustment by hand
    assume: no
    source: NUREG-2256 Table B-3, p. B-8
  c35:
    role: question
    group: Task complexity
    label: Control on and off over a long time
    assume: no
    source: NUREG-2256 Table B-3, p. B-8
  c36:
    role: question
    group: Task complexity
    label: Action comes well after the decision
    assume: no
    source: NUREG-2256 Table B-3, p. B-8
  c37:
    role: question
    group: Task complexity
    label: Criteria or order of steps are hard
    assume: no
    source: NUREG-2256 Table B-3, p. B-8
  c38:
    role: question
    group: Task complexity
    label: People in different places must act together
    assume: no
    source: NUREG-2256 Table B-3, p. B-8
  c39:
    role: question
    group: Task complexity
    label: An ingrained habit must be overridden
    assume: no
    source: NUREG-2256 Table B-3, p. B-8
  env1:
    role: question
    group: Environment
    label: Manual work in the cold
    text: >-
      Manual work in the cold (moderate cold: manual work in moderate cold; extreme cold instrument: handling
      instruments in extreme cold; extreme cold strenuous: heavy work in extreme cold; extreme cold precise: precise
      work in extreme cold)
    states: [no, moderate_cold, extreme_cold_instrument, extreme_cold_strenuous, extreme_cold_precise]
    assume: no
    source: NUREG-2256 Table B-4, p. B-10
  env3:
    role: question
    group: Environment
    label: Heat or humidity
    assume: no
    source: NUREG-2256 Table B-4, p. B-10
  env4:
    role: question
    group: Environment
    label: Too little light
    assume: no
    source: NUREG-2256 Table B-4, p. B-10
  env5: {role: question, group: Environment, label: Glare, assume: no, source: "NUREG-2256 Table B-4, p. B-10"}
  env6:
    role: question
    group: Environment
    label: Hardly anything can be seen
    assume: no
    source: NUREG-2256 Table B-4, p. B-10
  env7:
    role: question
    group: Environment
    label: Loud or sudden noise
    assume: no
    source: NUREG-2256 Table B-4, p. B-10
  env8:
    role: question
    group: Environment
    label: Cumbersome protective gear
    assume: no
    source: NUREG-2256 Table B-4, p. B-10
  env9: {role: question, group: Environment, label: Bad footing, assume: no, source: "NUREG-2256 Table B-4, p. B-10"}
  env10:
    role: question
    group: Environment
    label: Weather or obstacles hinder heavy work
    assume: no
    source: NUREG-2256 Table B-4, p. B-10
  env11:
    role: question
    group: Environment
    label: Weather or obstacles hinder travel
    assume: no
    source: NUREG-2256 Table B-4, p. B-10
  env12:
    role: question
    group: Environment
    label: Traffic hinders travel
    assume: no
    source: NUREG-2256 Table B-4, p. B-10
  env13:
    role: question
    group: Environment
    label: Work surface is not steady
    assume: no
    source: NUREG-2256 Table B-4, p. B-10
  sic1:
    role: question
    group: System and I&C transparency
    label: System does not act as expected
    assume: no
    source: NUREG-2256 Table B-5, p. B-11
  sic2:
    role: question
    group: System and I&C transparency
    label: System resets in a surprising way
    assume: no
    source: NUREG-2256 Table B-5, p. B-11
  hsi8:
    role: question
    group: Human-system interface
    label: Control resembles its neighbours
    assume: no
    source: NUREG-2256 Table B-6, p. B-12
  hsi9:
    role: question
    group: Human-system interface
    label: Controls are spread over several panels
    assume: no
    source: NUREG-2256 Table B-6, p. B-12
  hsi10:
    role: question
    group: Human-system interface
    label: Controls are awkward to work
    assume: no
    source: NUREG-2256 Table B-6, p. B-12
  hsi11:
    role: question
    group: Human-system interface
    label: Control names mislead
    assume: no
    source: NUREG-2256 Table B-6, p. B-12
  hsi12:
    role: question
    group: Human-system interface
    label: Controls carry no label
    assume: no
    source: NUREG-2256 Table B-6, p. B-12
  hsi13:
    role: question
    group: Human-system interface
    label: Controls give poor feedback
    assume: no
    source: NUREG-2256 Table B-6, p. B-12
  hsi14:
    role: question
    group: Human-system interface
    label: Changes of control state confuse
    assume: no
    source: NUREG-2256 Table B-6, p. B-12
  hsi15:
    role: question
    group: Human-system interface
    label: Split between person and automation is unclear
    assume: no
    source: NUREG-2256 Table B-6, p. B-12
  tp1:
    role: question
    group: Equipment and tools
    label: Tools are awkward to use
    assume: no
    source: NUREG-2256 Table B-7, p. B-13
  tp2:
    role: question
    group: Equipment and tools
    label: Limits of the tools are not evident
    assume: no
    source: NUREG-2256 Table B-7, p. B-13
  tp3:
    role: question
    group: Equipment and tools
    label: Tools cannot be relied on
    assume: no
    source: NUREG-2256 Table B-7, p. B-13
  tp4:
    role: question
    group: Equipment and tools
    label: Equipment and documents use different names
    assume: no
    source: NUREG-2256 Table B-7, p. B-13
  tp5:
    role: question
    group: Equipment and tools
    label: Crew does not know the tools
    assume: no
    source: NUREG-2256 Table B-7, p. B-13
  tp6:
    role: question
    group: Equipment and tools
    label: Controlled tools may not be at hand
    assume: no
    source: NUREG-2256 Table B-7, p. B-13
  sta1: {role: question, group: Staffing, label: Too few people, assume: no, source: "NUREG-2256 Table B-8, p. B-13"}
  sta2:
    role: question
    group: Staffing
    label: Nobody to back up or check
    assume: no
    source: NUREG-2256 Table B-8, p. B-13
  sta3:
    role: question
    group: Staffing
    label: Duties are not clearly assigned
    assume: no
    source: NUREG-2256 Table B-8, p. B-13
  sta4:
    role: question
    group: Staffing
    label: Wrong people for the task
    assume: no
    source: NUREG-2256 Table B-8, p. B-13
  sta5:
    role: question
    group: Staffing
    label: Decision maker lacks the know-how
    assume: no
    source: NUREG-2256 Table B-8, p. B-13
  sta6:
    role: question
    group: Staffing
    label: Fitness for duty is poorly controlled
    assume: no
    source: NUREG-2256 Table B-8, p. B-13
  pg1:
    role: question
    group: Procedures, guidance and instructions
    label: Procedure is awkward to use
    assume: no
    source: NUREG-2256 Table B-9, p. B-14
  pg2:
    role: question
    group: Procedures, guidance and instructions
    label: Procedure leaves things to judgement
    assume: no
    source: NUREG-2256 Table B-9, p. B-14
  pg3:
    role: question
    group: Procedures, guidance and instructions
    label: Procedure is short of detail
    assume: no
    source: NUREG-2256 Table B-9, p. B-14
  pg4:
    role: question
    group: Procedures, guidance and instructions
    label: Procedure can be misunderstood
    assume: no
    source: NUREG-2256 Table B-9, p. B-14
  pg5:
    role: question
    group: Procedures, guidance and instructions
    label: Procedure does not fit the situation
    assume: no
    source: NUREG-2256 Table B-9, p. B-14
  pg6:
    role: question
    group: Procedures, guidance and instructions
    label: Procedure omits checks of key indications
    assume: no
    source: NUREG-2256 Table B-9, p. B-14
  te1:
    role: question
    group: Training and experience
    label: Time since the last training
    text: >-
      Time since the last training (less than 6 months or sat backbone: refreshed within 6 months, or core of systematic
      training; 6 to 12 months or sat infrequent: refreshed every 6-12 months, or infrequent in systematic training;
      more than 4 years or outside sat: not refreshed for over 4 years, or outside systematic training)
    states:
      - no
      - less_than_6_months_or_sat_backbone
      - "6_to_12_months_or_sat_infrequent"
      - more_than_4_years_or_outside_sat
    assume: no
    source: NUREG-2256 Table B-10, p. B-15
  te2:
    role: question
    group: Training and experience
    label: Too little hands-on practice
    assume: no
    source: NUREG-2256 Table B-10, p. B-15
  te3:
    role: question
    group: Training and experience
    label: Little training in adapting procedures
    assume: no
    source: NUREG-2256 Table B-10, p. B-15
  te4:
    role: question
    group: Training and experience
    label: Too little training to qualify
    assume: no
    source: NUREG-2256 Table B-10, p. B-15
  te5:
    role: question
    group: Training and experience
    label: Operator is inexperienced
    assume: no
    source: NUREG-2256 Table B-10, p. B-15
  te6:
    role: question
    group: Training and experience
    label: Training is poorly run
    assume: no
    source: NUREG-2256 Table B-10, p. B-16
  te13:
    role: question
    group: Training and experience
    label: Little training in checking one's actions
    assume: no
    source: NUREG-2256 Table B-10, p. B-16
  tf1:
    role: question
    group: Team factors
    label: Team is not up to the job
    assume: no
    source: NUREG-2256 Table B-11, p. B-17
  tf2:
    role: question
    group: Team factors
    label: Command is poorly arranged
    assume: no
    source: NUREG-2256 Table B-11, p. B-17
  wp1:
    role: question
    group: Work processes
    label: Self-checks or cross-checks are lacking
    assume: no
    source: NUREG-2256 Table B-12, p. B-18
  wp2:
    role: question
    group: Work processes
    label: Peer checking or supervision is lacking
    assume: no
    source: NUREG-2256 Table B-12, p. B-18
  wp3:
    role: question
    group: Work processes
    label: Work is badly prioritised or scheduled
    assume: no
    source: NUREG-2256 Table B-12, p. B-18
  wp4:
    role: question
    group: Work processes
    label: Hazards are not looked at before the job
    assume: no
    source: NUREG-2256 Table B-12, p. B-18
  wp5:
    role: question
    group: Work processes
    label: Safety problems tend to go unnoticed
    assume: no
    source: NUREG-2256 Table B-12, p. B-18
  wp6:
    role: question
    group: Work processes
    label: Safety problems tend to go unreported
    assume: no
    source: NUREG-2256 Table B-12, p. B-18
  wp7:
    role: question
    group: Work processes
    label: Hostile workplace
    assume: no
    source: NUREG-2256 Table B-12, p. B-18
  mt1:
    role: question
    group: Multitasking, interruption and distraction
    label: Distraction
    text: "Distraction (weak: slight distraction; moderate: moderate distraction; high: strong distraction)"
    states: [no, weak, moderate, high]
    assume: no
    source: NUREG-2256 Table B-13, p. B-19
  mt2:
    role: question
    group: Multitasking, interruption and distraction
    label: Interruption
    text: >-
      Interruption (weak: slight interruption; moderate: moderate interruption; frequent or long: repeated or long
      interruption)
    states: [no, weak, moderate, frequent_or_long]
    assume: no
    source: NUREG-2256 Table B-13, p. B-19
  mt8:
    role: question
    group: Multitasking, interruption and distraction
    label: Carrying out steps while holding something else in memory
    assume: no
    source: NUREG-2256 Table B-13, p. B-19
  mt9:
    role: question
    group: Multitasking, interruption and distraction
    label: Carrying out entangled plans at once
    assume: no
    source: NUREG-2256 Table B-13, p. B-19
  mf1:
    role: question
    group: Mental fatigue, time pressure and stress
    label: Intense attention for over 30 minutes
    assume: no
    source: NUREG-2256 Table B-14, p. B-20
  mf2:
    role: question
    group: Mental fatigue, time pressure and stress
    label: Crew feels short of time
    assume: no
    source: NUREG-2256 Table B-14, p. B-20
  mf3:
    role: question
    group: Mental fatigue, time pressure and stress
    label: Checks are skipped in haste
    assume: no
    source: NUREG-2256 Table B-14, p. B-20
  mf4:
    role: question
    group: Mental fatigue, time pressure and stress
    label: Reluctant to act for fear of harm
    assume: no
    source: NUREG-2256 Table B-14, p. B-20
  mf5:
    role: question
    group: Mental fatigue, time pressure and stress
    label: Taxing work for over 4 hours
    assume: no
    source: NUREG-2256 Table B-14, p. B-20
  mf6:
    role: question
    group: Mental fatigue, time pressure and stress
    label: Workload suddenly rises
    assume: no
    source: NUREG-2256 Table B-14, p. B-20
  mf7:
    role: question
    group: Mental fatigue, time pressure and stress
    label: Workload suddenly falls
    assume: no
    source: NUREG-2256 Table B-14, p. B-20
  mf8:
    role: question
    group: Mental fatigue, time pressure and stress
    label: Emotional stress
    assume: no
    source: NUREG-2256 Table B-14, p. B-20
  mf9:
    role: question
    group: Mental fatigue, time pressure and stress
    label: Bodily stress or tiredness
    assume: no
    source: NUREG-2256 Table B-14, p. B-20
  mf10:
    role: question
    group: Mental fatigue, time pressure and stress
    label: Lack of sleep
    assume: no
    source: NUREG-2256 Table B-14, p. B-20
  pd1:
    role: question
    group: Physical demands
    label: Effort close to the body's limits
    assume: no
    source: NUREG-2256 Table B-15, p. B-21
  pd2:
    role: question
    group: Physical demands
    label: Very exact placing or timing
    assume: no
    source: NUREG-2256 Table B-15, p. B-21
  pd3:
    role: question
    group: Physical demands
    label: Several people must move exactly together
    assume: no
    source: NUREG-2256 Table B-15, p. B-21
  pd4:
    role: question
    group: Physical demands
    label: Unwieldy or lopsided load
    assume: no
    source: NUREG-2256 Table B-15, p. B-21
  pd5:
    role: question
    group: Physical demands
    label: Loads are moved by hoist or crane
    assume: no
    source: NUREG-2256 Table B-15, p. B-21
  failed:
    role: target
    label: Failure of action
    text: The crew fails to carry out the action.
    weighted:
      lowest: 0.0001
      base:
        sf1: 0.00066
        sf2: 0.005
        sf3=trained_infrequent: 0.001
        sf3=unfamiliar_rare: 0.033
        sf3=extremely_rare: 0.35
        c31: 0.001
        c32: 0.005
        c33: 0.00034
        c34: 0.0026
        c35: 0.02
        c36: 0.005
        c37: 0.01
        c38: 0.05
        c39: 0.1
      weights:
        env1=moderate_cold: 1.5
        env1=extreme_cold_instrument: 2
        env1=extreme_cold_strenuous: 5
        env1=extreme_cold_precise: 20
        env3: 1.5
        env4: 2
        env5: 1.5
        env6: 5
        env7: 1.15
        env8: 1.5
        env9: 1.5
        env10: 1.5
        env11: 2
        env12: 1.5
        env13: 2
        sic1: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sic2: 10
        hsi8: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        hsi9: 2
        hsi10: 3.38
        hsi11: 5
        hsi12: 10
        hsi13: 4.5
        hsi14: 10
        hsi15: 9
        tp1: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        tp2: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        tp3: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        tp4: 2
        tp5: 2
        tp6: 2
        sta1: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sta2: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sta3: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sta4: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sta5: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sta6: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        pg1: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        pg2: 3
        pg3: 2.2
        pg4: 3
        pg5: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        pg6: 20
        te1=less_than_6_months_or_sat_backbone: 1
        te1=6_to_12_months_or_sat_infrequent: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        te1=more_than_4_years_or_outside_sat: 10
        te2: 1.5
        te3: 2
        te4: 6.1
        te5: 3
        te6: 10
        te13: 10
        tf1: 2
        tf2: 1.5
        wp1: 10
        wp2: 10
        wp3: 10
        wp4: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        wp5: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        wp6: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        wp7: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        mt1=weak: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        mt1=moderate: 2
        mt1=high: 2.8
        mt2=weak: 1.15
        mt2=moderate: 2.8
        mt2=frequent_or_long: 4
        mt8: 2.3
        mt9: 5
        mf1: 2.5
        mf2: 3
        mf3: 10
        mf4: 2
        mf5: 1.5
        mf6: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        mf7: 1.8
        mf8: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        mf9: 1.21
        mf10: 2
        pd1: 1.5
        pd2: 2
        pd3: 2
        pd4: 5
        pd5: 10
    source: US NRC, NUREG-2256, as given in the catalogue of lyullee/human-reliability-toolkit
