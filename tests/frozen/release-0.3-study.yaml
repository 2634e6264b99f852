# Synthetic figures, with the keys that release 0.3 added.
format: 1
dependence: {close_within: 15, unit: minutes}
risk_model:
  cut_sets: release-0.3-cut-sets.csv
  held: {reading: 0.01, acting: 0.02}
  sha256: {release-0.3-cut-sets.csv: 33f571e70c165bc75b279e65bb07a7ab7d6ab35f4744e2d85dfb562f291218ad}
  name: Core damage probability
shared:
  workload: {from: read}
tasks:
  read: {model: release-0.3-model.yaml}
  act:
    model: spar-h-action
    links: {stress: {node: workload, states: {below_5: nominal, from_5_up: high}}}
  restore: {hep: 0.003}
events:
  reading: {any: [read], basic_event: A-XHE-READ, at: 0, crew: control room, place: control room}
  acting: {any: [act], basic_event: A-XHE-ACT, at: 10, crew: control room, place: yard, own_cue: no}
  restoring: {any: [restore], kind: pre-initiator}
combinations:
  hurried:
    events: [restoring, acting]
    levels: [{answers: {act.complexity: high}}]
    minimum: 0
    justification: The valve is found late.
