"""The hidden files of writers that are killed, and of those that are not."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from cfmnet.formats.files import write_whole

PAUSED_WRITER = """
import os
from cfmnet.formats.files import write_whole
move = os.replace
os.replace = lambda *paths: (print(flush=True), input(), move(*paths))
write_whole({"theirs.txt": "whole"})
"""


@pytest.mark.skipif(sys.platform == "win32", reason="Without locks, a draft goes after a day.")
@pytest.mark.parametrize("is_killed", [True, False])
def test_a_draft_is_removed_only_once_its_writer_is_dead(is_killed):
    with subprocess.Popen(
        [sys.executable, "-c", PAUSED_WRITER], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as other:
        other.stdout.readline()
        [draft] = Path().glob(".*.part")
        if is_killed:
            other.kill()
            other.wait()
        else:
            os.utime(draft, (0, 0))
        write_whole({"ours.txt": "text"})
        assert draft.exists() != is_killed
        other.communicate(None if is_killed else b"\n")
    assert not list(Path().glob(".*.part"))
    assert is_killed or Path("theirs.txt").read_text() == "whole"


def test_users_files_stay_and_another_machines_draft_stays_for_a_day():
    users = [Path(name) for name in ("film.part", ".notes.part", ".0123456789ab.part", ".cfmnet-notes.part")]
    recent, old = (Path(f".cfmnet-00000000-{digit * 12}.part") for digit in "12")
    for path in (*users, recent, old):
        path.write_text("text")
    for path in (*users, old):
        os.utime(path, (0, 0))
    write_whole({"ours.txt": "text"})
    assert set(Path().glob("*.part")) == {*users, recent}
