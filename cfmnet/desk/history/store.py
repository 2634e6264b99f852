"""The SQLite file beside a study that holds its history. While that cannot be written, memory stands in for it."""

import contextlib
import itertools
import json
import os
import sqlite3
import time
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
_FORMAT = 2
_TABLES = {
    "texts": "path TEXT, text TEXT, id INTEGER, step INTEGER, time REAL, tab TEXT, why TEXT, PRIMARY KEY (path, text)",
    "steps": "id INTEGER PRIMARY KEY, tab TEXT, stack TEXT, notice TEXT, keys TEXT",
    "versions": "digest TEXT PRIMARY KEY, packed BLOB",
    "requests": "id TEXT PRIMARY KEY, click TEXT, step INTEGER, reply TEXT",
    "intents": "digest TEXT PRIMARY KEY, keys TEXT",
    "exports": "name TEXT PRIMARY KEY, step INTEGER, time REAL, keys TEXT",
}
_SECONDS_TO_WAIT = 3
"""For another server that is writing."""
_SECONDS_BETWEEN_TRIES = 5
_FAILURES = (sqlite3.Error, OSError, json.JSONDecodeError, zlib.error)


class HistoryStore:
    """No failure of the file reaches the caller: the work is done elsewhere, and `warnings` says so."""

    def __init__(self, study: Path) -> None:
        self._study = study.resolve()
        self.path = self._study.with_name(f"{self._study.name}.history")
        self._memory: sqlite3.Connection | None = None
        self._reason, self._last_try = "", 0.0
        self.set_aside: Path | None = None
        """Where a damaged history was moved to."""
        self.write(_check)

    @property
    def is_on_disk(self) -> bool:
        """Whether all of the history would outlast the server."""
        return self._memory is None

    @property
    def warnings(self) -> list[str]:
        """What the page must say."""
        warnings = []
        if self.set_aside:
            warnings.append(
                f"The study's history was damaged. What could be read of it is kept, and so is the damaged file, as "
                f"{self.set_aside.name}. The study itself is not affected."
            )
        if not self.is_on_disk:
            warnings.append(
                f"The history cannot be written to {self.path.name} ({self._reason}). Until it can, new steps "
                "are kept only while the server runs, and no text is replaced or deleted."
            )
        return warnings

    def read(self, work: Callable[[sqlite3.Connection], T]) -> T:
        """What `work` finds."""
        self.try_the_disk()
        return self._run(work, "BEGIN")

    def write(self, work: Callable[[sqlite3.Connection], T]) -> T:
        """All of `work` or none of it, with no other server in between."""
        self.try_the_disk(at_once=True)
        return self._run(work, "BEGIN IMMEDIATE")

    def try_the_disk(self, *, at_once: bool = False) -> None:
        """Add what memory has held to the file, if that can be written again."""
        memory = self._memory
        if memory and (at_once or time.monotonic() > self._last_try + _SECONDS_BETWEEN_TRIES):
            self._last_try = time.monotonic()
            with contextlib.suppress(*_FAILURES):
                self._on_disk(lambda disk: _copy(memory, disk), "BEGIN IMMEDIATE")
                self._memory = None
                memory.close()

    def _run(self, work: Callable[[sqlite3.Connection], T], begin: str) -> T:
        if self._memory is None:
            try:
                return self._on_disk(work, begin)
            except _FAILURES as error:
                self._fall_back(error)
        assert self._memory
        try:
            return _in_transaction(self._memory, work, begin)
        finally:
            if self.set_aside:
                self.try_the_disk()

    def _on_disk(self, work: Callable[[sqlite3.Connection], T], begin: str) -> T:
        """It is opened each time, so it may be deleted or replaced while the server runs."""
        if not self.path.exists():  # It tells as much as the study, so it is no easier to read.
            mode = self._study.stat().st_mode & 0o666 | 0o600 if self._study.exists() else 0o600
            os.close(os.open(self.path, os.O_CREAT | os.O_WRONLY, mode))
        with contextlib.closing(_connected(self.path)) as disk:
            return _in_transaction(disk, work, begin)

    def _fall_back(self, error: Exception) -> None:
        """To memory, with all that can still be read of the file."""
        self._memory = memory = _connected(":memory:")
        _in_transaction(memory, _check, "BEGIN")
        with contextlib.suppress(*_FAILURES), contextlib.closing(_connected(f"{self.path.as_uri()}?mode=ro")) as disk:
            _salvage(disk, memory)
        self._reason, self._last_try = str(getattr(error, "strerror", None) or error).lower(), time.monotonic()
        if _is_damage(error):
            names = (self.path.with_name(f"{self.path.name}.damaged-{number}") for number in itertools.count(1))
            with contextlib.suppress(OSError):
                self.set_aside = self.path.rename(next(name for name in names if not os.path.lexists(name)))
                self._last_try -= _SECONDS_BETWEEN_TRIES


def _connected(where: Path | str) -> sqlite3.Connection:
    # The server has one thread for requests, but it is not the one that starts it.
    return sqlite3.connect(
        where, _SECONDS_TO_WAIT, isolation_level=None, check_same_thread=False, uri=isinstance(where, str)
    )


def _in_transaction(database: sqlite3.Connection, work: Callable[[sqlite3.Connection], T], begin: str) -> T:
    with database:
        database.execute(begin)
        if database.execute("PRAGMA user_version").fetchone()[0] < _FORMAT:
            for table, columns in _TABLES.items():
                database.execute(f"CREATE TABLE IF NOT EXISTS {table} ({columns})")
            database.execute(f"PRAGMA user_version = {_FORMAT}")
        return work(database)


def _check(database: sqlite3.Connection) -> None:
    if database.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
        raise sqlite3.DatabaseError("it is damaged")


def _is_damage(error: Exception) -> bool:
    """As against a disk that is full, read-only, locked or away."""
    if isinstance(error, sqlite3.OperationalError):
        return getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR) == sqlite3.SQLITE_ERROR
    return not isinstance(error, OSError)


def _copy(source: sqlite3.Connection, target: sqlite3.Connection) -> None:
    for table in _TABLES:
        for row in source.execute(f"SELECT * FROM {table}"):
            _insert(target, table, row)


def _salvage(source: sqlite3.Connection, target: sqlite3.Connection) -> None:
    """Each table from both ends, as far as it can be read, without the rows that make no sense."""
    for table, order in itertools.product(_TABLES, ("ASC", "DESC")):
        with contextlib.suppress(*_FAILURES):
            rows = source.execute(f"SELECT * FROM {table} ORDER BY rowid {order}")
            for row in rows:
                with contextlib.suppress(*_FAILURES, TypeError):
                    for (column, *_), cell in zip(rows.description, row, strict=True):
                        _READERS.get(column, id)(cell)
                    _insert(target, table, row)


_READERS: dict[str, Callable[..., object]] = {
    **dict.fromkeys(("keys", "path", "reply"), json.loads),
    "packed": zlib.decompress,
}


def _insert(database: sqlite3.Connection, table: str, row: tuple[object, ...]) -> None:
    on_conflict = "IGNORE" if table == "versions" else "REPLACE"  # A version never changes.
    database.execute(f"INSERT OR {on_conflict} INTO {table} VALUES ({', '.join('?' * len(row))})", row)
