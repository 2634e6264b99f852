"""Run every benchmark, or those named: `python -m benchmarks queries learning`. Exits 1 if an aim is missed."""

import os
import sys
import tempfile
import warnings
from importlib import import_module

NAMES = (
    "queries",
    "networks",
    "learning",
    "coverage",
    "calibration",
    "laws",
    "few_numbers",
    "idheas",
    "sacada",
    "designs",
    "effects",
    "variability",
    "scaling",
    "studies",
    "revisions",
    "event",
    "risk",
    "worksheet",
    "desk",
)

if unknown := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"There is no benchmark {', '.join(unknown)}. Use: {', '.join(NAMES)}.")
cache = tempfile.TemporaryDirectory()  # A posterior from an earlier run would flatter the times.
os.environ["CFMNET_CACHE"] = cache.name
warnings.simplefilter("ignore")
print("| Job | cfmnet | Compared with | Result | Aim |\n|---|---:|---|---:|---:|")
missed = 0
for name in sys.argv[1:] or NAMES:
    for row in import_module(f"benchmarks.{name}").rows():
        print(row, flush=True)
        missed += not row.met
sys.exit(1 if missed else 0)
