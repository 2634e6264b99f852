"""The worksheet as a seeded state machine, in real Chromium.

After every step, each text that was typed can be found through the page, and the HEP is that of the answers on it.
For a longer walk, set CFMNET_WALK_SEED and CFMNET_WALK_STEPS.
"""

import hashlib
import os
import random

import pytest
from playwright.sync_api import expect

from cfmnet.formats.yaml_reader import parse_yaml
from tests.browser import answer, download, serving
from tests.desk.worksheet_driver import FACTORS, MODEL, accepting, chance, listed, press_in_list, switch
from tests.support import needs, write

pytestmark = [needs("chromium"), pytest.mark.xdist_group("browser"), pytest.mark.slow]
SEED = int(os.environ.get("CFMNET_WALK_SEED", "1"))
STEPS = int(os.environ.get("CFMNET_WALK_STEPS", "60"))
FILES = ("a.yaml", "b.yaml")
OTHER = MODEL.replace("Synthetic", "Also synthetic")
RENAMED = MODEL.replace("noise", "din")
ROUND = {"type": 6, "tick": 2, "unsure": 1, "switch": 3, "back": 2, "forward": 1, "reload": 1, "new_tab": 1}
ROUND |= {"other_tab": 2, "close_tab": 1, "clear": 1, "save": 2, "load": 1, "open_draft": 1, "delete_draft": 1}
ROUND |= {"edit_model": 1, "break_model": 1, "kill": 1}
"""How often each step comes in one shuffled round, so that even a short walk has them all."""
NEED_THE_SERVER = {"switch", "back", "forward", "reload", "new_tab", "load", "open_draft", "edit_model", "break_model"}
FORM = """() => Object.fromEntries([...document.querySelectorAll("#sheet textarea, #sheet :checked")]
    .map((control) => [control.name, control.matches(".unsure") ? "unsure" : control.value]))"""


class Walk:
    def __init__(self, context, server, seed):
        self.context, self.server, self.random = context, server, random.Random(seed)
        self.tabs, self.files = [], []
        self.typed = set()
        self.count = 0
        self.model, self.is_broken, self.is_down = MODEL, False, False
        self.last_seen = {}
        """By tab and draft: the texts that a tab has typed there last, which no older state may replace."""
        self.new_tab()

    @property
    def page(self):
        return self.tabs[-1]

    def form(self):
        return self.page.evaluate(FORM)

    def nodes(self):
        return [name.removeprefix("why:") for name in self.form() if name.startswith("why:")]

    def place(self):
        return self.page, self.page.evaluate("history.state.draft")

    def is_on_a(self, page):
        return "/a/" in page.url

    def take(self, step):
        if self.is_down and step in NEED_THE_SERVER and self.random.random() < 0.5:
            self.restart()
        if not (self.is_down and step in NEED_THE_SERVER):
            getattr(self, step)()
        self.check()

    def type(self):
        name = self.random.choice(["title", "analyst", *(f"why:{node}" for node in self.nodes())])
        box = self.page.locator(f"[name='{name}']")
        for _ in range(self.random.randint(1, 2)):
            self.count += 1
            text = f"t{self.count}: <ü>#"
            how = self.random.choice(["append", "select all", "rub out"])
            box.focus()
            self.page.keyboard.press("Control+End" if how == "append" else "Control+a")
            if how == "rub out":
                self.page.keyboard.press("Backspace")
            self.page.keyboard.type(text)
            self.typed.add(text)
        self.last_seen[self.place()] = {name: box.input_value()}

    def tick(self):
        node = self.random.choice(self.nodes())
        answer(self.page, node, self.random.choice([*FACTORS.get(node, FACTORS["noise"]), ""]))

    def unsure(self):
        answer(self.page, "load", "")
        self.page.click("#question-load .doubt")
        chance(self.page, "load", "high").fill(self.random.choice(["50 %", "0,5", "5"]))
        self.page.keyboard.press("Enter")

    def switch(self):
        switch(self.page, "b" if self.is_on_a(self.page) else "a")

    def back(self):
        for _ in range(self.random.randint(1, 3)):
            if self.page.evaluate("navigation.canGoBack"):
                self.page.go_back()

    def forward(self):
        if self.page.evaluate("navigation.canGoForward"):
            self.page.go_forward()

    def reload(self):
        before, (_, draft) = self.form(), self.place()
        is_own = (self.page, draft) in self.last_seen
        self.page.reload()
        assert not is_own or self.form() == before

    def new_tab(self):
        if len(self.tabs) == 2:
            self.tabs.pop(0).close()
        self.tabs.append(self.context.new_page())
        self.page.asked = accepting(self.page)
        self.page.goto(f"{self.server.url}{self.random.choice('aab')}/")

    def other_tab(self):
        if len(self.tabs) == 1 and not self.is_down:
            self.new_tab()
        else:
            self.tabs.reverse()
            self.page.bring_to_front()

    def close_tab(self):
        if len(self.tabs) == 1 and self.is_down:
            self.restart()
        self.tabs.pop().close()
        if not self.tabs:
            self.new_tab()

    def clear(self):
        before, questions = self.form(), len(self.page.asked)
        self.page.click("#clear")
        assert not any(self.form().values())
        if any(before.values()):
            assert len(self.page.asked) == questions + 1
            if self.random.random() < 0.5:
                self.page.click("#message >> text=Undo")
                assert self.form() == before

    def save(self):
        self.count += 1
        self.files.append(download(self.page, "#save").rename(f"saved-{self.count}.yaml"))
        data = parse_yaml(self.files[-1].read_text(encoding="utf-8"), "saved").data
        for name, shown in self.form().items():
            word, _, node = name.partition(":")
            entry = data["answers"].get(node, {})
            saved = {"title": data.get("assessment"), "analyst": data.get("analyst"), "why": entry.get("justification")}
            saved["answer"] = entry.get("state")
            assert not shown or saved[word] == shown or (shown == "unsure" and saved[word]), name
        expect(self.page.locator("#kept")).to_have_text("")

    def load(self):
        if not self.files:
            self.save()
        file = self.random.choice(self.files)
        data = parse_yaml(file.read_text(encoding="utf-8"), "saved").data
        self.page.set_input_files("#file", file)
        if self.is_broken and data["model"] == "a.yaml":
            expect(self.page.locator("#message")).to_contain_text(f"{file.name} is not loaded")
            return
        expect(self.page.locator("#message")).to_contain_text(f"Loaded {file.name}")
        assert self.is_on_a(self.page) == (data["model"] == "a.yaml")
        assert self.form()["why:load"] == data["answers"].get("load", {}).get("justification", "")

    def open_draft(self):
        if self.typed:
            text = self.random.choice(sorted(self.typed))
            press_in_list(self.page, text, "Open")
            expect(self.page.locator("#drafts")).to_be_hidden()
            expect(self.page.locator("#message")).to_contain_text("Opened the draft")
            assert any(text in draft and "on this page" in draft for draft in listed(self.page))

    def delete_draft(self):
        """Only the texts that the question has named may go."""
        if self.typed:
            text = self.random.choice(sorted(self.typed))
            press_in_list(self.page, text, "Delete")
            self.page.keyboard.press("Escape")
            if self.page.locator("#drafts").is_visible():  # The first Escape only empties the search.
                self.page.click("#drafts >> text=Close")
            left = "".join(listed(self.page))
            self.typed -= {text for text in self.typed if text in self.page.asked[-1] and text not in left}

    def edit_model(self):
        self.model, self.is_broken = RENAMED if self.model == MODEL else MODEL, False
        write("a.yaml", self.model)
        self.wait_for_the_model()

    def break_model(self):
        self.is_broken = not self.is_broken
        write("a.yaml", "format: 1\nnodes: [" if self.is_broken else self.model)

    def wait_for_the_model(self):
        digest = hashlib.sha256(self.model.encode()).hexdigest()
        for page in filter(self.is_on_a, self.tabs):
            page.wait_for_selector(f"body[data-naming*='{digest}']")
            page.wait_for_load_state()

    def kill(self):
        if not self.is_down:
            self.server.stop()
            self.is_down = True

    def restart(self):
        write("a.yaml", self.model)
        self.server.start(*FILES)
        self.is_down = self.is_broken = False

    def check(self):
        self.page.wait_for_load_state()
        found = "".join(listed(self.page))
        assert [text for text in sorted(self.typed) if text not in found] == []
        form = self.form()
        for name, text in self.last_seen.get(self.place(), {}).items():
            assert form.get(name, text) == text, "An older state of the draft has come back."
        if not (self.is_down or (self.is_broken and self.is_on_a(self.page))):
            self.check_the_hep(form)

    def check_the_hep(self, form):
        hep = 0.001
        for node in self.nodes():
            state = form[f"answer:{node}"]
            hep *= 1.5 if state == "unsure" else FACTORS.get(node, FACTORS["noise"]).get(state, 1)
        if chance(self.page, "load", "high").input_value() == "5":
            expect(self.page.locator("#question-load .refusal")).to_be_visible()
            expect(self.page.locator("[data-figure]")).to_have_count(0)
        else:
            expect(self.page.locator("[data-figure=hep]")).to_have_text(f"{hep:#.3g}")


def test_no_walk_loses_a_text(context):
    with serving(write("a.yaml", MODEL), write("b.yaml", OTHER)) as server:
        walk, steps = Walk(context, server, SEED), []
        one_round = [step for step, times in ROUND.items() for _ in range(times)]
        while len(steps) < STEPS:
            steps += walk.random.sample(one_round, len(one_round))
        for number, step in enumerate(steps[:STEPS], 1):
            print(f"Seed {SEED}, step {number}: {step}")
            walk.take(step)
        assert walk.typed
