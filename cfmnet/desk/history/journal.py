"""A study's history: its steps, the version that each left, every text that was dropped, and the requests answered.

A text is copied out at the moment when it leaves the study. So steps and versions can be pruned freely.
"""

import json
import time
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from sqlite3 import Connection
from typing import Any, NamedTuple

from ...formats.files import text_digest
from .renames import Rename
from .steps import DroppedText, Stack, Step
from .store import HistoryStore

RECENT_STEPS = 250
"""So many are all kept, and can be undone."""
OLDER_STEPS = 100
NOT_SAVED = "not saved at the time"
_PRUNED_AT_ONCE = 50
_MOST_REQUESTS = 2000


class Request(NamedTuple):
    """Who asks for a change. `click` is the same for one button that is pressed twice on one state of the page."""

    tab: str = ""
    id: str | None = None
    click: str | None = None


class KeptText(NamedTuple):
    """A text that has left the study, or has never reached it."""

    path: list[str]
    text: str
    id: int
    step: int
    """The step that dropped it, or else the last one before it was kept."""
    time: float
    tab: str | None
    why: str


class Export(NamedTuple):
    """The means that a file took to the risk model, by the names that events and combinations had after `step`."""

    name: str
    step: int
    time: float
    means: dict[str, float]

    @property
    def title(self) -> str:
        """What the analyst knows it by."""
        return f"the means exported in {self.name} on {time.strftime('%Y-%m-%d at %H:%M', time.localtime(self.time))}"


@dataclass
class Intent:
    """All that the history must learn if a save succeeds. It is on the disk first, in case the server is killed."""

    step: Step
    texts: list[DroppedText] = field(default_factory=list)
    request: Request = field(default_factory=Request)
    reply: Mapping[str, Any] = field(default_factory=dict)
    joins: int | None = None
    """The step whose typing it goes on with, and whose place it takes."""
    reverses: int | None = None


class History:
    """Several servers may share one."""

    def __init__(self, study: Path) -> None:
        self.store = HistoryStore(study)

    def steps(self, since: int = 0) -> list[Step]:
        """Those after a step, oldest first."""
        return self.store.read(lambda database: _steps(database, "WHERE id > ? ORDER BY id", since))

    def step(self, number: int) -> Step | None:
        """None if it was pruned."""
        return self._first("WHERE id = ?", number)

    def last(self) -> Step | None:
        """The step that made the newest version."""
        return self._first("ORDER BY id DESC LIMIT 1")

    def top(self, tab: str, stack: Stack) -> Step | None:
        """The step that a tab's Undo or Redo would reverse."""
        return self._first("WHERE tab = ? AND stack = ? ORDER BY id DESC LIMIT 1", tab, stack.value)

    def noticed(self) -> list[Step]:
        """The editor's saves that dropped something, of which nobody has taken note."""
        return self.store.read(lambda database: _steps(database, "WHERE notice != '' ORDER BY id"))

    def renames(self, since: int = 0) -> list[Rename]:
        """Those after a step, in their order."""
        return [rename for step in self.steps(since) for rename in step.renames]

    def version(self, digest: str | None) -> str | None:
        """The file's text, unless it was pruned."""

        def unpacked(database: Connection) -> str | None:
            row = database.execute("SELECT packed FROM versions WHERE digest = ?", [digest]).fetchone()
            return zlib.decompress(row[0]).decode() if row else None

        return self.store.read(unpacked)

    def digests(self) -> set[str]:
        """Of the versions that it has."""
        return self.store.read(lambda database: {row[0] for row in database.execute("SELECT digest FROM versions")})

    def texts(self) -> list[KeptText]:
        """Newest first."""
        query = "SELECT * FROM texts ORDER BY id DESC"
        return self.store.read(
            lambda database: [KeptText(json.loads(path), *rest) for path, *rest in database.execute(query)]
        )

    def exports(self) -> list[Export]:
        """The last one of each file, newest first."""
        query = "SELECT * FROM exports ORDER BY time DESC"
        return self.store.read(
            lambda database: [
                Export(name, step, at, json.loads(keys)) for name, step, at, keys in database.execute(query)
            ]
        )

    def add_export(self, name: str, means: Mapping[str, float]) -> None:
        """Of the newest version."""

        def write(database: Connection) -> None:
            row = [name, _last_id(database), time.time(), json.dumps(means)]
            database.execute("INSERT OR REPLACE INTO exports VALUES (?, ?, ?, ?)", row)

        self.store.write(write)

    def reply_to(self, request: Request) -> dict[str, Any] | None:
        """The answer that it got, if it has changed the study before."""

        def find(database: Connection) -> dict[str, Any] | None:
            query = "SELECT reply FROM requests WHERE id = ? OR click = ?"
            row = database.execute(query, [request.id, request.click]).fetchone()
            return json.loads(row[0]) if row else None

        return self.store.read(find) if request.id or request.click else None

    def announce(self, intent: Intent, before: str, after: str) -> None:
        """Before the study's file is written."""
        keys = json.dumps(vars(intent) | {"step": vars(intent.step)})

        def write(database: Connection) -> None:
            _add_versions(database, [before, after])
            database.execute("INSERT OR REPLACE INTO intents VALUES (?, ?)", [intent.step.after, keys])

        self.store.write(write)

    def confirm(self, digest: str) -> bool:
        """The file has this text. Returns whether that is a save which was announced, and which is now a step."""

        def write(database: Connection) -> bool:
            if row := database.execute("SELECT keys FROM intents WHERE digest = ?", [digest]).fetchone():
                keys = json.loads(row[0])
                _add(database, Intent(**keys | {"step": _step(keys["step"]), "request": Request(*keys["request"])}))
            return bool(row)

        return self.store.write(write)

    def withdraw(self, digest: str) -> None:
        """The save that was announced has failed."""

        def write(database: Connection) -> None:
            database.execute("DELETE FROM intents WHERE digest = ?", [digest])
            _delete_unused_versions(database)

        self.store.write(write)

    def add(self, intent: Intent, versions: Iterable[str], last: Step | None) -> bool:
        """A version that was found in the file. Returns False if another server has added a step after `last`."""

        def write(database: Connection) -> bool:
            if _last_id(database) > (last.id if last else 0):
                return False
            _add_versions(database, versions)
            _add(database, intent)
            return True

        return self.store.write(write)

    def keep(self, texts: Sequence[DroppedText], tab: str) -> None:
        """Texts that have not reached the file. Each takes the place of its own beginnings."""

        def write(database: Connection) -> None:
            for path, text, why in texts:
                query = "DELETE FROM texts WHERE path = ? AND tab = ? AND why = ? AND instr(?, text) = 1"
                database.execute(query, [json.dumps(list(path)), tab, why, text])
            _add_texts(database, texts, _last_id(database), tab)

        self.store.write(write)

    def pass_over(self, step: Step) -> None:
        """Undo or Redo goes on to the next."""
        self.store.write(lambda database: database.execute("UPDATE steps SET stack = '' WHERE id = ?", [step.id]))

    def dismiss(self, up_to: int) -> None:
        """The analyst has taken note of these steps' notices."""
        self.store.set_aside = None
        self.store.write(lambda database: database.execute("UPDATE steps SET notice = '' WHERE id <= ?", [up_to]))

    def close_notice(self, step: Step) -> None:
        """Those of other steps stay."""
        self.store.write(lambda database: database.execute("UPDATE steps SET notice = '' WHERE id = ?", [step.id]))

    def _first(self, clause: str, *values: object) -> Step | None:
        return next(iter(self.store.read(lambda database: _steps(database, clause, *values))), None)


def _steps(database: Connection, clause: str, *values: object) -> list[Step]:
    rows = database.execute(f"SELECT stack, notice, keys FROM steps {clause}", values)
    return [_step(json.loads(keys) | {"stack": stack, "notice": notice}) for stack, notice, keys in rows]


def _step(keys: dict[str, Any]) -> Step:
    step = Step(**keys)
    step.stack, step.reverses = Stack(step.stack), Stack(step.reverses)
    step.renames = [Rename(*rename) for rename in step.renames]
    return step


def _last_id(database: Connection, table: str = "steps") -> int:
    return database.execute(f"SELECT max(id) FROM {table}").fetchone()[0] or 0


def _next_id(database: Connection, table: str) -> int:
    """From the clock, so that steps which memory has held keep their numbers when they reach the disk."""
    return max(_last_id(database, table) + 1, time.time_ns() // 10**6)


def _add(database: Connection, intent: Intent) -> None:
    step = intent.step
    step.id, step.time = _next_id(database, "steps"), time.time()
    database.execute("DELETE FROM intents")
    if intent.reverses:
        database.execute("UPDATE steps SET stack = '' WHERE id = ?", [intent.reverses])
    else:
        database.execute("UPDATE steps SET stack = '' WHERE tab = ? AND stack = ?", [step.tab, Stack.REDO.value])
    if intent.joins:
        for joined in _steps(database, "WHERE id = ?", intent.joins):
            database.execute("DELETE FROM steps WHERE id = ?", [joined.id])
            database.execute("UPDATE texts SET step = ? WHERE step = ?", [step.id, joined.id])
            _delete_version(database, joined.after)
    row = [step.id, step.tab, step.stack.value, step.notice, json.dumps(vars(step))]
    database.execute("INSERT INTO steps VALUES (?, ?, ?, ?, ?)", row)
    _add_texts(database, intent.texts, step.id, step.tab)
    if intent.request.id or intent.request.click:
        answered = [intent.request.id, intent.request.click, step.id, json.dumps(intent.reply)]
        last = database.execute("INSERT OR REPLACE INTO requests VALUES (?, ?, ?, ?)", answered).lastrowid or 0
        database.execute("DELETE FROM requests WHERE rowid <= ?", [last - _MOST_REQUESTS])
    if database.execute("SELECT count(*) FROM steps").fetchone()[0] >= RECENT_STEPS + OLDER_STEPS + _PRUNED_AT_ONCE:
        _prune(database)


def _add_versions(database: Connection, texts: Iterable[str]) -> None:
    for text in texts:
        if not database.execute("SELECT 1 FROM versions WHERE digest = ?", [digest := text_digest(text)]).fetchone():
            packed = zlib.compress(text.encode(errors="replace"), 1)
            database.execute("INSERT INTO versions VALUES (?, ?)", [digest, packed])


def _add_texts(database: Connection, texts: Iterable[DroppedText], step: int, tab: str | None) -> None:
    for path, text, why in texts:
        place = json.dumps(list(path))
        newest = database.execute("SELECT text, why FROM texts WHERE path = ? ORDER BY id DESC", [place]).fetchone()
        # A text that is deleted letter by letter is kept once, whole.
        if not (newest and newest[1] == "replaced" and newest[0] != text and newest[0].startswith(text)):
            row = [place, text, _next_id(database, "texts"), step, time.time(), tab, why]
            database.execute("INSERT OR REPLACE INTO texts VALUES (?, ?, ?, ?, ?, ?, ?)", row)


def _delete_version(database: Connection, digest: str) -> None:
    """Unless another step has it too."""
    query = "DELETE FROM versions WHERE digest = ?1 AND NOT EXISTS (SELECT 1 FROM steps WHERE instr(keys, ?1))"
    database.execute(query, [digest])


def _delete_unused_versions(database: Connection) -> None:
    steps = _steps(database, "ORDER BY id")
    used = {step.after for step in steps} | {step.before for step in steps[-RECENT_STEPS:]}
    used |= {step.before for step in steps if step.notice or step.stack}
    used |= {digest for (digest,) in database.execute("SELECT digest FROM intents")}
    unused = [row for row in database.execute("SELECT digest FROM versions").fetchall() if row[0] not in used]
    database.executemany("DELETE FROM versions WHERE digest = ?", unused)


def _prune(database: Connection) -> None:
    """Of the older steps those stay that stood longest, for their age: the ends of days, and then of weeks."""
    steps = _steps(database, "ORDER BY id")
    older = steps[1 : len(steps) - RECENT_STEPS + 1]  # The very first stays, and the last of these is a recent one.
    last_readable = next((step for step in reversed(steps) if step.is_readable), None)
    worth = {
        step.id: (step is last_readable, bool(step.notice), (following.id - step.id) / (steps[-1].id - step.id))
        for step, following in zip(older, older[1:], strict=False)
    }
    pruned = sorted(worth, key=worth.__getitem__, reverse=True)[OLDER_STEPS - 1 :]
    database.executemany("DELETE FROM steps WHERE id = ?", [[number] for number in pruned])
    database.execute("UPDATE steps SET stack = '' WHERE id < ?", [steps[-RECENT_STEPS].id])
    _delete_unused_versions(database)
