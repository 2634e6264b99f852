"""What a reviewer would find in a study's tasks, events and combinations."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from enum import StrEnum
from functools import partial
from typing import NamedTuple

from ..core.errors import InputError, KeyPath
from ..core.names import listed
from ..core.notes import Note, Topic
from ..inference.queries import assumed_in_words, lacking
from .checked import CheckedStudy
from .evaluation import Evaluation
from .events import EventResult
from .levels import order_warnings
from .open_questions import open_questions
from .task_types.time_analysis import ratings_of_time
from .tasks import Task


class FindingTopic(StrEnum):
    """In the order in which they are listed: first what keeps a figure from being right, then what is undocumented."""

    UNFINISHED = "unfinished"
    INFEASIBLE = "infeasible"
    ZERO = "zero"
    INCONSISTENT = "inconsistent"
    UNSHARED = "unshared"
    OPEN_COMBINATION = "open_combination"
    SIGNIFICANT_BUT_TYPED = "significant_but_typed"
    STALE_REVIEW = "stale_review"
    UNANSWERED = "unanswered"
    UNJUSTIFIED = "unjustified"
    UNREVIEWED = "unreviewed"


class Finding(NamedTuple):
    """One thing for a reviewer to take up."""

    topic: FindingTopic
    subject: str
    """The name of an event, a task, a shared node or a combination; or the events of a cut set."""
    note: Note
    places: tuple[KeyPath, ...]
    """The keys of the study at which it can be settled. They need not be in the file yet."""
    events: tuple[str, ...] = ()
    """Those that it concerns."""

    @property
    def text(self) -> str:
        """The problem and the fix, without the subject."""
        return str(self.note.within(self.subject))

    @property
    def place(self) -> KeyPath:
        """Where to start."""
        return self.places[0]


_OF_WARNINGS = {
    Topic.UNFINISHED: FindingTopic.UNFINISHED,
    Topic.UNANSWERED: FindingTopic.UNANSWERED,
    Topic.INFEASIBLE: FindingTopic.INFEASIBLE,
    Topic.ZERO: FindingTopic.ZERO,
    Topic.UNSHARED: FindingTopic.UNSHARED,
}


def from_warning(warning: Note, subject: str, place: KeyPath, events: tuple[str, ...] = ()) -> Finding:
    """Every warning is a finding. One without a topic of its own says that two things in the study disagree."""
    return Finding(_OF_WARNINGS.get(warning.topic, FindingTopic.INCONSISTENT), subject, warning, (place,), events)


class Inspection:
    """Looks at a study that may be unfinished, and works an event out when a finding needs it."""

    def __init__(self, evaluation: Evaluation) -> None:
        self.evaluation, self.study = evaluation, evaluation.study
        self._results: dict[str, EventResult | None] = {}
        self._refusals: dict[str, Note] = {}
        self._position = {event: i for i, event in enumerate(self.study.spec.events)}

    def result(self, event: str) -> EventResult | None:
        """None for an event that has no figure."""
        if event not in self._results:
            study, behind, self._results[event] = self.study, self.study.behind([event]), None
            gates = (study.gates[name] for name in behind if name in study.gates)
            lacks = (what_it_lacks(study.tasks[name]) for name in behind if name in study.tasks)
            if all(gate.members for gate in gates) and not any(lacks):
                try:
                    self._results[event] = self.evaluation.event(event)
                except InputError as error:
                    self._refusals[event] = error.note
        return self._results[event]

    def events_with(self, task: str) -> tuple[str, ...]:
        """Those that rest on it, in the study's order."""
        return tuple(sorted(self._position.keys() & self.study.resting_on(task), key=self._position.__getitem__))

    def findings(self) -> Iterator[Finding]:
        """Those that need neither the cut sets nor a comparison of events."""
        if not self.study.spec.events:
            note = Note(Topic.UNFINISHED, "The study has no event yet.")
            yield Finding(FindingTopic.UNFINISHED, "events", note, (("events",),))
        yield from self.findings_on(self.study.spec.events, self.study.tasks)

    def findings_on(self, events: Collection[str], tasks: Collection[str]) -> Iterator[Finding]:
        """Those on these events and their combinations, and on these tasks."""
        for name in filter(events.__contains__, self.study.spec.events):
            yield from self._of_event(name)
        for name in filter(tasks.__contains__, self.study.tasks):
            yield from self._of_task(self.study.tasks[name])
        yield from self._of_questions(tasks)
        named = set(events)
        for name, combination in self.study.combinations.items():
            if not named.isdisjoint(combination.events):
                yield from self._of_combination(name)

    def _of_event(self, name: str) -> Iterator[Finding]:
        keys, place, study = self.study.spec.events[name], ("events", name), self.study
        if any(not gate.members for gate in map(study.gates.get, study.behind([name])) if gate and gate.event == name):
            note = Note(Topic.UNFINISHED, "The event, or a gate in it, has no task yet.", "Add one.")
            yield from_warning(note, name, (*place, "any"), (name,))
        result = self.result(name)
        if name in self._refusals:
            yield Finding(FindingTopic.UNFINISHED, name, self._refusals[name], (place,), (name,))
        for warning in result.warnings if result else ():
            yield from_warning(warning, name, place, (name,))._replace(places=self._event_places(name, warning))
        if keys.floor and not (_says(keys.justification) or _says(keys.source)):
            note = Note(Topic.SOURCE, f"Its floor of {keys.floor:g} has no justification.")
            yield Finding(FindingTopic.UNJUSTIFIED, name, note, ((*place, "justification"),), (name,))

    def _event_places(self, event: str, warning: Note) -> tuple[KeyPath, ...]:
        study = self.study
        if warning.topic is Topic.UNSHARED:
            return (("shared",),)
        if warning.topic is Topic.TIME and (ratings := ratings_of_time(study, event)):
            return tuple(("tasks", task, "answers", node, "state") for task, node in ratings)
        if warning.topic is Topic.ZERO:
            never = [study.tasks[name] for name in study.members(event) if self.evaluation.task(name).hep == 0]
            return (*map(_place_of_zero, never), ("events", event, "floor"))
        return (("events", event),)

    def _of_task(self, task: Task) -> Iterator[Finding]:
        name, place, events = task.name, ("tasks", task.name), self.events_with(task.name)
        if lack := what_it_lacks(task):
            yield Finding(FindingTopic.UNFINISHED, name, lack, (place_of_lack(task),), events)
        if not events and name not in self.study.informants:
            note = Note(Topic.UNFINISHED, "No event contains this task.", "Add it to one, or remove it.")
            yield from_warning(note, name, place)
        for warning in () if lack else task.warnings():
            yield from_warning(warning, name, _place_of_warning(task, warning), events)
        if self._is_a_hidden_zero(task, events):
            note = Note(
                Topic.ZERO, "A figure that is typed in says that it never fails.", "No action is that reliable."
            )
            yield from_warning(note, name, _place_of_zero(task), events)
        if not _says(task.spec.justification):
            unsourced = [*without_source(task), *(["dependence"] if task.earlier and not task.spec.source else [])]
            if unsourced:
                note = Note(Topic.SOURCE, f"No justification and no source for its {listed(unsourced)}.")
                yield Finding(FindingTopic.UNJUSTIFIED, name, note, ((*place, "justification"),), events)

    def _is_a_hidden_zero(self, task: Task, events: Sequence[str]) -> bool:
        """A HEP or a non-recovery of 0, where other tasks or a floor keep its events from having a warning."""
        is_zero = getattr(task.spec, task.type.key, None) == 0 or bool(task.recovery and task.recovery.factor == 0)
        return is_zero and all(result.spread.mean for result in map(self.result, events) if result)

    def _of_questions(self, tasks: Collection[str]) -> Iterator[Finding]:
        """A shared node is one question, however many tasks have it."""
        unanswered: dict[str, list[tuple[str, str]]] = {}
        unjustified: dict[str, list[tuple[str, str]]] = {}
        sharers = self.study.sharers
        subjects = {*tasks, *(shared for name in tasks if name in sharers for shared in sharers[name].node_called)}
        for name, sharer in sharers.items():
            if name in subjects or not subjects.isdisjoint(sharer.node_called):
                task = self.study.tasks[name]
                wanting = self.evaluation.kept.latest(("questions", name), task, partial(_wanting, task))
                for by_subject, wanted in zip((unanswered, unjustified), wanting, strict=True):
                    for node in wanted:
                        if (subject := sharer.names.get(node, name)) in subjects:
                            by_subject.setdefault(subject, []).append((name, node))
        for subject, questions in unanswered.items():
            note = _on_unanswered(self.study, subject, questions)
            yield self._on_questions(FindingTopic.UNANSWERED, subject, note, questions, "state")
        for subject, questions in unjustified.items():
            nodes = listed(dict.fromkeys(node for _, node in questions))
            note = Note(Topic.SOURCE, f"No justification for the answer to {nodes}.")
            yield self._on_questions(FindingTopic.UNJUSTIFIED, subject, note, questions, "justification")

    def _on_questions(
        self, topic: FindingTopic, subject: str, note: Note, questions: Sequence[tuple[str, str]], word: str
    ) -> Finding:
        places = tuple(("tasks", task, "answers", node, word) for task, node in questions)
        events = tuple(dict.fromkeys(event for task, _ in questions for event in self.events_with(task)))
        return Finding(topic, subject, note, places, events)

    def _of_combination(self, name: str) -> Iterator[Finding]:
        combination, keys = self.study.combinations[name], self.study.spec.combinations[name]
        place, events = ("combinations", name), combination.events
        for i, link in enumerate(combination.links):
            if link.level is None:
                note = Note(
                    Topic.UNFINISHED,
                    f"{events[i + 1]} has no level of dependence yet.",
                    link.reason,
                    page_fix=link.page_reason or None,
                )
                yield from_warning(note, name, (*place, "levels", i), events)
        for warning in order_warnings(self.study, name):
            yield from_warning(warning, name, place, events)
        if any(link.level for link in combination.links) and not (_says(keys.justification) or _says(keys.source)):
            note = Note(Topic.SOURCE, "No justification for its levels of dependence.")
            yield Finding(FindingTopic.UNJUSTIFIED, name, note, ((*place, "justification"),), events)


def what_it_lacks(task: Task) -> Note | None:
    """Why a task has no HEP yet, if it has none."""
    if not task.model:
        return None if task.type.hep else Note(Topic.UNFINISHED, task.type.lacking)
    try:
        task.require_numbers()
    except InputError as error:
        return error.note
    return None


def place_of_lack(task: Task) -> KeyPath:
    """Where to go on with a task that has no HEP yet."""
    if not task.model:
        return "tasks", task.name, task.type.key or "model"
    network = task.model.engine.network
    needed = lacking(network, network.failure[:1], {**network.assumed, **task.answers})
    node = next((node for node in open_questions(task) if node in needed), None)
    return ("tasks", task.name, "answers", node, "state") if node else ("tasks", task.name, "model")


def _place_of_warning(task: Task, warning: Note) -> KeyPath:
    if warning.within(task.name) in task.type.warnings():
        return "tasks", task.name, task.type.key
    if task.recovery and warning.topic is Topic.INFEASIBLE:
        return "tasks", task.name, task.recovery.word
    unheard = [node for node in task.answers if task.sharer and node in task.sharer.cut_off]
    return ("tasks", task.name, "answers", unheard[0], "state") if unheard else ("tasks", task.name)


def _place_of_zero(task: Task) -> KeyPath:
    return "tasks", task.name, task.recovery.word if task.recovery and not task.recovery.factor else task.type.key


def without_source(task: Task) -> dict[str, str]:
    """The figures that are typed into a task and have no source: what each is called, and its key."""
    figures = {"HEP" if task.type.key == "hep" else "times": task.type.key} if task.type.hep else {}
    figures |= {"recovery": task.recovery.word} if task.recovery else {}
    return {
        called: word
        for called, word in figures.items()
        if not (_says(task.spec.source) or _says(getattr(getattr(task.spec, word), "source", None)))
    }


def in_order(findings: Iterable[Finding]) -> list[Finding]:
    """By topic, each once."""
    rank: Mapping[FindingTopic, int] = {topic: i for i, topic in enumerate(FindingTopic)}
    return sorted(dict.fromkeys(findings), key=lambda finding: rank[finding.topic])


def _wanting(task: Task) -> tuple[list[str], list[str]]:
    """Its questions that want an answer, and those that want a justification."""
    return open_questions(task), [node for node in task.answers if not _says(task.justifications.get(node))]


def _on_unanswered(study: CheckedStudy, subject: str, questions: Sequence[tuple[str, str]]) -> Note:
    task = questions[0][0]
    network, nodes = study.sharers[task].network, [node for owner, node in questions if owner == task]
    assumed = {node: network.assumed[node] for node in nodes if node in network.assumed}
    left_open = [node for node in nodes if node not in assumed]
    sentences = [f"No answer to {listed(left_open)}."] if left_open else []
    sentences += [f"Assumed, since unanswered: {assumed_in_words(network, assumed)}."] if assumed else []
    sentences += [] if subject == task else ["It is shared by all tasks."]
    return Note(Topic.UNANSWERED, " ".join(sentences))


def _says(text: str | None) -> bool:
    return bool(text and text.strip())
