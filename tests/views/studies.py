"""Synthetic studies for the tests of the report."""

from pathlib import Path

import cfmnet
from tests.retracing import parse
from tests.support import write

TYPED = """\
format: 1
study: Typed figures (synthetic)
minimum_joint_hep: 1e-3
assumptions: [One crew is on shift.]
dependence: {close_within: 15, unit: minutes}
risk_model: {cut_sets: c.csv, held: 0.1}
tasks:
  notice: {hep: 0.02, error_factor: 3, recovery: 0.6, justification: The alarm repeats.}
  check: {hep: 0.05, depends_on: {task: notice, level: low}}
  act: {hep: {mean: 0.01, sd: 0.005, placeholder: Until the drill.}, non_recovery: 0.3}
  in_time: {time: {unit: minutes, available: 30, required: {mean: 20, sd: 4}}}
  shut: {hep: 0.003}
  miss: {hep: 0.01}
  pump:
    model: idheas-simple-execution
    answers: {hsi: {state: poor}, workload: {state: high}, recovery: {state: yes}}
  fill: {model: spar-h-action, answers: {stress: {state: high}}}
events:
  feed:
    all: [notice, check]
    at: 5
    crew: board
    place: board
    own_cue: yes
    success_criteria: One pump runs within ten minutes.
    justification: The shift engineer checks.
    assumptions: [The alarm works.]
  bleed: {any: [act, in_time], at: 40, crew: board, place: board, own_cue: yes}
  valve: {all: [shut, miss], kind: pre-initiator, floor: 1e-4}
  cool: {any: [act, pump], at: 200, crew: field, place: yard, own_cue: yes}
  refill: {any: [fill]}
  either: {any: [valve, refill]}
combinations:
  both: {events: [feed, bleed], levels: [moderate]}
"""
CUT_SETS = """\
frequency,events
2e-6,pipe
1e-6,a*feed
3e-7,b*feed
4e-7,a*feed*bleed
5e-7,b*bleed*cool
2e-7,c*feed*cool
1e-6,d*feed*bleed*valve
3e-8,e*feed*bleed*refill
1e-7,f*cool*refill
2e-7,g*either
"""
SHARED = """\
format: 1
shared: [hsi]
tasks:
  read: {model: critical-data-misperceived}
  again: {model: critical-data-misperceived, depends_on: {task: read, level: low}}
  other: {model: critical-data-misperceived}
events: {twice: {all: [read, other]}, checked: {any: [again]}}
combinations: {both: {events: [twice, checked], levels: [zero], justification: Another crew.}}
"""


def typed_study(text=TYPED):
    write("c.csv", CUT_SETS)
    return cfmnet.load_study(write("s.yaml", text))


def page_of(study, *evidence, **options):
    study.report("r.html", *evidence, **({"samples": 2000} | options))
    return parse(Path("r.html").read_text())


def number(text):
    return float(text.split()[0].replace(",", ""))


def body(table):
    return table.one("tbody").rows
