"""The desk as a state machine: a seeded walk of two tabs, an editor and a server that is killed, in real Chromium.

CFMNET_WALK_SEED and CFMNET_WALK_ROUNDS give other and longer walks. A round takes every sort of step, shuffled.
A pause moves the browser's clock on, past all of the page's delays, and then waits for whatever the page does.
"""

import os

import pytest

from tests.browser import serving
from tests.desk_walk.model import CUT_SETS, STUDY
from tests.desk_walk.tab import COUNT_REQUESTS
from tests.desk_walk.walk import SORTS, Walk
from tests.desk_walk.watch import FILE
from tests.support import needs, write

pytestmark = [needs("chromium"), pytest.mark.slow]


def test_the_desk_saves_only_what_was_meant_and_loses_no_text(context):
    write("c.csv", CUT_SETS)
    context.clock.install()
    context.add_init_script(COUNT_REQUESTS)
    with serving(write(FILE, STUDY)) as server:
        walk = Walk(context, server, int(os.environ.get("CFMNET_WALK_SEED", 1)))
        walk.check()
        for _ in range(int(os.environ.get("CFMNET_WALK_ROUNDS", 1))):
            walk.take_a_round()
    assert SORTS - set(walk.taken) == set()
