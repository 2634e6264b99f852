"""Answers and figures that are given beside a study's file, and take the place of its own."""

from collections.abc import Iterator
from typing import Any

from ..core.answers import by_name
from ..core.errors import InputError
from ..core.names import UNKNOWN, Names, as_text, as_typed, key, listed, nearly
from ..core.notes import Note, Topic
from ..core.numbers import probability
from ..inference.queries import evidence_pairs
from .answers import Change, read_change
from .checked import CheckedStudy


class WhatIf:
    """The study with these answers and with events at these figures, and a note for each that differs from the file."""

    def __init__(self, study: CheckedStudy, evidence: Any) -> None:
        self._file = study
        self.answers: dict[str, str] = {}
        """As they would be typed, the figures too."""
        self.figures: dict[str, float] = {}
        """The events that are put at a figure."""
        self.notes: list[Note] = []
        self._changes: list[Change] = []
        for typed, state in evidence_pairs(evidence):
            if event := self._event_meant(str(typed), state):
                self._add_figure(event, state)
            elif change := read_change(study, str(typed), state):
                self._add_answer(change)
        if self._changes:
            study = study.with_answers({(change.task, change.node): change.answer for change in self._changes})
        self.study = study.with_figures(self.figures) if self.figures else study
        self.notes += self._cut_ties()

    def _add_answer(self, change: Change) -> None:
        if self.answers.setdefault(change.name, change.state) != change.state:
            raise InputError(f"{change.name} is given two different states.", "Keep one.")
        before = self._file.tasks[change.task].answers.get(change.node)
        if change.answer != before:
            self._changes.append(change)
            file = "which the file leaves open"
            if before is not None:
                states = self._file.sharers[change.task].network.states[change.node]
                file = f"which overrides the file's {as_typed(by_name(before, states))}"
            self.notes.append(Note(Topic.WHAT_IF, f"What if: {change.name}={change.state}, {file}."))

    def _add_figure(self, event: str, given: Any) -> None:
        if as_text(given) in ("", UNKNOWN):
            return
        if (figure := _as_probability(given)) is None:
            raise InputError(
                f"{event} is an event, so '{as_text(given)[:80]}' cannot be evidence on it.",
                f"Give it a probability from 0 to 1, as in {event}=0.1, or answer its tasks' nodes as task.node.",
            )
        if self.figures.setdefault(event, figure) != figure:
            raise InputError(f"{event} is given two different figures.", "Keep one.")
        self.answers[event] = f"{figure:.15g}"
        floor = self._file.gates[event].floor
        replaced = f"its tasks and its floor of {floor:g}" if figure < floor else "its tasks"
        self.notes.append(Note(Topic.WHAT_IF, f"What if: {event}={figure:g}, a point value in place of {replaced}."))

    def _event_meant(self, typed: str, state: Any) -> str | None:
        """Where a node goes by the same name as an event, the answer decides, and then the exact spelling."""
        events, figure = self._events_named(typed), _as_probability(state)
        if not events:
            self._refuse_misspelt_event(typed, state)
            return None
        try:
            change = read_change(self._file, typed, state)
        except InputError:
            change = None
        if figure is None:
            if change or self._is_shared_node(typed):
                return None
        elif change:
            spells_node, spells_event = typed == change.name, typed in self._spellings()
            if spells_node == spells_event:
                raise InputError(
                    f"{typed}={as_text(state)} could mean the event {events[0]}, or the node {change.name}.",
                    f"For the event write {events[0]}={figure * 100:g}%; for the node, "
                    f"{change.task}.{change.node}={change.state}.",
                )
            if spells_node:
                return None
        if len(events) > 1:
            raise InputError(f"{typed} could be any of the events {listed(events)}.", "Use a name that only one has.")
        return events[0]

    def _events_named(self, typed: str) -> list[str]:
        """By their own name or their `basic_event`. An exact spelling wins."""
        names = {name: (name, basic_event) for name, basic_event in self._file.basic_events.items()}
        exact = [event for event, spellings in names.items() if typed in spellings]
        return exact or [event for event, spellings in names.items() if key(typed) in map(key, spellings)]

    def _spellings(self) -> list[str]:
        events = self._file.spec.events
        return [*events, *(event.basic_event for event in events.values() if event.basic_event)]

    def _is_shared_node(self, typed: str) -> bool:
        return Names(list(self._file.definitions.by_name), "").find(typed) is not None

    def _refuse_misspelt_event(self, typed: str, state: Any) -> None:
        if "." in typed or _as_probability(state) is None or self._is_shared_node(typed):
            return
        if self._file.names.find(typed) is not None:
            raise InputError(
                f"{typed} is a task, so it cannot be evidence.", "Put an event at a figure, or answer task.node."
            )
        if near := nearly(typed, self._spellings()):
            raise InputError(f"'{typed[:80]}' is not an event of the study.", f"Did you mean '{near}'?")

    def _cut_ties(self) -> Iterator[Note]:
        """An event at a figure shares nothing with the other members of a gate, which may lower that gate."""
        study = self._file
        for event in self.figures:
            ties = study.ties(event)
            above = [
                gate.event
                for name, gate in study.gates.items()
                if name != event
                and event in study.behind([name])
                and any(ties & study.ties(member) for member in gate.members if event not in study.behind([member]))
            ]
            if above:
                yield Note(
                    Topic.WHAT_IF,
                    f"At a figure, {event} shares no task and no context with the rest of "
                    f"{listed(dict.fromkeys(above), 4)}, which may therefore fall although the figure is higher.",
                    "To keep what they share, change the answers of its tasks.",
                )


def _as_probability(given: Any) -> float | None:
    try:
        return probability(as_text(given))
    except (InputError, ValueError):
        return None
