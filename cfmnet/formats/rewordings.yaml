# Changes to the words of bundled models, the newest first. An assessment holds the hash of its model's text, and fits
# as long as these are the only changes since. `after` is lines as the model has them, and `before` what stood there.
rewordings:
  - model: spar-h-action
    before: |2
          states: [expansive, extra, nominal, barely_adequate, inadequate]
    after: |2
          states: [expansive, extra, nominal, barely_adequate, inadequate]
          guidance:
            expansive: The crew has at least 50 times the time that the action requires.
            extra: The crew has at least 5 times the time that the action requires.
            barely_adequate: The crew has about the time that the action requires.
          source: Gertman et al. (2005), NUREG/CR-6883, Appendix A, by way of lyullee/human-reliability-toolkit
  - model: spar-h-diagnosis
    before: |2
          states: [expansive, extra, nominal, barely_adequate, inadequate]
    after: |2
          states: [expansive, extra, nominal, barely_adequate, inadequate]
          guidance:
            expansive: The crew has over twice the nominal time for the diagnosis, and over 30 minutes.
            extra: The crew has 1 to 2 times the nominal time for the diagnosis, and over 30 minutes.
            barely_adequate: The crew has about two thirds of the nominal time for the diagnosis.
          source: Gertman et al. (2005), NUREG/CR-6883, Appendix A, by way of lyullee/human-reliability-toolkit
