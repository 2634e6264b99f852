# Synthetic figures, with the key that release 0.4 added.
format: 1
nodes:
  workload:
    states: [low, high]
    probabilities: {high: 0.1}
    guidance: {high: Two procedures run at once.}
  alarms:
    role: question
    rows:
      - {when: {workload: low}, probabilities: {yes: 0.1}}
      - {when: {workload: high}, probabilities: {yes: 0.9}}
  failed:
    role: target
    branches:
      - {when: {workload: low}, hep: 0.001}
      - {when: {workload: high}, hep: {mean: 0.1, error_factor: 3}}
