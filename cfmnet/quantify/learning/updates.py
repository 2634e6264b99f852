"""What a batch of records did to a model: prior, counts and posterior, and where they disagree."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.figures import figure
from ...core.names import counted, listed
from ...core.network import Network
from ...core.notes import Note, Topic
from ...core.parameters import Parameters
from ...core.records import Records
from ...core.schema import Batch
from ...core.wording import option
from ...inference.cases import Cases
from ...inference.engine import Engine
from ...kinds.compiler import Compiled
from .branch_weights import Weights, has_branches, weigh
from .likelihood import RecordModel, as_priors
from .posterior import for_learning, prior_network
from .unmoved import observed_warnings, unmoved_notes

_SURPRISE = 0.01
_DRAWS = 4000
_MOST_CHECKED = 300


class Updates(NamedTuple):
    """The parameters that the records touch. Counts are expected shares where records are open."""

    which: np.ndarray
    failures: np.ndarray
    trials: np.ndarray
    prior: Parameters
    posterior: Parameters
    assumed: list[Note]
    """The note on default answers, if any were used."""
    notes: list[Note]
    warnings: list[Note]
    joint: bool = False
    """Whether all the trials stand behind each parameter, so that none has counts of its own."""
    idle_trials: int = 0
    """How many were in contexts whose HEP is a fixed number."""


def updates(model: Compiled, before: Network, after: Network) -> Updates:
    """Compare a model's networks before and after its last batch, which may have appended some parameters."""
    records, batch = model.records[-1], model.spec.learned[-1]
    assumed = Cases(dict(zip(records.nodes, records.codes.T, strict=True)), len(records.trials), []).assume(after)
    prior = prior_network(model)[0]
    old = _aligned(before.parameters, prior.parameters, after.parameters)
    if prior.fitted or has_branches(prior, model.records):
        changes = _of_branches(model, old, after)
    else:
        changes = _of_figures(old, after, RecordModel(prior, [records]), records)
    notes = [
        *changes.notes,
        *unmoved_notes(prior, after, records, batch.frequencies, changes.idle_trials),
        *after.notes,
    ]
    notes += _also_moved(old, after.parameters, changes.which) if not prior.fitted else []
    warnings = [*changes.warnings, *observed_warnings(prior, records, batch.frequencies)]
    return changes._replace(assumed=assumed, notes=notes, warnings=warnings)


def _also_moved(old: Parameters, new: Parameters, shown: np.ndarray) -> list[Note]:
    """On the file's own parameters of context nodes, which the table of HEPs and figures leaves out."""
    others = sorted(set(new.about).difference(shown.tolist()))
    moved = [i for i in others if abs(new.mean[i] - old.mean[i]) > 0.02 * abs(old.mean[i])]
    changes = [f"{new.names[i]} from {figure(old.mean[i])} to {figure(new.mean[i])}" for i in moved]
    return [Note(Topic.DATA, f"These parameters moved too: {listed(changes, 4, '; ')}.")] if moved else []


def _aligned(before: Parameters, prior: Parameters, after: Parameters) -> Parameters:
    """What was known before, in the order of the parameters after. Frequencies that are new have their priors."""
    if list(before.names) == list(after.names):
        return before
    earlier = dict(zip(prior.names, prior.distributions, strict=True))
    earlier |= dict(zip(before.names, before.distributions, strict=True))
    return after.replaced({i: earlier[name] for i, name in enumerate(after.names) if name in earlier})


def _of_branches(model: Compiled, old: Parameters, after: Network) -> Updates:
    records, batch = model.records[-1], model.spec.learned[-1]
    weights = weigh(_weigher(model, after), records)
    count = len(records.trials)
    failures, trials = _shared_out(after.parameters.mean, records, weights, batch)
    is_open = weights.is_open(count)
    which = np.unique(weights.parameter)
    prior, notes = as_priors(old, which), _became_priors(old, which)
    if is_open.any():
        notes.append(_open_records_note(after, batch, int(records.trials[is_open].sum())))
    warnings = _conflicts(prior, records, weights)
    if batch.weights == "prior" and is_open.any():
        problem = (
            f"{option('weights', 'prior')} ignores whether the crew failed when it shares a record out. That pulls the "
            "worst branches' HEPs down, on the unsafe side."
        )
        warnings.append(Note(Topic.METHOD, problem))
    idle = int(records.trials[weights.gather(prior.uncertain, count) == 0].sum())
    return Updates(which, failures[which], trials[which], prior, after.parameters, [], notes, warnings, False, idle)


def _open_records_note(network: Network, batch: Batch, trials: int) -> Note:
    problem = f"{counted(trials, 'trial')} left a PIF open, and the counts shown are their expected shares."
    if network.fitted:
        how = "They were shared among the contexts that match, and with unseen ones where the open factors allow any."
        return Note(Topic.DATA, f"{problem} {how}")
    if batch.frequencies:
        return Note(Topic.DATA, f"{problem} Open PIFs were filled in at the frequencies learned from the records.")
    return Note(
        Topic.DATA,
        f"{problem} Open PIFs were filled in at the model's frequencies.",
        f"If the drills were harder than that, the branch HEPs come out too high; {option('frequencies', True)} "
        "learns the frequencies with them.",
    )


def _weigher(model: Compiled, network: Network) -> Engine:
    """A table with a joint prior has a parameter in each column only before it is sampled."""
    return Engine(for_learning(model.network if network.joint_prior else replace(network, learned=frozenset())))


def _became_priors(old: Parameters, which: np.ndarray) -> list[Note]:
    points = [old.names[i] for i in which[~old.uncertain[which] & as_priors(old, which).uncertain[which]]]
    problem = f"A point value cannot learn, so these became means of CNI priors: {listed(points, 3)}."
    return [Note(Topic.METHOD, problem)] if points else []


def _of_figures(old: Parameters, after: Network, model: RecordModel, records: Records) -> Updates:
    """All the batch's trials stand behind each figure."""
    new, draws = after.parameters, min(1000, 2_000_000 // len(records.trials) + 20)
    moved = np.flatnonzero(new.uncertain)
    used, (heps_before, heps) = model.record_heps(records, [as_priors(old, moved), new], draws)
    used = used[~model.of_frequencies[used]]
    which = np.array([i for i in used.tolist() if i in new.apart and new.uncertain[i]], dtype=int)
    failures, trials = (np.full(len(which), float(counts.sum())) for counts in (records.failures, records.trials))
    notes = _became_priors(old, which)
    if fixed := [new.names[i] for i in used.tolist() if not model.learns(i) and i not in new.experts]:
        notes.append(Note(Topic.METHOD, f"These figures are plain numbers, and do not learn: {listed(fixed, 4)}."))
    if len(which) > 1:
        notes.append(
            Note(
                Topic.METHOD,
                "The figures are learned together from all the trials, so the runs also move contexts that had none.",
            )
        )
    prior, warnings, rng = as_priors(old, which), [], np.random.default_rng(0)
    # One trial a record could show no misfit, so the records that have the same HEP are added up.
    _, first, same = np.unique(np.log(heps[:, :4] + 1e-300).round(10), axis=0, return_index=True, return_inverse=True)
    failed, tried = (
        np.bincount(same.ravel(), counts).astype(np.int64) for counts in (records.failures, records.trials)
    )
    heps_before, heps = heps_before[first], heps[first]
    expected = rng.binomial(tried[:, None], heps_before).sum(axis=0)
    if min((expected >= failed.sum()).mean(), (expected <= failed.sum()).mean()) < _SURPRISE:
        warnings.append(_conflict("these records", failed.sum(), tried.sum(), expected.mean()))
    repeated = rng.binomial(tried[:, None], heps)
    if (_misfit(repeated, tried, heps) >= _misfit(failed[:, None], tried, heps)).mean() < _SURPRISE:
        warnings.append(
            Note(
                Topic.DATA,
                "No values of the figures fit these counts: the contexts differ in ways that the tables' form "
                "cannot follow. The intervals are then too narrow.",
                "Give the target 'branches', or fit the counts themselves.",
            )
        )
    idle = int(tried[np.ptp(heps_before, axis=1) <= 1e-12 * heps_before[:, 0]].sum())
    return Updates(which, failures, trials, prior, new, [], notes, warnings, True, idle)


def _misfit(failures: np.ndarray, trials: np.ndarray, heps: np.ndarray) -> np.ndarray:
    """Freeman and Tukey's statistic, which suits rare failures."""
    return np.asarray(((np.sqrt(failures) - np.sqrt(trials[:, None] * heps)) ** 2).sum(axis=0))


def _conflict(name: str, failures: float, trials: float, expected: float) -> Note:
    return Note(
        Topic.DATA,
        f"Data and prior conflict for {name}: {counted(failures, 'failure')} in {counted(trials, 'trial')}, where the "
        f"prior expects {expected:.2g}.",
        "Check the records and the prior before you rely on it.",
    )


def learned_counts(model: Compiled, network: Network) -> np.ndarray:
    """The failures and the trials of all batches, by parameter."""
    engine, theta = _weigher(model, network), network.parameters.mean
    counts = np.zeros((2, len(theta)))
    if not (network.fitted or has_branches(engine.network, model.records)):
        return counts  # All the trials stand behind each figure, so none has counts of its own.
    for records, batch in zip(model.records, model.spec.learned, strict=True):
        counts += _shared_out(theta, records, weigh(engine, records), batch)
    return counts


def _shared_out(theta: np.ndarray, records: Records, weights: Weights, batch: Batch) -> np.ndarray:
    """Each parameter's expected failures and trials. Under the true posterior the outcome shifts the shares."""
    size, count = len(theta), len(records.trials)
    failed, passed = records.failures, records.trials - records.failures
    if batch.weights == "prior" or not weights.is_open(count).any():
        return np.array([weights.spread(failed, size), weights.spread(records.trials, size)])
    p = np.clip(weights.gather(theta, count), 1e-300, 1 - 1e-16)
    failures = theta * weights.spread(failed / p, size)
    return np.array([failures, failures + (1 - theta) * weights.spread(passed / (1 - p), size)])


def _conflicts(prior: Parameters, records: Records, weights: Weights) -> list[Note]:
    """Counts that the prior would produce less than once in a hundred times, on either side."""
    from scipy.special import betaln

    size, rng = len(prior.mean), np.random.default_rng(0)
    is_open = weights.is_open(len(records.trials))
    whole = weights.where(~is_open[weights.record])
    k, n = (whole.spread(counts, size).round() for counts in (records.failures, records.trials))
    # A tail is at least as likely as its own end, so only unlikely counts need a closer look.
    alpha, beta = np.array([branch.shapes or (np.nan, np.nan) for branch in prior.distributions]).T
    chance = betaln(alpha + k, beta + n - k) - betaln(alpha, beta) - betaln(k + 1, n - k + 1) - np.log1p(n)
    chance[(n > 0) & np.isnan(alpha) & prior.uncertain] = -np.inf
    suspects = [i for i in np.argsort(chance)[:_MOST_CHECKED].tolist() if chance[i] < np.log(_SURPRISE)]
    checks = [(prior.names[i], k[i], n[i], prior.draw([i], _DRAWS, 0)[0]) for i in suspects]
    if is_open.any():
        total = records.trials[is_open].sum()
        share = weights.spread(records.trials * is_open, size) / total
        which = np.flatnonzero(share)
        draws = sum(share[i] * prior.draw([i], _DRAWS, 0)[0] for i in which.tolist())
        checks.append(("the records with open PIFs", records.failures[is_open].sum(), total, np.clip(draws, 0, 1)))
    conflicts = []
    for name, failures, trials, heps in checks:
        simulated = rng.binomial(int(trials), heps)
        if min((simulated >= failures).mean(), (simulated <= failures).mean()) < _SURPRISE:
            conflicts.append(_conflict(name, failures, trials, trials * heps.mean()))
    return (
        conflicts
        if len(conflicts) <= 5
        else [*conflicts[:5], Note(Topic.DATA, f"Data and prior conflict for {len(conflicts) - 5} more parameters.")]
    )
