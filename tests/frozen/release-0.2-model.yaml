format: 1
title: The keys that release 0.2 added
source: Synthetic
nodes:
  load: {states: [low, high], ranking: [low, high], probabilities: {high: 0.25}}
  panel: {states: [good, fair, poor], ranking: [good, fair, poor], probabilities: {good: 0.5, fair: 0.3}}
  attention:
    role: cognitive
    states: [full, strained, lost]
    ranking: [full, strained, lost]
    noisy_max:
      leak: {strained: 0.02, lost: 0.01}
      causes: {load=high: {strained: 0.3, lost: overload}}
  readiness:
    role: cognitive
    states: [good, poor]
    ranking: [good, poor]
    ranked: {weights: {panel: 2, load: 1}, variance: 0.02}
  failed:
    role: target
    interpolate:
      best: {median: 1e-4, error_factor: 3, family: lognormal}
      experts:
        first: {worst: 0.1, weights: {attention: 1, readiness: 1}}
        second: {weight: 3, worst: 0.4, weights: {attention: 3, readiness: {median: 1, error_factor: 2}}}
parameters:
  overload: {mean: 0.1, error_factor: 2}
