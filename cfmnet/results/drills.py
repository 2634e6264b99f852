"""What to drill, in an instructor's words."""

from collections.abc import Iterator, Mapping, Sequence

from ..core.figures import percent, without_empty_columns
from ..core.names import spelled
from ..inference.drills import RUNS, Drill
from ..inference.variance_shares import Driver
from ..views.text import Block, Grid

MOST_DRILLS = 5
_MOST_ABSENT = 2
_DEGREES = ("low", "moderate", "medium", "high", "extreme", "poor", "good", "nominal", "normal")
"""The states that read well before a node's name, as in "high stress"."""


def drill_blocks(drivers: Sequence[Driver], drills: Sequence[Drill]) -> Iterator[Block]:
    """A sentence on the largest source of uncertainty, and a table of the runs for each."""
    if not drills:
        yield "No parameter makes this HEP uncertain."
        return
    yield _sentence(drivers[0], drills[0])
    rows = [
        [runs(drill), percent(driver.share), "" if _is_context(driver, drill) else driver.name]
        for driver, drill in zip(drivers, drills, strict=False)
    ]
    yield Grid(*without_empty_columns(["Drill", "Share of the variance", "What is uncertain"], rows))
    if (rest := 1 - sum(driver.share for driver in drivers[: len(drills)])) >= 0.2:
        yield f"The other {percent(rest)} comes from smaller sources, and from sources that act together."


def runs(drill: Drill, *, in_words: bool = False) -> str:
    """`Runs with stress=high`, or in words `Runs with high stress`."""
    parts = ["Runs", f"of {drill.task}" if drill.task else ""]
    if drill.context:
        parts.append(f"with {_conditions(drill.context, in_words)}")
    if drill.recording:
        parts.append(f"that record {drill.recording} as it comes")
    elif not (drill.context or drill.task):
        parts.append("in the usual context")
    return " ".join(filter(None, parts))


def _conditions(context: Mapping[str, str], in_words: bool) -> str:
    absent = [node for node, state in context.items() if state == "no"]
    unnamed = absent if len(absent) > _MOST_ABSENT else []
    parts = [
        f"{state} {node.replace('_', ' ')}" if in_words and state in _DEGREES else spelled({node: state})
        for node, state in context.items()
        if node not in unnamed
    ]
    if unnamed:
        parts.append(f"no to the {'other ' if parts else ''}{len(unnamed)} factors")
    if len(parts) > 1 and (in_words or unnamed):
        return f"{', '.join(parts[:-1])} and {parts[-1]}"
    return ", ".join(parts)


def _is_context(driver: Driver, drill: Drill) -> bool:
    """Whether the parameter's name only repeats the answers of its runs."""
    named = driver.name.rpartition(": ")[2].split(", ")
    return drill.is_own_context and set(named) <= {spelled({node: state}) for node, state in drill.context.items()}


def _sentence(driver: Driver, drill: Drill) -> str:
    share = "all" if driver.share >= 0.995 else "half" if abs(driver.share - 0.5) < 0.025 else percent(driver.share)
    if driver.is_panel:
        source = f"The experts disagree, which is {share} of the uncertainty."
    elif drill.recording:
        source = f"How often {drill.recording} occurs is not well known, which is {share} of the uncertainty."
    else:
        subject = "The HEP of one context" if drill.is_own_context else f"The figure {driver.name}"
        source = f"{subject} is {share} of the uncertainty."
    if drill.settled >= 0.5:
        return f"{source} {runs(drill, in_words=True)} would settle it."
    return f"{source} {runs(drill, in_words=True)} would tell most, but it would take more than {RUNS} to settle it."
