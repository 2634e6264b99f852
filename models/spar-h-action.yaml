format: 1
title: SPAR-H action
text: The SPAR-H worksheet for an action at power, with a prior for each context that simulator runs can update.
source: Gertman et al. (2005), as given in Groth et al. (2014), Table 1 and Eq. 7 and 8
limits:
  - The multipliers are copied from the literature. Check them against NUREG/CR-6883 before a licensing use.
  - No source says how often each level occurs, so an unanswered factor is taken as nominal.
  - SPAR-H is not monotone. A third negative factor switches to the adjusted equation, which can lower the HEP.

nodes:
  available_time:
    role: pif
    text: How much time does the crew have, compared with the time that it needs?
    states: [expansive, extra, nominal, barely_adequate, inadequate]
    guidance:
      expansive: The crew has at least 50 times the time that the action requires.
      extra: The crew has at least 5 times the time that the action requires.
      barely_adequate: The crew has about the time that the action requires.
    source: Gertman et al. (2005), NUREG/CR-6883, Appendix A, by way of lyullee/human-reliability-toolkit
    assume: nominal
  stress:
    role: pif
    label: Stress and stressors
    text: How much stress is the crew under?
    states: [nominal, high, extreme]
    assume: nominal
  complexity:
    role: pif
    text: How complex is the task in this context?
    states: [nominal, moderate, high]
    assume: nominal
  experience:
    role: pif
    label: Experience and training
    text: How experienced and trained is the crew for this task?
    states: [high, nominal, low]
    assume: nominal
  procedures:
    role: pif
    text: How well do the procedures support the task?
    states: [nominal, poor, incomplete, not_available]
    assume: nominal
  ergonomics:
    role: pif
    label: Ergonomics and HSI
    text: How well do the displays and controls support the task?
    states: [good, nominal, poor, missing_or_misleading]
    assume: nominal
  fitness:
    role: pif
    label: Fitness for duty
    text: Is the crew physically and mentally fit for the task?
    states: [nominal, degraded, unfit]
    assume: nominal
  work_processes:
    role: pif
    text: How well do planning, communication and safety culture support the task?
    states: [good, nominal, poor]
    assume: nominal
  failed:
    role: target
    label: Action fails
    text: The crew fails at the action.
    source: Gertman et al. (2005), as given in Groth et al. (2014), Table 1 and Eq. 7 and 8
    multipliers:
      nominal: 0.001
      adjust_from: 3
      floor: 1e-5
      prior: cni
      factors:
        available_time: {expansive: 0.01, extra: 0.1, nominal: 1, barely_adequate: 10, inadequate: certain failure}
        stress: {nominal: 1, high: 2, extreme: 5}
        complexity: {nominal: 1, moderate: 2, high: 5}
        experience: {high: 0.5, nominal: 1, low: 3}
        procedures: {nominal: 1, poor: 5, incomplete: 20, not_available: 50}
        ergonomics: {good: 0.5, nominal: 1, poor: 10, missing_or_misleading: 50}
        fitness: {nominal: 1, degraded: 5, unfit: certain failure}
        work_processes: {good: 0.5, nominal: 1, poor: 5}
