"""Not a speed: the laws of tests/laws, on a hundred times as many models and studies as in the tests.

`python -m benchmarks.laws 10` runs them at another scale.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from .measure import Row

ROOT = Path(__file__).parents[1]


def _row(law: Path, scale: float) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / "report.xml"
        command = [sys.executable, "-m", "pytest", "-q", str(law), f"--junitxml={report}"]
        environment = os.environ | {"CFMNET_LAWS_SCALE": str(scale)}
        run = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
        tests = list(ElementTree.parse(report).iter("testcase"))
    if run.returncode:
        print(run.stdout, file=sys.stderr)  # The cases that break the law.
    broken = sum(test.find("failure") is not None or test.find("error") is not None for test in tests)
    name = law.stem.removeprefix("test_").replace("_", " ")
    result = f"{broken} of {len(tests)} checks fail"
    return Row(f"The law '{name}', at {scale:g} times the tests' size", "", "", result, "0", not run.returncode)


def rows(scale: float = 100) -> Iterator[Row]:
    for law in sorted((ROOT / "tests" / "laws").glob("test_*.py")):
        if law.stem != "test_strategies":
            yield _row(law, scale)


if __name__ == "__main__":
    missed = 0
    for row in rows(*map(float, sys.argv[1:])):
        print(row, flush=True)
        missed += not row.met
    sys.exit(1 if missed else 0)
