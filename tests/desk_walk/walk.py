"""The whole walk: the analyst's steps, among those of an editor and of a server that fails."""

import contextlib
import functools
import os
import re
import signal
from pathlib import Path
from urllib.parse import urlsplit

from tests.desk_walk.analyst import ENDINGS, PLACES, Analyst
from tests.desk_walk.model import at, leaves
from tests.desk_walk.watch import FILE

SORTS = {
    *(f"figure in {place}" for place in PLACES),
    *(f"figure ends by {ending}" for ending in ENDINGS),
    *("text", "choice", "undo", "redo", "double click", "rename", "remove", "change of model"),
    *("Back", "Forward", "reload", "race", "lost reply", "fresh edit", "older buffer", "broken file"),
    *("server killed", "server killed before its reply"),
}


class Walk(Analyst):
    def take_a_round(self):
        steps = [functools.partial(self.figure, place=place, ending="Enter") for place in PLACES]
        steps += [functools.partial(self.figure, ending=ending) for ending in ENDINGS[1:]]
        steps += [functools.partial(self.outage, is_mid_request=choice) for choice in (False, True)]
        steps += [self.text, self.choose, self.undo, self.double_click] * 3
        steps += [self.rename, self.change_model, self.editor_edits, self.back_and_forward] * 2
        steps += [self.remove, self.reload, self.race, self.editor_saves_older_buffer, self.editor_breaks_file]
        steps += [self.figure, self.lost_reply, self.undo_beside_other_tab]
        self.random.shuffle(steps)
        for step in steps:
            tab = self.random.choice(self.tabs)
            self.settle(tab)
            whole = self.model.text
            step(tab)
            self.check()
            if not self._has_all_parts():
                self.editor_saves_older_buffer(tab, whole)
                self.check()

    def _has_all_parts(self):
        """Whether each sort of step still has something to work on."""
        names = {path[1] for path, _ in leaves(self.model.data) if path[-1] == "is called"}
        steps = at(self.model.data, ["tasks", self.name("hurry"), "time", "required"])
        return (
            names >= {"decide", "valves", "pump", "check", "hurry", "bleed", "feed", "refill", "sink"}
            and len(steps) > 1
        )

    def disturbances(self):
        return [*super().disturbances(), self.editor_edits, self.editor_saves_older_buffer]

    # The editor

    def save_in_editor(self, text):
        Path("buffer").write_text(text)
        os.replace("buffer", FILE)
        self.see_file()

    def editor_edits(self, tab):
        text, time = f"Text {self.serial()} is edited.", f"2{self.serial()}"
        self.tell("editor", "fresh edit", repr(text), time)
        self.model.enter(["events", "bleed"], time)
        edited = re.sub(r"(?m)^study: .*", f"study: {text}", self.model.text)
        self.save_in_editor(re.sub(r"at: \S+(?= +# Kept with: events bleed at)", f"at: {time}", edited))
        if not self.trouble:
            self.model.texts[text] = "editor"

    def editor_saves_older_buffer(self, tab, text=None):
        self.tell("editor", "older buffer")
        self.save_in_editor(text or self.random.choice(self.model.versions[-15:]))

    def editor_breaks_file(self, tab):
        """While a text is on its way."""
        self.visit_any(tab)
        with self.stalled():
            self.text(tab, self.prose_on(tab))
            self.tell("editor", "broken file")
            good = FILE.read_text()
            FILE.write_text(good + "  broken: [\n")
        self.trouble = "broken"
        self.check()
        if self.random.random() < 0.5:
            self.tell(tab, "reload")
            tab.page.reload()
            self.check()
        assert FILE.read_text() == good + "  broken: [\n"
        self.tell("editor", "mended file")
        self.trouble, self.authors = None, [tab]
        self.save_in_editor(good)

    # The server

    @contextlib.contextmanager
    def stalled(self):
        self.server.process.send_signal(signal.SIGSTOP)
        self.trouble = "stalled"
        try:
            yield
        finally:
            self.server.process.send_signal(signal.SIGCONT)
            self.trouble = None

    def meet_in_one_field(self, tab):
        self.settle(self.other(tab))
        self.visit_any(tab)
        self.visit(self.other(tab), **tab.view())
        return self.prose_on(tab)

    def race(self, tab):
        """Both tabs type into one field, and neither knows of the other."""
        path = self.meet_in_one_field(tab)
        self.tell(tab, "race")
        with self.stalled():
            self.text(tab, path)
            self.text(self.other(tab), path)
        self.authors = self.tabs

    def lose_next_reply(self, tab, then):
        def lose(route):
            route.fetch()
            then()
            route.abort()

        tab.page.route(re.compile(r"/(field|action)$"), lose, times=1)

    def lost_reply(self, tab):
        self.tell(tab, "lost reply")
        self.lose_next_reply(tab, lambda: None)
        self.text(tab)

    def kill(self):
        self.server.stop()
        self.trouble = "down"

    def outage(self, tab, is_mid_request):
        path = self.meet_in_one_field(tab)
        self.tell(tab, "server killed before its reply" if is_mid_request else "server killed")
        self.lose_next_reply(tab, self.kill) if is_mid_request else self.kill()
        for typist in (tab, *self.random.sample(self.tabs, self.random.choice([1, 2]))):
            self.text(typist, path)
            self.check()
        if self.random.random() < 0.5:
            self.editor_edits(tab)
        self.tell(tab, "server started")
        self.server.start(FILE)
        self.trouble, self.authors = None, self.tabs
        for returning in self.random.sample(self.tabs, 2):
            returning.page.goto(f"{self.server.url}?{urlsplit(returning.page.url).query}")
            self.rest()
