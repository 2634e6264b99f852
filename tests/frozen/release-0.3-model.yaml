# Synthetic figures, with the keys that release 0.3 added.
format: 1
nodes:
  workload:
    states: [below_5, from_5_up]
    cut_points: [5]
    measured_range: [1, 9]
    probabilities: {from_5_up: 0.2}
  failed:
    role: target
    branches:
      - {when: {workload: below_5}, hep: {alpha: 1, beta: 99}}
      - {when: {workload: from_5_up}, hep: {alpha: 1, beta: 9}}
learned:
  - source: runs.csv
    digest: 0123456789abcdef
    frequencies: true
    all_contexts: true
    columns: [workload]
    rows:
      - [below_5, 0, 6]
      - [from_5_up, 2, 3]
