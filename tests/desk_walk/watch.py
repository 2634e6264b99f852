"""What the walk checks after each step."""

import contextlib
import functools
import html
import io
import json
import re
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

import cfmnet
from cfmnet.cli import main
from cfmnet.core.figures import figure
from tests.browser_drivers import soon
from tests.desk_walk.model import Model, holds, leaves
from tests.desk_walk.tab import Tab

FILE = Path("s.yaml")
PAUSE = 1100
"""In milliseconds: longer than the delay of prose, and than the time between two looks at the file."""


@functools.cache
def fresh_total(text):
    """What `cfmnet study` says of the file, whose text this is."""
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()), pytest.raises(SystemExit) as stop:
        main(["study", str(FILE), "--json"])
    return None if stop.value.code else figure(json.loads(out.getvalue())["cut_sets"]["after"])


class Watch:
    """Lets the pages come to rest, and checks all that must hold."""

    def __init__(self, context, server):
        self.context, self.server, self.model = context, server, Model()
        self.tabs = [Tab("tab 1", context), Tab("tab 2", context)]
        self.authors = []
        """Who may be changing the file."""
        self.trouble = None
        """Why nothing can be saved: "down", "stalled" or "broken"."""
        self._stored_texts = set()

    def pause(self, tab, *, is_undo=False):
        self.context.clock.fast_forward(PAUSE)
        if self.trouble != "stalled":
            soon(tab.is_at_rest, True)
        self.see_file(is_undo=is_undo)

    def see_file(self, *, is_undo=False):
        if self.trouble != "broken":
            self.model.see(FILE.read_text(), self.authors, is_undo=is_undo)

    def rest(self):
        """Until both tabs have looked at the file, and it has stayed the same meanwhile."""
        for _ in range(10):
            for tab in self.tabs:
                soon(tab.is_at_rest, True)
            text, requests = FILE.read_text(), [tab.requests() for tab in self.tabs]
            self.context.clock.fast_forward(PAUSE)
            for tab, before in zip(self.tabs, requests, strict=True):
                soon(functools.partial(tab.is_at_rest, before), True)
            if FILE.read_text() == text:
                return self.see_file()
        pytest.fail("The file does not come to rest.")

    def history(self):
        """The HTML of all of the History page."""
        pages, skip = [], ["0"]
        while skip:
            with build_opener(ProxyHandler({})).open(f"{self.server.url}view?page=history&skip={skip[0]}") as reply:
                pages.append(json.load(reply)["html"])
            skip = re.findall(r"skip=(\d+)[^>]*>Older", pages[-1])
        return "".join(pages)

    def texts_in_history(self):
        """Those that it keeps for good. A step's list of changes goes when the step is pruned."""
        return list(map(html.unescape, re.findall(r"(?s)<blockquote.*?</blockquote>", self.history())))

    def steps_in_history(self):
        return set(re.findall(r'id="(step-\d+)"', self.history()))

    def check(self):
        self.rest()
        if self.trouble != "broken":
            cfmnet.load_study(FILE)
        soon(self._faults, [])
        self.see_file()

    def _faults(self):
        self.see_file()
        states = {tab: tab.state() for tab in self.tabs}
        faults = [f"“{text}” is lost." for text in self._lost_texts(states.values())]
        for tab, state in states.items():
            marked = [control["path"] for control in state["controls"] if control.get("is_marked")]
            if state["status"].startswith("Saved") and (marked or self.trouble):
                faults.append(f"{tab} says “{state['status']}”, though: {marked or self.trouble}")
            if self.trouble:
                continue
            trusted = [control for control in state["controls"] if control["path"] not in marked]
            faults += [f"{tab} shows {control}." for control in trusted if not holds(self.model.data, control)]
            if state["total"] != fresh_total(self.model.text):
                faults.append(f"{tab} has the total {state['total']}, and not {fresh_total(self.model.text)}.")
        return faults

    def _lost_texts(self, states):
        """While the History page is out of reach, what it had counts as safe, and the rest must be on a page."""
        places = [value for _, value in leaves(self.model.data)]
        if self.trouble:
            places += [*self._stored_texts, *(state["words"] for state in states)]
        else:
            places += self.texts_in_history()
        found = {text for text in self.model.texts if any(text in place for place in places)}
        if not self.trouble:
            self._stored_texts = found
        return [text for text in self.model.texts if text not in found]
