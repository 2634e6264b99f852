"""The largest fitted model, and workbooks of growing size."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from .measure import CFMNET, Row, cold, memory, within

ROOT = Path(__file__).parents[1]


def rows() -> Iterator[Row]:
    base = cold(*CFMNET, "hep", "critical-data-misperceived", repeats=5)
    with tempfile.TemporaryDirectory() as folder:
        for name in ("action", "understanding"):
            text = (ROOT / "models" / f"sacada-{name}.yaml").read_text()
            independent = Path(folder, f"{name}.yaml")
            independent.write_text(
                text.replace("      prior: effects\n", "      prior: effects\n      independent: true\n")
            )
            for label, model in ((f"sacada-{name}", f"sacada-{name}"), (f"sacada-{name}, independent", independent)):
                command = [*CFMNET, "hep", model, "workload=concurrent"]
                yield within(f"Cold `hep`, {label}", cold(*command, repeats=5), "critical-data-misperceived", base, 2)
        yield memory("The last of these", *command)
        large, small = (
            cold(*CFMNET, "sacada", _workbook(Path(folder), count), "-o", folder) for count in (20_000, 2000)
        )
        yield within("A workbook of 20,000 rows", large, "2,000 rows", small, 12)


def _workbook(folder: Path, count: int) -> Path:
    """The synthetic workbook, repeated under new scenario names."""
    sheets = pd.read_excel(ROOT / "examples" / "synthetic-sacada.xlsx", sheet_name=None)
    rows = len(sheets["CharSATSummaryReport"])
    with pd.ExcelWriter(path := folder / f"{count}.xlsx") as book:
        for name, sheet in sheets.items():
            copies = pd.concat(
                sheet.assign(Scenario=sheet["Scenario"] + f" copy {i}") for i in range(count // rows + 1)
            )
            copies[: count * len(sheet) // rows].to_excel(book, sheet_name=name, index=False)
    return path
