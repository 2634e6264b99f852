format: 1
nodes:
  noisy: {role: question, probabilities: {yes: 0.5}}
  workload:
    states: [low, high]
    rows:
      - {when: {noisy: yes}, probabilities: {high: {mean: 0.2}}}
      - {when: {noisy: no}, probabilities: {high: {mean: 0.1}}}
  failed:
    role: target
    branches: [{when: {workload: high}, hep: {mean: 0.1}}, {when: {workload: low}, hep: {mean: 0.01}}]
learned:
  - source: pif-table.csv
    digest: "403ebe8aafb7599b"
    frequencies: true
    columns: [noisy, workload]
    rows: [[yes, low, 0, 10], [yes, high, 9, 90], [no, low, 1, 90], [no, high, 1, 10]]
