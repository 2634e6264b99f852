"""A HEP with its uncertainty, and the notes on what it rests on: assumptions, placeholders and data."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.answers import Answers, allowed_states, is_unsure
from ..core.figures import figure, percent
from ..core.fitted import Support
from ..core.kind import Basis, Dependence
from ..core.limits import DEFAULT_SAMPLES
from ..core.names import counted, listed, spelled
from ..core.network import Evidence, Network
from ..core.notes import Note, Topic
from ..core.parameters import MARKS
from ..core.tables import Joined
from ..sampling.accuracy import accuracy_notes
from . import queries
from .cases import Cases
from .draws import sampling_error
from .engine import Engine
from .exact_figures import dependence_of, exact_note
from .sensitivity import cases_that_lean_on, shares
from .uncertainty import Uncertainty, interval_notes, is_narrowed, uncertainty

_NOTABLE_SHARE = 0.005


class Assessed(NamedTuple):
    """A HEP, and all that goes with it."""

    hep: float
    spread: Uncertainty
    data: Support | None
    notes: list[Note]
    arithmetic: list[tuple[str, str]]
    warnings: list[Note]


def assess(engine: Engine, answers: Answers, samples: int = DEFAULT_SAMPLES, seed: int = 0) -> Assessed:
    """The HEP for some answers, as every command and page gives it."""
    hep, spread = queries.hep(engine, answers), spread_of(engine, answers, samples, seed)
    all_notes = [*notes(engine, answers), *interval_notes(spread)]
    network, data = engine.network, engine.network.support(answers)
    warnings = _contradiction(network, answers, data, hep) if data else []
    return Assessed(hep, spread, data, all_notes, arithmetic(network, answers, hep), warnings)


def _contradiction(network: Network, answers: Answers, data: Support, hep: float) -> list[Note]:
    """The warning for a HEP that would hardly ever give the counts that match its evidence."""
    if network.failure[0] != network.outcome or any(map(is_unsure, answers.values())):
        return []
    failed = hep if network.failure[1] == network.method.failure else 1 - hep
    if not contradicted(np.array([data.failures]), np.array([data.trials]), np.array([failed]))[0]:
        return []
    fix = network.fitted.fix_for_contradiction() if network.fitted else ""
    problem = (
        f"The matching counts contradict this HEP: they have {counted(data.failures, 'failure')} in "
        f"{counted(data.trials, 'trial')}, where it expects {figure(failed * data.trials, 2)}. The model has drawn "
        "the HEP towards other contexts."
    )
    return [Note(Topic.DATA, problem, fix)]


def contradicted(failures: np.ndarray, trials: np.ndarray, heps: np.ndarray, chance: float = 0.005) -> np.ndarray:
    """Whether so few failures, or so many, have less than this chance."""
    expected = trials * heps
    suspect = (abs(failures - expected) > 1.5 * np.sqrt(expected * (1 - heps))) & (trials > 0)
    if not suspect.any():
        return np.asarray(suspect)
    from scipy.special import betainc

    at_least = np.where(failures > 0, betainc(np.maximum(failures, 1), trials - failures + 1, heps), 1)
    at_most = np.where(failures < trials, betainc(np.maximum(trials - failures, 1), failures + 1, 1 - heps), 1)
    return np.asarray(suspect & (np.minimum(at_least, at_most) < chance))


def arithmetic(network: Network, answers: Answers, hep: float) -> list[tuple[str, str]]:
    """The steps from the answers to the HEP, where the target's table has an equation."""
    equation = network.kinds[network.failure[0]].equation
    if not equation:
        return []
    full, theta = {**network.assumed, **answers}, network.parameters.mean
    if not (network.learned and equation.learns_figures):
        return equation.arithmetic(full, theta, hep)
    result = (
        f"{figure(hep)}, the mean of the equation over the posterior. Each figure above is its own posterior mean; "
        "records can tie them together, so the equation at those means need not give the HEP"
    )
    return [*terms, ("Result", result)] if (terms := equation.terms(full, theta)) else []


def mean_error(engine: Engine, event: tuple[str, int], evidence: Evidence) -> float:
    """The relative standard error of a probability that rests on draws of a posterior; otherwise 0."""
    if engine.is_averaged(event[:1], evidence):
        return engine.given(evidence, event[:1]).means.relative_error(event, evidence)
    return sampling_error(engine, event, evidence)


def spread_of(engine: Engine, answers: Answers, samples: int, seed: int) -> Uncertainty:
    """The distribution of the HEP over draws of the parameters."""
    built, evidence = queries.situation(engine, answers)
    spread = uncertainty(built, built.network.failure, evidence, samples, seed)
    return replace(spread, mean=queries.hep(engine, answers)) if engine.network.learned else spread


def notes(engine: Engine, answers: Answers, *, interval: bool = True) -> list[Note]:
    """All that must be said beside the HEP for these answers, and beside its `interval` where that is shown."""
    assumed = {node: state for node, state in engine.network.assumed.items() if node not in answers}
    built, evidence = queries.situation(engine, answers)
    network, parameters = built.network, built.network.parameters
    share = shares(built, network.failure, evidence)
    all_notes = []
    if assumed:
        all_notes.append(
            Note(Topic.UNANSWERED, f"Assumed, since unanswered: {queries.assumed_in_words(network, assumed)}.")
        )
    # The model's own note is of its worst HEP, and this one may be far better.
    all_notes += [note for note in network.notes if note.topic is not Topic.ACCURACY]
    all_notes += accuracy_notes(mean_error(built, network.failure, evidence))
    leaned_on: dict[tuple[str, str], list[int]] = {}
    for i, mark, why in parameters.caveats:
        if share[i] > 1e-12 or (np.isnan(share[i]) and cases_that_lean_on(built, i, Cases.alike(evidence, 1))[0]):
            leaned_on.setdefault((MARKS[mark], why), []).append(i)
    for (mark, why), which in leaned_on.items():
        part = share[which].sum()
        subject = "This HEP" if np.isnan(part) else f"{percent(min(part, 1)).capitalize()} of this HEP"
        names = listed((parameters.names[i] for i in which), 2, "; ")
        all_notes.append(Note(Topic.SOURCE, f"{subject} rests on {mark}, {names}: {why}"))
    in_force = {**assumed, **answers}
    dependence = Dependence((), {}, lambda node: np.ones(len(network.states[node]), dtype=bool))
    if interval and parameters.uncertain.any():
        dependence = dependence_of(engine.network, built, in_force, evidence)
    basis = Basis(network, in_force, share, interval, dependence)
    all_notes += [*exact_note(basis), *(note for kind in network.kinds.values() for note in kind.notes(basis))]
    # The parameters that were added for this evidence are those of the unseen contexts.
    if np.nansum(share[len(engine.network.parameters) :]) >= _NOTABLE_SHARE:
        all_notes += _averaged_out_notes(network)
    return [*all_notes, *_joined_notes(engine.network, in_force)]


def _averaged_out_notes(network: Network) -> list[Note]:
    if not (factors := [parent for table in network.tables.values() for parent in table.averaged_out]):
        return []
    problem = (
        f"The open factors are too many to follow together, so unseen contexts average over {listed(factors, 4)}. "
        "The HEP counts their effects, and so does a diagnosis. The intervals of causes do not, nor do the "
        "causes under a floor, nor the dependence between tasks that share one of them."
    )
    return [Note(Topic.METHOD, problem, "Answer more of them.")]


def _joined(network: Network, answers: Answers) -> Joined | None:
    """The worse states that these answers join in a context of the fitted table that nobody has seen."""
    if not (network.fitted and (formula := network.formulas.get(network.method.name))):
        return None
    possible = {
        position: allowed_states(answer, len(network.states[node]))
        for position, node in enumerate(formula.parents)
        if (answer := answers.get(node)) is not None
    }
    return formula.recipe.joined(possible)


def _joined_notes(network: Network, answers: Answers) -> list[Note]:
    if not (joined := _joined(network, answers)):
        return []
    parents = network.parents[network.method.name]
    states = spelled(network.spell({parents[position]: state for position, state in joined.states.items()}))
    problem = (
        f"Each of these is worse in the counts, and no trial joins them in this context: {states}. They may add up: "
        f"main effects alone (logistic regression) give it a HEP of {figure(joined.hep, 2)}."
    )
    return [Note(Topic.DATA, problem, "Run trials in that context to settle it.")]


def notes_with_data(engine: Engine, answers: Answers, *, interval: bool = True) -> list[Note]:
    """The notes, for a result that does not itself show how much data stands behind it."""
    other_notes = notes(engine, answers, interval=interval)
    if not (data := engine.network.support(answers)):
        return other_notes
    against = _contradiction(engine.network, answers, data, queries.hep(engine, answers))
    return [Note(Topic.DATA, f"The evidence matches {support_in_words(data)}."), *against, *other_notes]


def support_in_words(data: Support) -> str:
    """`3 failures in 40 trials, in 2 contexts`."""
    failures, trials = counted(data.failures, "failure"), counted(data.trials, "trial")
    return f"{failures} in {trials}, in {counted(data.contexts, 'context')}"


def case_support(engine: Engine, cases: Cases) -> dict[str, np.ndarray]:
    """For a table of cases: the matching contexts, failures and trials by row, if the model has counts to match."""
    network = engine.network
    if network.support({}) is None:
        return {}
    first, group = cases.distinct()
    columns = np.array([network.support(cases.answers(row)) for row in first])[group].T
    return {f"matching_{name}": column for name, column in zip(Support._fields, columns, strict=True)}


def case_spreads(engine: Engine, cases: Cases, samples: int, seed: int) -> tuple[dict[str, np.ndarray], list[Note]]:
    """The percentiles and the error factor by row, each as that case would get alone, and any notes on them."""
    first, group = cases.distinct()
    names = ["p05", "p50", "p95", "error_factor", "p05_together", "p95_together"]
    columns, shortfalls, narrowed = np.empty((len(names), len(first)), dtype=object), {}, False
    worst_error = 0.0
    for i, row in enumerate(first):
        spread = spread_of(engine, cases.answers(row), samples, seed)
        columns[:, i], narrowed = [getattr(spread, name) for name in names], narrowed or is_narrowed(spread)
        if engine.network.fitted:
            built, evidence = queries.situation(engine, cases.answers(row))
            worst_error = max(worst_error, mean_error(built, built.network.failure, evidence))
        if spread.shortfall:
            shortfalls[len(spread.samples)] = spread.shortfall
    table_notes = [Note(Topic.ACCURACY, shortfalls[min(shortfalls)])] if shortfalls else []
    table_notes += accuracy_notes(worst_error, "The roughest HEP of these cases")
    if narrowed:
        problem = "Averaging over independent parameters has narrowed some intervals."
        fix = "The columns p05_together and p95_together hold if their errors go together."
        table_notes.append(Note(Topic.INTERVAL, problem, fix))
    return dict(zip(names if narrowed else names[:4], columns[:, group], strict=False)), table_notes


def case_caveats(engine: Engine, cases: Cases) -> Iterator[tuple[str, np.ndarray]]:
    """For a table of cases: each caveat, and the rows that it holds for."""
    parameters = engine.network.parameters
    for i, mark, why in parameters.caveats:
        reason = f" ({why.rstrip('.')})" if mark == "doubt" else ""
        yield f"rests on {MARKS[mark]}, {parameters.names[i]}{reason}", cases_that_lean_on(engine, i, cases)
    if equation := engine.network.method.equation:
        yield from equation.case_caveats(cases.may_be)
    if engine.network.fitted and engine.network.formulas and cases.size:
        first, group = cases.distinct()
        joined = [_joined(engine.network, cases.answers(row)) for row in first]
        if heps := [context.hep for context in joined if context]:
            caveat = (
                "is of an unseen context whose states are each worse in the counts and may add up (main effects alone "
                f"give {'up to ' if len(heps) > 1 else ''}{figure(max(heps), 2)})"
            )
            yield caveat, np.array([context is not None for context in joined])[group]
