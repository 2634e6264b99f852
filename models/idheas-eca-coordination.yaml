format: 1
title: Failure of coordination (IDHEAS-ECA)
text: >-
  The teams fail to coordinate with each other. An event fails if any mode of any critical task does, or if time runs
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
  c41:
    role: question
    group: Task complexity
    label: Teams pass information
    text: >-
      Teams pass information (simple exchange: teams pass simple information; moderate exchange: teams pass moderately
      complex information; high complexity exchange: teams pass very complex information; extreme complexity exchange:
      teams pass extremely complex information)
    states: [no, simple_exchange, moderate_exchange, high_complexity_exchange, extreme_complexity_exchange]
    assume: no
    source: NUREG-2256 Table B-3, p. B-9
  c42:
    role: question
    group: Task complexity
    label: Who commands is unclear
    assume: no
    source: NUREG-2256 Table B-3, p. B-9
  c43:
    role: question
    group: Task complexity
    label: Who authorises is unclear
    assume: no
    source: NUREG-2256 Table B-3, p. B-9
  c44:
    role: question
    group: Task complexity
    label: Unlike organisations must work together
    assume: no
    source: NUREG-2256 Table B-3, p. B-9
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
  tf3:
    role: question
    group: Team factors
    label: Shared information is poorly handled
    assume: no
    source: NUREG-2256 Table B-11, p. B-17
  tf4:
    role: question
    group: Team factors
    label: Teams communicate poorly
    assume: no
    source: NUREG-2256 Table B-11, p. B-17
  tf5:
    role: question
    group: Team factors
    label: Teams need the same resources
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
  mt10:
    role: question
    group: Multitasking, interruption and distraction
    label: Dealing with several teams at once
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
    label: Failure of coordination
    text: The teams fail to coordinate with each other.
    weighted:
      lowest: 0.001
      base:
        c41=simple_exchange: 0.0015
        c41=moderate_exchange: 0.01
        c41=high_complexity_exchange: 0.05
        c41=extreme_complexity_exchange: 0.1
        c42: 0.01
        c43: 0.01
        c44: 0.01
      weights:
        env2=moderate_cold: 1.15
        env2=extreme_cold: 2
        env3: 1.15
        env7: 1.15
        sta1: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sta2: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sta3: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sta4: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sta5: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        sta6: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        pg1: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        pg2: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        pg3: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        pg4: 5
        pg5: 10
        pg6: 10
        pg7: 10
        te1=less_than_6_months_or_sat_backbone: 1
        te1=6_to_12_months_or_sat_infrequent: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        te1=more_than_4_years_or_outside_sat: 5
        te2: 1.5
        tf1: 2
        tf2: 1.5
        tf3: 2
        tf4: 2
        tf5: 1.5
        wp1: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        wp2: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        wp3: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        wp4: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        wp5: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        wp6: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        wp7: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        mt1=weak: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        mt1=moderate: 2
        mt1=high: 2.8
        mt2=weak: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        mt2=moderate: 2.8
        mt2=frequent_or_long: 4
        mt10: 5
        mf1: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        mf2: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        mf3: 2
        mf5: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        mf6: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        mf7: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        mf8: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
        mf9: {value: 1.1, placeholder: The NRC's stand-in for missing data.}
        mf10: {value: 1.2, placeholder: The NRC's stand-in for missing data.}
    source: US NRC, NUREG-2256, as given in the catalogue of lyullee/human-reliability-toolkit
