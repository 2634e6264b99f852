format: 1
study: The keys that release 0.2 added to studies
source: Synthetic
minimum_joint_hep: 1e-5
independent_tasks: true
tasks:
  act:
    model: release-0.2-weighted.yaml
    answers:
      noise: {state: yes, justification: A pump runs.}
      novel: {state: {yes: 0.5, no: 0.5}}
    non_recovery: {mean: 0.1, error_factor: 3}
    justification: A second person checks.
  assessed: {assessment: release-0.2-assessment.yaml}
  given: {hep: 0.02, error_factor: 5, family: lognormal}
  in_time:
    time:
      unit: minutes
      available: 25
      required: {cue: 5, act: {mean: 20, sd: 3}}
  ranged:
    time: {available: {p05: 4, p95: 16}, required: {median: 8, error_factor: 2}}
events:
  first: {any: [act], cue: An alarm, procedure: One, analyst: A synthetic name, reviewer: Another}
  second: {all: [given, in_time, ranged]}
  third: {any: [assessed]}
combinations:
  both:
    events: [first, second]
    levels: [{same_crew: yes, close_in_time: yes, same_place: no}]
    justification: One crew.
