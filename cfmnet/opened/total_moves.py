"""How a risk model's total moved between two revisions of a study, and through which changes."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..core.errors import InputError
from ..core.figures import figure
from ..core.names import listed
from ..core.notes import Note, Topic
from ..core.wording import option
from ..results.differences import Difference
from ..results.revisions import Move
from ..risk.total import RiskTotal
from ..study.evaluation import Evaluation
from .moves import Moves, is_same
from .study_changes import Revision, Revisions

Events = frozenset[str]


class _Total(NamedTuple):
    """One revision's, under the new names."""

    risk: RiskTotal
    value: float
    hardware: dict[Events, float]
    sums: dict[Events, float]
    """Of the cut sets as their files have them."""
    held: dict[str, float]


class TotalMove:
    """A revision whose cut sets cannot be read has no total, and a note says why."""

    def __init__(self, revisions: Revisions, old: Evaluation, new: Evaluation, moves: Moves) -> None:
        self._revisions, self._moves = revisions, moves
        self.notes: list[Note] = []
        self.warnings: list[Note] = []
        self._old, self._new = self._total(revisions.old, old, "old"), self._total(revisions.new, new, "new")
        values = (total and total.value for total in (self._old, self._new))
        self.move = Move(next(values), next(values), self._causes())

    @property
    def name(self) -> str:
        """With its unit."""
        settings = self._revisions.new.spec.risk_model or self._revisions.old.spec.risk_model
        cut_sets = total.risk.cut_sets if (total := self._new or self._old) else None
        name = getattr(settings, "name", "") or getattr(cut_sets, "name", "") or "Total"
        unit = getattr(settings, "unit", "") or getattr(cut_sets, "unit", "")
        return f"{name} with dependence" + (f" ({unit})" if unit else "")

    def _total(self, revision: Revision, evaluation: Evaluation, which: str) -> _Total | None:
        from ..formats.cut_set_cache import file_digest

        if not (risk_model := revision.study.risk_model()):
            return None
        try:
            risk = risk_model.risk(evaluation, revision.study.evaluation(None, evaluation.samples, evaluation.seed))
            joints = {events: risk.set_heps.of(events) for events in risk.hardware if events}
        except InputError as error:
            self.notes.append(Note(Topic.CUT_SETS, f"The {which} revision has no total: {error}"))
            return None
        digests = {*risk.cut_sets.digests.values(), *map(file_digest, revision.files("held"))}
        if changed := [name for name, digest in risk_model.settings.sha256.items() if digest not in digests]:
            problem = f"{listed(changed)} has changed since it was attached to the {which} revision"
            if which == "old":
                fix = "Keep each revision's cut sets in a file of their own."
                self.notes.append(Note(Topic.CUT_SETS, f"{problem}, which therefore has no total.", fix))
                return None
            fix = f"Attach it again, with {option('cut_sets')} and {option('attach', True)}."
            self.warnings.append(Note(Topic.CUT_SETS, f"{problem}, so its total may be wrong.", fix))
        self.warnings += [warning.about(f"The {which} revision") for warning in risk.cut_sets.warnings]
        if count := sum(len(events) > 1 and joint.basis == "open" for events, joint in joints.items()):
            problem = f"The {which} total may be too low: {count} of its sets of events lack a level of dependence."
            self.notes.append(Note(Topic.DEPENDENCE, problem))

        def called(names: tuple[str, ...]) -> Events:
            return frozenset(map(revision.names.__getitem__, names))

        return _Total(
            risk,
            math.fsum(part * (joints[events].joint if events else 1) for events, part in risk.hardware.items()),
            {called(events): part for events, part in risk.hardware.items()},
            {called(names): group.total for names, group in risk.cut_sets.by_names.items()},
            {revision.names[name]: value for name, value in risk.held.items()},
        )

    def _causes(self) -> dict[Difference, float | None]:
        old, new = self._old, self._new
        if not (old and new):
            attached = self._moves.by_slot.get(("risk_model",))
            return {attached: None} if attached else {}
        of_cut_sets = list(dict.fromkeys(self._changes_of_cut_sets(old, new)))
        following = [] if of_cut_sets else [n for n in new.held if not is_same(old.held.get(n), new.held[n])]
        if moved := [name for name in following if name in self._moves.new_heps and self._moves.event(name).causes]:
            problem = (
                f"The cut sets are taken to hold {listed(moved, 4)} at the mean of each revision, so the total does "
                "not follow that HEP as it should."
            )
            fix = f"Fix the held values in the old revision with {option('attach', True)}, and copy them to the new."
            self.warnings.append(Note(Topic.CUT_SETS, problem, fix))
        shifts: dict[Difference, float] = {}
        for events, part in new.risk.hardware.items():
            for change, joint in (self._moves.joint_causes(events, following) if events and part else {}).items():
                shift = math.nan if joint is None else part * (joint - new.risk.set_heps.of(events).joint)
                shifts[change] = shifts.get(change, 0.0) + shift
        causes = {change: None if math.isnan(shift) else max(new.value + shift, 0) for change, shift in shifts.items()}
        before = self._with_old_hardware(old, new) if of_cut_sets else None
        if len(of_cut_sets) > 1 and before is not None:
            problem = f"With the old cut sets and held values, the new total would be {figure(before)}."
            self.notes.append(Note(Topic.CUT_SETS, problem))
        return causes | dict.fromkeys(of_cut_sets, before if len(of_cut_sets) == 1 else None)

    def _changes_of_cut_sets(self, old: _Total, new: _Total) -> Iterator[Difference]:
        """Those through which the cut sets have other hardware parts."""
        if _are_same(old.hardware, new.hardware):
            return
        slots = self._moves.by_slot
        files = [slots[slot] for word in ("cut_sets", "hardware", "top") if (slot := ("risk_model", word)) in slots]
        of_names = [
            slots[slot]
            for name in sorted(old.held.keys() ^ new.held.keys())
            for slot in (("events", name), ("events", name, "basic_event"), ("combinations", name))
            if slot in slots
        ]
        held = [name for name in new.held if name in old.held and not is_same(old.held[name], new.held[name])]
        if not _are_same(old.sums, new.sums):
            # An .FTC takes its hardware's values from the file under `held`.
            others = (change for slot, change in slots.items() if slot[-1] == "basic_event" or slot[1:] == ("held",))
            yield from [*files, *of_names] or others
        for name in held:
            places = ("risk_model", "held", name), ("risk_model", "held"), ("risk_model", "cut_sets")
            yield from [slots[slot] for slot in places if slot in slots][:1]

    def _with_old_hardware(self, old: _Total, new: _Total) -> float | None:
        if not set().union(*old.hardware) <= self._moves.new_heps.keys():
            return None
        try:
            joint = new.risk.set_heps.of
            return math.fsum(part * (joint(events).joint if events else 1) for events, part in old.hardware.items())
        except InputError:
            return None


def _are_same(old: dict[Events, float], new: dict[Events, float]) -> bool:
    return all(is_same(old.get(events, 0.0), new.get(events, 0.0)) for events in old.keys() | new.keys())
