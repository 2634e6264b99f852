format: 1
title: Failure of detection (IDHEAS-ECA)
text: >-
  The crew fails to detect the cue or the data. An event fails if any mode of any critical task does, or if time runs
  out.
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
  c1:
    role: question
    group: Task complexity
    label: Signals compete for attention
    text: >-
      Signals compete for attention (fewer than 7 signals: under 7 signals compete for attention; 7 to 11 signals: 7 to
      11 signals compete for attention; 11 to 20 signals: 11 to 20 signals compete for attention; more than 20 signals:
      over 20 signals compete for attention)
    states: [no, fewer_than_7_signals, "7_to_11_signals", "11_to_20_signals", more_than_20_signals]
    assume: no
    source: NUREG-2256 Table B-3, p. B-5
  c2:
    role: question
    group: Task complexity
    label: What to detect is defined only indirectly
    assume: no
    source: NUREG-2256 Table B-3, p. B-5
  c3:
    role: question
    group: Task complexity
    label: Detecting takes close attention
    assume: no
    source: NUREG-2256 Table B-3, p. B-5
  c4:
    role: question
    group: Task complexity
    label: Detection criteria involve hard logic
    assume: no
    source: NUREG-2256 Table B-3, p. B-5
  c5:
    role: question
    group: Task complexity
    label: Cues to look are faint
    assume: no
    source: NUREG-2256 Table B-3, p. B-5
  c6:
    role: question
    group: Task complexity
    label: Nothing prompts the crew to look
    assume: no
    source: NUREG-2256 Table B-3, p. B-5
  env2:
    role: question
    group: Environment
    label: Mental work in the cold
    text: >-
      Mental work in the cold (moderate cold: mental work in moderate cold; extreme cold: mental work in extreme cold)
    states: [no, moderate_cold, extreme_cold]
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
  hsi1:
    role: question
    group: Human-system interface
    label: Indicator resembles its neighbours
    assume: no
    source: NUREG-2256 Table B-6, p. B-12
  hsi2:
    role: question
    group: Human-system interface
    label: Nothing tells similar instruments apart
    assume: no
    source: NUREG-2256 Table B-6, p. B-12
  hsi3:
    role: question
    group: Human-system interface
    label: Related information is spread about
    assume: no
    source: NUREG-2256 Table B-6, p. B-12
  hsi4:
    role: question
    group: Human-system interface
    label: Displays follow unusual conventions
    assume: no
    source: NUREG-2256 Table B-6, p. B-12
  hsi5:
    role: question
    group: Human-system interface
    label: Target does not stand out from clutter
    assume: no
    source: NUREG-2256 Table B-6, p. B-12
  hsi6:
    role: question
    group: Human-system interface
    label: Display formats differ from one another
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
  te7:
    role: question
    group: Training and experience
    label: Instruments are poorly understood
    assume: no
    source: NUREG-2256 Table B-10, p. B-16
  te8:
    role: question
    group: Training and experience
    label: Little training on which alarms matter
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
  mt3:
    role: question
    group: Multitasking, interruption and distraction
    label: Watching displays beside a second task
    text: >-
      Watching displays beside a second task (low: watching displays beside a light second task; moderate: watching
      displays beside a moderate second task; high: watching displays beside a heavy second task)
    states: [no, low, moderate, high]
    assume: no
    source: NUREG-2256 Table B-13, p. B-19
  mt4:
    role: question
    group: Multitasking, interruption and distraction
    label: Listening out beside a second task
    text: >-
      Listening out beside a second task (auditory plus visual: listening out while doing a visual task; auditory plus
      auditory: listening out while doing another listening task)
    states: [no, auditory_plus_visual, auditory_plus_auditory]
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
  failed:
    role: target
    label: Failure of detection
    text: The crew fails to detect the cue or the data.
    weighted:
      lowest: 0.0001
      base:
        sf1: 0.00066
        sf2: 0.005
        sf3=trained_infrequent: 0.001
        sf3=unfamiliar_rare: 0.012
        sf3=extremely_rare: 0.033
        c1=fewer_than_7_signals: 0.003
        c1=7_to_11_signals: 0.01
        c1=11_to_20_signals: 0.1
        c1=more_than_20_signals: 0.3
        c2: 0.001
        c3: 0.001
        c4: 0.01
        c5: 0.05
        c6: 0.1
      weights:
        env2=moderate_cold: 1.15
        env2=extreme_cold: 2
        env3: 1.15
        env4: 2
        env5: 2
        env6: 5
        env7: 1.7
        sic1: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sic2: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        hsi1: 1.5
        hsi2: 3
        hsi3: 1.5
        hsi4: 2
        hsi5: 3
        hsi6: 5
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
        pg2: 1.6
        pg3: 2.2
        pg4: 1.5
        pg5: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        pg6: 20
        te1=less_than_6_months_or_sat_backbone: 1
        te1=6_to_12_months_or_sat_infrequent: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        te1=more_than_4_years_or_outside_sat: 5
        te2: 1.5
        te3: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        te4: 1.8
        te5: 3
        te6: 2
        te7: 14
        te8: 20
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
        mt3=low: 2
        mt3=moderate: 5
        mt3=high: 10
        mt4=auditory_plus_visual: 10
        mt4=auditory_plus_auditory: 20
        mf1: 2.5
        mf2: 2
        mf3: 10
        mf5: 1.5
        mf6: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        mf7: 1.8
        mf8: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        mf9: 1.25
        mf10: 2
    source: US NRC, NUREG-2256, as given in the catalogue of lyullee/human-reliability-toolkit
