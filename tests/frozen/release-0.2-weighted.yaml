format: 1
title: A weighted table, as release 0.2 has it
source: Synthetic
nodes:
  novel: {role: question, group: Scenario, assume: no}
  light: {role: question, group: Place, states: [good, dim, dark], assume: good}
  noise: {role: question, group: Place, assume: no}
  failed:
    role: target
    weighted:
      lowest: 0.001
      base: {novel: 0.02}
      weights:
        light=dim: {value: 1.5, placeholder: A stand-in.}
        light=dark: {value: 3, doubt: Two sources differ.}
        noise: 2
