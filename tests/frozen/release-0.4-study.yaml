# Synthetic figures, with the keys that release 0.4 added. Its sign-offs must stand in every later release.
format: 1
assumptions: [One crew is on shift.]
shared:
  workload: {states: [low, high], probabilities: {high: 0.25}}
  fitness:
tasks:
  read: {model: release-0.4-model.yaml, text: Read the level – in °C.}
  witness: {model: release-0.4-model.yaml, evidence: {alarms: yes}}
  act:
    model: spar-h-action
    answers:
      complexity: {state: {moderate: 0.5}, justification: The crews disagree.}
      fitness: {state: nominal, justification: Day shift.}
    links: {stress: {node: workload, states: {low: nominal, high: high}}}
    recovery: 0.5
  in_time:
    time: {unit: minutes, available: 30, required: {walk: 5, turn: {mean: 19, sd: 3}}}
  restore: {hep: 0.003, error_factor: 5, family: lognormal, source: Synthetic}
  verify: {hep: {mean: 0.1}, depends_on: {task: restore, level: high}}
events:
  reading:
    any: [read]
    review: {by: A synthetic name, date: "2026-12-25", hash: f1097d39ea013f02e10d, mean: 0.07525}
  witnessing:
    any: [witness]
    review: {by: A synthetic name, date: "2026-12-25", hash: e36bcefe391586525847, mean: 0.07525}
  acting:
    any: [act, in_time]
    basic_event: A-XHE-ACT
    success_criteria: Two valves are open within 30 minutes.
    justification: The valves are local.
    assumptions: [The way is lit.]
    at: 10
    own_cue: no
    review: {by: A synthetic name, date: "2026-12-25", hash: "10ecd8c18b3c791ca219", mean: 0.0240328}
  restoring:
    all: [restore, verify]
    kind: pre-initiator
    floor: 1e-5
    review: {by: A synthetic name, date: "2026-12-25", hash: b59c1c63e001b3e66efb, mean: 0.00165}
  either:
    any: [restoring, {all: [read, in_time]}]
    review: {by: A synthetic name, date: "2026-12-25", hash: "55a462034a917f793d4a", mean: 0.00335912}
