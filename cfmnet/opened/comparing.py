"""The work behind `diff`: two studies or two models, with their changes and their figures."""

import math
from collections.abc import Iterator
from typing import Any

from ..core.errors import InputError
from ..core.names import listed, spelled
from ..core.notes import Note, Topic
from ..formats.bundled import bundled
from ..inference import queries
from ..inference.assessing import mean_error
from ..results.revisions import ModelDiff, Move, StudyDiff
from ..risk.joint_heps import joint_hep
from ..study.evaluation import Evaluation
from ..study.what_if import WhatIf
from .arguments import GivenEvidence
from .model import OpenModel
from .model_changes import model_changes
from .moves import NOISE, Moves, is_same
from .study import OpenStudy
from .study_changes import Revision, Revisions
from .total_moves import TotalMove
from .undoing import fitting


def compare_models(old: OpenModel, new: OpenModel, evidence: GivenEvidence) -> ModelDiff:
    """An answer to a node that only one model has holds in that one."""
    pairs, heps, errors = queries.evidence_pairs(evidence), list[float | None](), list[float]()
    notes = [note.about(model.document.origin) for model in (old, new) for note in model.document.notes]
    for pair in pairs:
        try:
            old.read([pair])
        except InputError:
            new.read([pair])
    for which, model in (("old", old), ("new", new)):
        nodes = model.compiled.network.vocabulary.nodes
        if lacking := [typed for typed, _ in pairs if nodes.find(typed) is None]:
            notes.append(Note(Topic.INPUT, f"The {which} model has no {listed(lacking)}, so its HEP is without that."))
        try:
            answers = model.read([pair for pair in pairs if pair[0] not in lacking])
            heps.append(queries.hep(model.engine, answers))
        except InputError as error:
            heps.append(None)
            notes.append(Note(Topic.UNFINISHED, f"The {which} model has no HEP: {error}"))
            continue
        network = model.engine.network
        if assumed := {node: state for node, state in network.assumed.items() if node not in answers}:
            notes.append(
                Note(Topic.UNANSWERED, f"Assumed, since unanswered: {queries.assumed_in_words(network, assumed)}.")
            )
        if network.learned:
            engine, known = queries.situation(model.engine, answers)
            errors.append(heps[-1] * mean_error(engine, network.failure, known) if heps[-1] else 0.0)
    before, after = heps
    if before and after and not is_same(before, after) and abs(before - after) <= NOISE * math.hypot(*errors):
        notes.append(Note(Topic.ACCURACY, "The HEPs come from sampled posteriors, and differ within sampling noise."))
    return ModelDiff(_changes=model_changes(old, new), _hep=Move(before, after), _notes=notes)


def compare_studies(old: OpenStudy, new: OpenStudy, evidence: GivenEvidence, samples: int, seed: int) -> StudyDiff:
    """What is unfinished or missing in a revision has no figure, and a note says why."""
    revisions = Revisions(old, new)
    answers = _under_new_names(revisions, queries.evidence_pairs(evidence))
    notes = [Note(Topic.WHAT_IF, f"What if: {spelled(answers)}, in place of what the files say.")] if answers else []
    evaluations = []
    for which, revision in (("old", revisions.old), ("new", revisions.new)):
        own = {name: answers[called] for called, name in _own_names(revision, answers).items()}
        pairs = fitting(revision.checked, own.items())
        if len(pairs) < len(answers):
            notes.append(
                Note(
                    Topic.WHAT_IF, f"The {which} revision has a place only for: {spelled(dict(pairs)) or 'none of it'}."
                )
            )
        evaluations.append(revision.study.evaluation(revision.study.what_if(pairs), samples, seed))
    before, after = evaluations
    moves = Moves(revisions, before, after, answers)
    events = {name: moves.event(name) for name in moves.new_heps | moves.old_heps}
    combinations = dict(_combinations(revisions, before, after, moves))
    total = TotalMove(revisions, before, after, moves) if old.spec.risk_model or new.spec.risk_model else None
    figures = events | combinations | ({"the total": total.move} if total else {})
    return StudyDiff(
        _changes=revisions.changes,
        _events=events,
        _combinations=combinations,
        _total=total.move if total else None,
        _total_name=total.name if total else "",
        _notes=[*notes, *_unfinished(moves), *(total.notes if total else ()), *_noise(figures), *_unseen(revisions)],
        _warnings=total.warnings if total else (),
    )


def _under_new_names(revisions: Revisions, pairs: list[tuple[Any, Any]]) -> dict[str, str]:
    """The evidence may use the names of either revision. What fits neither is refused."""
    in_new = fitting(revisions.new.checked, pairs)
    in_old = fitting(revisions.old.checked, [pair for pair in pairs if pair not in in_new])
    answers = WhatIf(revisions.new.checked, [pair for pair in pairs if pair not in in_old]).answers
    for name, state in WhatIf(revisions.old.checked, in_old).answers.items():
        called = revisions.old.names[name] if name in revisions.old.spec.events else revisions.old.node_name(name)
        if answers.setdefault(called, state) != state:
            raise InputError(f"{called} is given two different states.", "Keep one.")
    return answers


def _own_names(revision: Revision, answers: dict[str, str]) -> dict[str, str]:
    """What a revision calls the events and nodes that the evidence names."""
    own = {called: name for name, called in (revision.shared_names | revision.names).items()}
    names = {}
    for called in answers:
        ends = [len(called), *(dot for dot, sign in enumerate(called) if sign == ".")]
        if (end := next((end for end in ends if called[:end] in own), None)) is not None:
            names[called] = own[called[:end]] + called[end:]
    return names


def _combinations(revisions: Revisions, old: Evaluation, new: Evaluation, moves: Moves) -> Iterator[tuple[str, Move]]:
    before = {revisions.old.names[name]: _joint(old, name) for name in old.study.combinations}
    after = {name: _joint(new, name) for name in new.study.combinations}
    for name in after | before:
        joints = before.get(name), after.get(name)
        members = [
            data["combinations"].get(name, {}).get("events", []) for data in (revisions.old_data, revisions.new_data)
        ]
        if None not in joints and set(members[0]) == set(members[1]):
            try:
                causes = moves.joint_causes(members[1])
            except InputError:  # Two combinations have the same events.
                causes = {change: None for event in members[1] for change in moves.event(event).causes}
        elif name in before and name in after and joints == (None, None):
            causes = {}
        else:
            slots = [("combinations", name, *word) for word in ((), ("events",), ("levels",))]
            own = [moves.by_slot[slot] for slot in slots if slot in moves.by_slot]
            unfinished = [moves.event(event) for event in members[1] if None in moves.event(event)[:2]]
            causes = dict.fromkeys(own or [change for move in unfinished for change in move.causes])
        yield name, Move(*joints, causes)


def _joint(evaluation: Evaluation, name: str) -> float | None:
    try:
        return joint_hep(evaluation, name).joint
    except InputError:
        return None


def _unfinished(moves: Moves) -> Iterator[Note]:
    for which, heps in (("old", moves.old_heps), ("new", moves.new_heps)):
        problems = {name: hep.problem for name, hep in heps.items() if hep.problem}
        if problems:
            first = next(iter(problems.values()))
            yield Note(Topic.UNFINISHED, f"In the {which} revision, there is no HEP for {listed(problems, 4)}. {first}")


def _noise(figures: dict[str, Move]) -> Iterator[Note]:
    noisy = [
        name for name, (old, new, causes) in figures.items() if old and new and not causes and not is_same(old, new)
    ]
    if noisy:
        problem = f"No change is seen to move {listed(noisy, 4)}: the old and the new figure differ by sampling noise."
        yield Note(Topic.ACCURACY, problem)


def _unseen(revisions: Revisions) -> Iterator[Note]:
    """A file that both revisions read is the same for both, whatever it held when the old one was made."""
    old, new = revisions.old, revisions.new
    changed = [
        model.document.snapshot.path
        for before, model in revisions.models.values()
        if before and model and model.document.snapshot and model_changes(before, model)
    ]
    files = set(old.study.shelf.files) & set(new.study.shelf.files)
    files -= {*changed, *(path.resolve() for path in bundled("model").values())}
    names = sorted(path.name for path in files)
    for word in ("cut_sets", "held"):
        recorded = old.spec.risk_model.sha256 if old.spec.risk_model else {}
        names += [name for path, name in old.files(word).items() if path in new.files(word) and name not in recorded]
    if names:
        yield Note(
            Topic.INPUT,
            f"Both revisions read the very same {listed(names, 6)}, so a change in that cannot be seen.",
            "Keep a copy of such files with each revision.",
        )
