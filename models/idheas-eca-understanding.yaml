format: 1
title: Failure of understanding (IDHEAS-ECA)
text: >-
  The crew fails to understand the situation. An event fails if any mode of any critical task does, or if time runs out.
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
  sf4:
    role: question
    group: Scenario familiarity
    label: Crew is drawn to a wrong strategy
    assume: no
    source: NUREG-2256 Table B-1, p. B-2
  inf1:
    role: question
    group: Information availability and reliability
    label: Information is incomplete
    text: >-
      Information is incomplete (temporarily incomplete: information missing for a while; moderately incomplete:
      information partly missing; largely incomplete: information mostly missing)
    states: [no, temporarily_incomplete, moderately_incomplete, largely_incomplete]
    assume: no
    source: NUREG-2256 Table B-2, p. B-3
  inf2:
    role: question
    group: Information availability and reliability
    label: Information is doubtful
    text: >-
      Information is doubtful (low uncertainty: information slightly doubtful; moderate uncertainty: information fairly
      doubtful; high uncertainty: information very doubtful; extreme uncertainty: information extremely doubtful)
    states: [no, low_uncertainty, moderate_uncertainty, high_uncertainty, extreme_uncertainty]
    assume: no
    source: NUREG-2256 Table B-2, p. B-4
  c11:
    role: question
    group: Task complexity
    label: Messages to keep in mind
    text: >-
      Messages to keep in mind (fewer than 11 messages: under 11 messages to keep in mind; 11 to 15 messages: 11 to 15
      messages to keep in mind; 15 to 20 messages: 15 to 20 messages to keep in mind; more than 20 messages: over 20
      messages to keep in mind)
    states: [no, fewer_than_11_messages, "11_to_15_messages", "15_to_20_messages", more_than_20_messages]
    assume: no
    source: NUREG-2256 Table B-3, p. B-6
  c12:
    role: question
    group: Task complexity
    label: Relations to hold together
    text: >-
      Relations to hold together (2 relations: two relations to hold together; 3 relations: three relations to hold
      together; 4 relations: four relations to hold together; more than 4 relations: over four relations to hold
      together)
    states: [no, "2_relations", "3_relations", "4_relations", more_than_4_relations]
    assume: no
    source: NUREG-2256 Table B-3, p. B-6
  c13:
    role: question
    group: Task complexity
    label: Diagnosis needs deep insight
    assume: no
    source: NUREG-2256 Table B-3, p. B-6
  c14:
    role: question
    group: Task complexity
    label: More than one explanation fits
    assume: no
    source: NUREG-2256 Table B-3, p. B-6
  c15:
    role: question
    group: Task complexity
    label: Situation is ambiguous or its cues masked
    assume: no
    source: NUREG-2256 Table B-3, p. B-6
  c16:
    role: question
    group: Task complexity
    label: Cues contradict one another
    assume: no
    source: NUREG-2256 Table B-3, p. B-6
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
  sic3:
    role: question
    group: System and I&C transparency
    label: System is hard to foresee
    assume: no
    source: NUREG-2256 Table B-5, p. B-11
  sic4:
    role: question
    group: System and I&C transparency
    label: How the system fails is hidden
    assume: no
    source: NUREG-2256 Table B-5, p. B-11
  hsi3:
    role: question
    group: Human-system interface
    label: Related information is spread about
    assume: no
    source: NUREG-2256 Table B-6, p. B-12
  hsi7:
    role: question
    group: Human-system interface
    label: Displays must be read in differing ways
    assume: no
    source: NUREG-2256 Table B-6, p. B-12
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
  pg7:
    role: question
    group: Procedures, guidance and instructions
    label: Procedure does not ask to confirm doubtful data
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
  te9:
    role: question
    group: Training and experience
    label: Little training in seeking confirming data
    assume: no
    source: NUREG-2256 Table B-10, p. B-16
  te10:
    role: question
    group: Training and experience
    label: Crew stops gathering data too early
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
  mt5:
    role: question
    group: Multitasking, interruption and distraction
    label: Diagnosing beside a second task
    text: >-
      Diagnosing beside a second task (low: diagnosing beside a light second task; high: diagnosing beside a heavy
      second task)
    states: [no, low, high]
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
    label: Failure of understanding
    text: The crew fails to understand the situation.
    weighted:
      lowest: 0.001
      base:
        sf1: 0.0066
        sf2: 0.05
        sf3=trained_infrequent: 0.01
        sf3=unfamiliar_rare: 0.1
        sf3=extremely_rare: 0.3
        sf4: 0.026
        inf1=temporarily_incomplete: 0.005
        inf1=moderately_incomplete: 0.05
        inf1=largely_incomplete: 0.2
        inf2=low_uncertainty: 0.01
        inf2=moderate_uncertainty: 0.05
        inf2=high_uncertainty: 0.1
        inf2=extreme_uncertainty: 0.3
        c11=fewer_than_11_messages: 0.01
        c11=11_to_15_messages: 0.05
        c11=15_to_20_messages: 0.1
        c11=more_than_20_messages: 0.3
        c12=2_relations: 0.02
        c12=3_relations: 0.045
        c12=4_relations: 0.1
        c12=more_than_4_relations: 0.3
        c13: 0.01
        c14: 0.01
        c15: 0.1
        c16: 0.1
      weights:
        env2=moderate_cold: 1.15
        env2=extreme_cold: 2
        env3: 1.15
        env7: 1.15
        sic1: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sic2: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sic3: 2
        sic4: 2
        hsi3: 2
        hsi7: 5.7
        sta1: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sta2: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sta3: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sta4: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sta5: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sta6: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        pg1: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        pg2: 1.6
        pg3: 2.2
        pg4: 5
        pg5: 17
        pg7: 30
        te1=less_than_6_months_or_sat_backbone: 1
        te1=6_to_12_months_or_sat_infrequent: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        te1=more_than_4_years_or_outside_sat: 10
        te2: 1.5
        te3: 2
        te4: 3
        te5: 3
        te6: 2
        te9: 10
        te10: 15
        tf1: 2
        tf2: 1.5
        wp1: 1.15
        wp2: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        wp3: 50
        wp4: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        wp5: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        wp6: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        wp7: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        mt1=weak: 1.15
        mt1=moderate: 1.15
        mt1=high: 1.15
        mt2=weak: 1.15
        mt2=moderate: 1.5
        mt2=frequent_or_long: 1.7
        mt5=low: 3
        mt5=high: 30
        mf1: 1.15
        mf2: 2
        mf3: 2
        mf5: 1.5
        mf6: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        mf7: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        mf8: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        mf9: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        mf10: 1.21
    source: US NRC, NUREG-2256, as given in the catalogue of lyullee/human-reliability-toolkit
