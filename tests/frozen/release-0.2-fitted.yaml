format: 1
title: Fitted to synthetic.csv
source: synthetic.csv
limits: ["A factor's effect is an association in these counts, not a cause: scenarios differ in more than it."]
nodes:
  board: {role: pif, states: [busy, dark]}
  shift: {role: pif, states: [day, night]}
  failed:
    role: target
    text: The crew fails.
    contexts:
      prior: effects
      digest: "6a5491f60f951951"
      columns: [board, shift]
      rows: [[busy, day, 6, 100], [dark, day, 1, 150], [dark, night, 3, 120]]
    source: synthetic.csv
learned:
  - source: synthetic-runs.csv
    digest: d47482c694f76ef0
    unseen_contexts: true
    columns: [board, shift]
    rows: [[busy, "?", 2, 20]]
