format: 1
study: FLEX actions after a loss of all AC power
text: >-
  Four actions from the NRC's FLEX study, each with the attributes that one of its analysts chose.
  Each event's source gives that analyst's published HEP.
source: US NRC, FLEX study with IDHEAS-ECA, as extracted in openpra-org/openpra-monorepo
limits:
  - The answers and the published HEPs are second-hand, and are not approved for licensing.
  - The events are different analysts' views, and not one plant's assessment. They leave out the time analysis.
  - >-
    Of the study's 29 results, 23 follow from the method's rules. Two need a level between two of ours, and four do not
    reproduce. None of those six is here.
tasks:
  notice_loss: {text: Notice that AC power will not return., model: idheas-eca-detection}
  declare: {text: Decide to declare an extended loss of AC power., model: idheas-eca-decision}
  declare_vague:
    text: Decide to declare it, with vague criteria.
    model: idheas-eca-decision
    evidence: {c23: yes, pg2: yes}
  shed:
    text: Shed the DC loads.
    model: idheas-eca-action
    evidence: {sf3: trained_infrequent, c31: yes, mf2: yes}
    source: The level of sf3 is assumed
  transport:
    text: Transport the FLEX generator.
    model: idheas-eca-action
    evidence: {sf3: trained_infrequent}
  connect:
    text: Connect and start the FLEX generator.
    model: idheas-eca-action
    evidence: {sf3: trained_infrequent, c31: yes}
events:
  declare_loss:
    text: The crew fails to declare an extended loss of AC power, base case.
    any: [notice_loss, declare]
    source: Table 6-3, analyst A, 0.0011
  declare_loss_variation_2:
    text: The same, variation 2.
    any: [declare_vague]
    source: Table 6-3b, analyst C, 0.016
  shed_loads:
    text: The crew fails to shed the DC loads.
    any: [shed]
    source: Table 6-4, analyst A, 0.006
  transport_generator:
    text: The crew fails to transport the FLEX generator.
    any: [transport]
    source: Table 6-5a, analyst A, 0.001
  start_generator:
    text: The crew fails to connect and start the FLEX generator.
    any: [connect]
    source: Table 6-5b, analyst B, 0.002
