format: 1
assessment: An assessment, as release 0.2 saves it
analyst: A synthetic name
model: release-0.2-weighted.yaml
answers:
  novel: {state: {yes: 0.25, no: 0.75}, justification: A synthetic reason.}
left_over:
  heat: {state: high, justification: A reason for a question that is gone.}
