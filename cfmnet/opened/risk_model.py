"""The cut sets that are attached to a study, or given beside it, with the values at which they hold its events."""

import os
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ..core.errors import InputError
from ..core.names import key, listed, name_list
from ..core.notes import Note, Topic
from ..core.wording import option
from ..formats.files import FilePath
from ..formats.yaml_reader import Document
from ..risk.cut_set_sums import CutSets
from ..risk.cut_sets import Requantified, requantify
from ..risk.held import HeldValues, StatedValues, held_values
from ..risk.set_heps import SetHeps
from ..risk.total import RiskTotal
from ..study.checked import CheckedStudy
from ..study.evaluation import Evaluation
from ..study.kept import Kept, Same
from ..study.schema import RiskModel

if TYPE_CHECKING:
    from ..formats.cut_set_names import CutSetNames


class GivenCutSets(NamedTuple):
    """The options for cut sets. What they leave empty comes from the study's `risk_model`."""

    sources: Sequence[Any] = ()
    """Paths or DataFrames."""
    screening: float | None = None
    held: FilePath | None = None
    hardware: Sequence[str] = ()
    top: Sequence[str] = ()


def given_cut_sets(
    cut_sets: Any, screening: float | None, held: FilePath | None, hardware: Sequence[str], top: Sequence[str]
) -> GivenCutSets | None:
    """A user's arguments, checked. None if there are none."""
    if screening is not None and not (isinstance(screening, int | float) and 0 < screening <= 1):
        raise InputError(
            f"{option('screening')} is a probability above 0, and not {screening}.", "Give one such as 0.1."
        )
    if held is not None and not _is_path(held):
        raise InputError(f"{option('held')} is a file of basic events.", f"For one number, use {option('screening')}.")
    if screening and held:
        raise InputError(f"{option('screening')} and {option('held')} both say what the cut sets hold.", "Keep one.")
    sources = [] if cut_sets is None else list(cut_sets) if isinstance(cut_sets, list | tuple) else [cut_sets]
    given = GivenCutSets(sources, screening, held, name_list(hardware), name_list(top))
    return given if any(given) else None


def needs_cut_sets(word: str) -> InputError:
    """For an option that is given to a study without any."""
    return InputError(f"{option(word)} goes with {option('cut_sets')}.", "Give the cut sets, or drop it.")


class OpenRiskModel:
    """Options win over the study's `risk_model`. Its `held`, `hardware` and `top` hold only for its own files."""

    def __init__(
        self, study: CheckedStudy, document: Document, folder: Path, given: GivenCutSets, kept: Kept | None = None
    ) -> None:
        self._study, self._document, spec = study, document, study.spec
        if not (given.sources or spec.risk_model):
            raise needs_cut_sets(next(word for word, value in given._asdict().items() if value))
        self._spec, self._folder, self._given = spec, folder, given
        self._kept = Kept() if kept is None else kept
        self.settings = spec.risk_model or RiskModel(cut_sets=[])
        self._attached_files = [self._located(name) for name in _as_list(self.settings.cut_sets)]
        self.sources = list(given.sources or self._attached_files)
        self._is_attached = not given.sources or self._are_the_attached_files()
        attached = self.settings if self._is_attached else RiskModel(cut_sets=[])
        self._held: Any = given.screening or given.held or attached.held
        if isinstance(self._held, str) and not given.held:
            self._held = self._located(self._held)
        self._hardware = list(dict.fromkeys([*attached.hardware, *given.hardware]))
        self.tops = list(given.top or attached.top)
        self._basic_events = study.basic_events | {name: name for name in spec.combinations}

    @property
    def files(self) -> list[FilePath]:
        """Those that are read."""
        return [path for path in (*self.sources, self._held) if _is_path(path)]

    def stamps(self) -> list[tuple[int, ...] | None]:
        """What changes when one of the files does, or comes, or goes. None of them is read."""
        return list(map(_stamp, self._with_files_beside()))

    @property
    def flags(self) -> list[str]:
        """What a command would need beside the study's file."""
        given, same = self._given, self.settings if self._is_attached else RiskModel(cut_sets=[])
        sources = [] if self._is_attached else given.sources
        options = [
            *(("--cut-sets", source if _is_path(source) else "SAVED-CUT-SETS.csv") for source in sources),
            ("--screening", given.screening != same.held and given.screening),
            ("--held", given.held),
            ("--hardware", ",".join(name for name in given.hardware if name not in same.hardware)),
            ("--top", self.tops != same.top and ",".join(self.tops)),
        ]
        return [str(word) for flag, value in options if value for word in (flag, value)]

    @cached_property
    def names(self) -> "CutSetNames":
        """Tells the study's events from hardware."""
        from ..formats.cut_set_names import CutSetNames

        combinations = {name: combination.events for name, combination in self._study.combinations.items()}
        members = self._kept.latest("events within", Same(self._study.gates), self._events_within)
        return CutSetNames(self._basic_events, self._hardware, combinations, members)

    @cached_property
    def values(self) -> dict[str, float] | None:
        """By basic event, where the held values come from a file."""
        if not _is_path(self._held):
            return None
        if not self._given.held:
            self._require(self._held, "held")
        return _probabilities(self._held, _digest(self._held))

    @cached_property
    def cut_sets(self) -> CutSets:
        """Their sums."""
        from ..formats.cut_set_file import read_cut_sets

        if not self.sources:
            raise InputError("no file is named.", "Name one.", subject=self._document.place(("risk_model", "cut_sets")))
        for path in () if self._given.sources else self.sources:
            self._require(path, "cut_sets")
        read = partial(read_cut_sets, self.sources, self.names, self.tops, self.values)
        if self._given.sources:
            return read()
        files = [(os.fspath(path), _digest(path)) for path in self._with_files_beside()]
        # Notes list events in the study's order, and name an option as the user would give it.
        behind = files, self.sources, self.names.settings, list(self._basic_events), self.tops, option("hardware")
        return self._kept.latest("cut sets", behind, read)

    def risk(self, evaluation: Evaluation, as_filed: Evaluation) -> RiskTotal:
        """The total for an evaluation, which may be of a what-if."""
        held = self._held_values(as_filed)
        with self._document.blamed():
            return RiskTotal(evaluation, self.cut_sets, held.values)

    def requantified(self, evaluation: Evaluation, as_filed: Evaluation, *, attaching: bool = False) -> Requantified:
        """The totals, with what a user must know of the files and the held values."""
        held = self._held_values(as_filed)
        with self._document.blamed():
            totals = requantify(RiskTotal(evaluation, self.cut_sets, held.values), self.settings)
        notes, warnings = [*held.notes], [*self._on_changes(), *self._on_unknown_names(), *held.warnings]
        if held.at_means:
            (warnings if self._is_attached and not attaching else notes).append(_on_means(held, attaching))
        if self._spec.risk_model and not self._is_attached and not attaching:
            notes.append(Note(Topic.CUT_SETS, "The given cut sets take the place of those under 'risk_model'."))
        return totals._replace(
            digests={Path(path).name: digest for path, digest in self._digests.items()},
            notes=[*notes, *totals.notes],
            warnings=[*warnings, *totals.warnings],
        )

    def attached(self, data: Mapping[str, Any], as_filed: Evaluation) -> dict[str, Any]:
        """A study's data with this risk model in it. Every scalar is text, as in a document."""
        if not all(map(_is_path, self.sources)):
            raise InputError("A DataFrame of cut sets cannot be attached.", "Save it as CSV, and give that file.")
        if changed := self._changed:
            raise InputError(
                f"{listed(changed)} has changed since it was attached, so the held values may be out of date.",
                self._how_to_attach_again(),
            )
        values = self._held_values(as_filed).values
        held: Any = {name: repr(float(values[name])) for name in self._basic_events if name in values}
        if isinstance(self._held, dict):  # An entry may belong to an event that was renamed, so none is dropped.
            held = data["risk_model"]["held"] | held
        elif isinstance(self._held, float | int):
            held = repr(self._held)
        elif _is_path(self._held) and any(map(_is_ftc, self.sources)):
            held = self._from_study(self._held)  # An .FTC takes its hardware's values from there too.
        digests = {path: digest for path, digest in self._digests.items() if path != self._held_file_unless(held)}
        paths = [self._from_study(path) for path in self.sources]
        keys = dict(data.get("risk_model") or {}) | {
            "cut_sets": paths if paths[1:] else paths[0],
            "held": held,
            "sha256": {self._from_study(path): digest for path, digest in digests.items()},
            "hardware": self._hardware,
            "top": self.tops,
        }
        return {**data, "risk_model": {word: value for word, value in keys.items() if value}}

    def _with_files_beside(self) -> list[FilePath]:
        """An .FTC takes its values from the .BEI beside it."""
        from ..formats.cut_set_ftc import bei_beside

        return [*self.files, *filter(None, map(bei_beside, filter(_is_path, self.sources)))]

    def _events_within(self) -> dict[str, list[str]]:
        events = self._spec.events
        return {event: sorted(name for name in self._study.behind([event]) if name in events) for event in events}

    def _held_file_unless(self, held: object) -> str | None:
        """The file of held values, if the study takes its figures and so no longer names it."""
        return os.fspath(self._held) if _is_path(self._held) and not isinstance(held, str) else None

    def _held_values(self, as_filed: Evaluation) -> HeldValues:
        cut_sets, stated = self.cut_sets, self._stated()
        if stated and all(map(_is_ftc, self.sources)):
            # An .FTC has no figures: its cut sets were multiplied out from the values that the reader took.
            stated = stated._replace(values={k: v for k, v in stated.values.items() if k not in cut_sets.values})
        with self._document.blamed():
            set_heps = SetHeps(as_filed)
            work = partial(
                held_values, cut_sets, stated, lambda name: set_heps.of(as_filed.study.events_of(name)).joint
            )
            held = self._kept.latest("held values", (Same(cut_sets), stated, option("screening")), work)
            return work() if held.at_means else held  # Means move with any edit.

    def _stated(self) -> StatedValues | None:
        if self._held is None:
            return None
        if isinstance(self._held, float | int):
            return StatedValues(dict.fromkeys(self._basic_events, self._held), f"the screening value {self._held:g}")
        is_file = self.values is not None
        held = self._held if self.values is None else self.values
        behind = list(held.items()), list(self._basic_events.items()), is_file
        values = self._kept.latest("stated values", behind, lambda: _by_name(held, self._basic_events, is_file))
        if is_file:
            return StatedValues(values, f"its value in {Path(self._held).name}")
        return StatedValues(
            values,
            "the value that was fixed under 'held'",
            _if_screened(),
            "the value that was fixed when they were loaded",
        )

    @cached_property
    def _digests(self) -> dict[str, str]:
        """Of each file that is read, by its path."""
        read = dict(self.cut_sets.digests)
        named = {os.fspath(path): read.pop(os.fspath(path), "") or _digest(path) for path in self.files}
        return named | {path: digest for path, digest in read.items() if os.path.isfile(path)}

    @cached_property
    def _changed(self) -> list[str]:
        """The attached files that are no longer what they were."""
        if not self._is_attached:
            return []
        now = {os.path.realpath(path): digest for path, digest in self._digests.items()}
        recorded = self.settings.sha256.items()
        return [name for name, was in recorded if now.get(os.path.realpath(self._located(name)), was) != was]

    def _are_the_attached_files(self) -> bool:
        """By their content, or by their paths where the study has no hashes."""
        if not (self._spec.risk_model and all(map(_is_path, self.sources))):
            return False
        recorded = [self.settings.sha256.get(name) for name in _as_list(self.settings.cut_sets)]
        if all(recorded):
            return list(map(_digest, self.sources)) == recorded
        given = [os.path.realpath(source) for source in self.sources]
        return given == list(map(os.path.realpath, self._attached_files))

    def _on_changes(self) -> Iterator[Note]:
        if self._changed:
            problem = (
                f"{listed(self._changed)} has changed since it was attached. If the risk model was solved with other "
                "values than the held ones, the totals are wrong."
            )
            yield Note(Topic.CUT_SETS, problem, self._how_to_attach_again(), page_fix="Load them again.")

    def _how_to_attach_again(self) -> str:
        return (
            f"Give {option('cut_sets')} and {option('attach', True)} again, or load them again on the desk, "
            "which takes the held values afresh. If they are still right, delete 'sha256' under 'risk_model'."
        )

    def _on_unknown_names(self) -> Iterator[Note]:
        known = {key(spelling) for pair in self._basic_events.items() for spelling in pair}
        if isinstance(self._held, dict) and (unknown := [name for name in self._held if key(name) not in known]):
            strangers = (
                f"{listed(unknown)}, which the study does not have. The cut sets count that as hardware, "
                "with no dependence."
            )
            yield Note(
                Topic.CUT_SETS,
                f"'held' names {strangers}",
                f"If the event was renamed, give it 'basic_event: {unknown[0]}'. If it is gone, delete the entry.",
                page_problem=f"The held values are also for {strangers}",
                page_fix=f"If the event was renamed, give it {unknown[0]} as its name in the risk model.",
            )

    def _require(self, path: FilePath, word: str) -> None:
        if not os.path.isfile(path):
            raise InputError(
                Note(
                    Topic.INPUT,
                    f"The attached file {path} is missing.",
                    "Put it back, or correct the path, which starts from the study's folder. "
                    "To go on without totals, delete 'risk_model'.",
                    page_fix="Put it back, or load it again. To go on without totals, unload the cut sets.",
                ),
                subject=self._document.place(("risk_model", word)),
            )

    def _located(self, name: str) -> str:
        """A path in the study, as the shortest that leads there from the working directory."""
        path = self._folder / os.path.expanduser(name)
        return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)

    def _from_study(self, path: FilePath) -> str:
        return path_from(self._folder, os.fspath(path))


def path_from(folder: Path, path: FilePath) -> str:
    """How a study in this folder names a file."""
    file = Path(path).parent.resolve() / Path(path).name
    try:
        return Path(os.path.relpath(file, folder.resolve())).as_posix()
    except ValueError:  # On another drive.
        return file.as_posix()


def moved(keys: dict[str, Any], old: Path, new: Path) -> dict[str, Any]:
    """The keys of a `risk_model`, with paths that lead from the `new` folder to the same files."""

    def from_new(name: str) -> str:
        stays = os.path.isabs(os.path.expanduser(name)) or old.resolve() == new.resolve()
        return name if stays else path_from(new, old / name)

    files = keys["cut_sets"]
    keys = keys | {"cut_sets": from_new(files) if isinstance(files, str) else list(map(from_new, files))}
    if isinstance(keys.get("held"), str):
        keys["held"] = from_new(keys["held"])
    if keys.get("sha256"):
        keys["sha256"] = {from_new(name): digest for name, digest in keys["sha256"].items()}
    return keys


def _by_name(held: Mapping[str, float], basic_events: Mapping[str, str], is_file: bool) -> dict[str, float]:
    """Held values under the study's names. In a file, an event's name in the risk model comes first."""
    from ..formats.open_psa import spelt

    by_key, values, exported = {key(name): value for name, value in held.items()}, {}, spelt(list(basic_events))
    for name, basic_event in basic_events.items():
        spellings = (basic_event, name, exported[name]) if is_file else (name, basic_event)
        if found := [by_key[key(spelling)] for spelling in spellings if key(spelling) in by_key]:
            values[name] = found[0]
    return values


def _on_means(held: HeldValues, attaching: bool) -> Note:
    whom = "each event at its" if len(held.at_means) == len(held.values) else f"{listed(held.at_means, 6)} at the"
    problem = f"The cut sets are taken to hold {whom} present mean in the study's file"
    if attaching:
        return Note(
            Topic.CUT_SETS,
            f"{problem}, which is written under 'held'.",
            _if_screened(),
            page_problem=f"{problem}, and no later edit moves that.",
        )
    fix = f"{_if_screened()} Fix the values with {option('attach', True)}, or load the cut sets on the desk."
    return Note(
        Topic.CUT_SETS,
        f"{problem}, so an edit of the study will spoil the total.",
        fix,
        page_fix=f"{_if_screened()} Load the cut sets again to fix the values.",
    )


def _if_screened() -> str:
    return f"If they were made with a screening value, say so with {option('screening')}."


def _is_path(source: object) -> bool:
    return isinstance(source, str | os.PathLike)


def _is_ftc(source: Any) -> bool:
    from ..formats.cut_set_file import is_ftc

    return _is_path(source) and is_ftc(source)


def _as_list(files: str | list[str]) -> list[str]:
    return [files] if isinstance(files, str) else files


def _stamp(path: FilePath) -> tuple[int, ...] | None:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_size, status.st_ino, status.st_ctime_ns, status.st_mtime_ns


def _digest(path: FilePath) -> str:
    """Empty for a pipe, and for a missing file, which its reader refuses."""
    from ..formats.cut_set_cache import file_digest

    return file_digest(path) if os.path.isfile(path) else ""


@lru_cache(maxsize=4)
def _probabilities(path: FilePath, digest: str) -> dict[str, float]:
    from ..formats.basic_events import read_basic_events

    events = read_basic_events(path).items()
    return {name: event.probability for name, event in events}
