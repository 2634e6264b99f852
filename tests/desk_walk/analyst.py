"""The analyst's steps in the walk: typing, lists and buttons."""

import functools
import random
from collections import Counter

import pytest

from tests.browser_drivers import soon
from tests.desk_walk.model import at, figures, first_name, number
from tests.desk_walk.watch import Watch

PLACES = ("single box", "group of boxes", "chances", "table")
ENDINGS = ("Enter", "Tab", "Escape", "Discard", "Back", "reload", "meanwhile")


class Analyst(Watch):
    def __init__(self, context, server, seed):
        super().__init__(context, server)
        self.random, self.taken, self._serial = random.Random(seed), Counter(), 1000
        for tab in self.tabs:
            tab.page.goto(server.url)

    # What the steps share

    def tell(self, author, sort, *details):
        print(f"{self.taken.total() + 1:4} {author}: {sort}", *details)
        self.taken[sort] += 1
        self.authors = [author]

    def serial(self):
        """It makes each text and figure unlike all others, and unlike their beginnings."""
        self._serial += 1 if self._serial % 10 < 9 else 2
        return self._serial

    def name(self, first):
        parts = (self.model.data.get(part) or {} for part in ("tasks", "events", "combinations"))
        return next((name for part in parts for name in part if first_name(name) == first), first)

    def other(self, tab):
        return self.tabs[1 - self.tabs.index(tab)]

    def visit(self, tab, **view):
        view = {key: self.name(value) for key, value in view.items()}
        print(f"     {tab} goes to {view}")
        tab.follow_link(view)
        soon(tab.is_at_rest, True)

    def visit_task(self, tab, *tasks):
        task = self.random.choice(tasks)
        event = {"decide": "bleed", "hurry": "bleed", "valves": "refill"}.get(task, "feed")
        self.visit(tab, event=event, task=task)
        return self.name(event), self.name(task)

    def visit_any(self, tab):
        if self.random.random() < 0.2:
            self.visit(tab, combination="sink")
        else:
            self.visit_task(tab, "decide", "valves", "pump", "hurry")

    def type(self, tab, text):
        """Key by key, with a pause after the first and one further on."""
        cut = self.random.randrange(1, len(text))
        for part in filter(None, (text[0], text[1:cut])):
            tab.page.keyboard.type(part)
            self.pause(tab)
        tab.page.keyboard.type(text[cut:])

    def answer_questions(self, tab, *, agrees=True, is_undo=False):
        """Gives whether there were any."""
        self.pause(tab, is_undo=is_undo)
        was_asked = False
        while tab.is_asking():
            was_asked, requests = True, tab.requests()
            print(f"     {'agrees to' if agrees else 'cancels'}: {tab.page.inner_text('#dialog form')[:300]!r}")
            tab.page.dblclick("#agree" if agrees else "#cancel")
            soon(functools.partial(tab.is_at_rest, requests if agrees else -1), True)
            self.pause(tab)
        return was_asked

    def settle(self, tab):
        """Whatever the tab says is not saved."""
        while tab.buttons("Keep theirs", "Discard").count():
            is_conflict = tab.buttons("Keep mine").count()
            choice = self.random.choice(["Keep mine", "Keep theirs"]) if is_conflict else "Discard"
            self.tell(tab, choice)
            tab.buttons(choice).first.click()
            self.answer_questions(tab)
            self.check()
        for control in tab.state()["controls"]:
            if control.get("is_marked"):
                boxes = tab.field(control["path"]).locator("input[type=text]:visible")
                (boxes.first if boxes.count() else tab.field(control["path"])).press("Escape")

    # Typing

    def text(self, tab, path=None):
        if not path:
            self.visit_any(tab)
            path = self.prose_on(tab)
        text, way = f"Text {self.serial()} is typed.", self.random.choice(["over", "after", "after clearing"])
        self.tell(tab, "text", way, path, repr(text))
        tab.select_all_in(tab.field(path))
        if way == "after":
            tab.page.keyboard.press("Control+End")
            tab.page.keyboard.type(" ")
        if way == "after clearing":
            tab.page.keyboard.press("Delete")
            self.pause(tab)
        self.type(tab, text)
        self.model.texts[text] = tab
        self.pause(tab)

    def prose_on(self, tab):
        """Few, so that texts meet."""
        paths = [control["path"] for control in tab.state()["controls"] if control.get("is_prose")]
        return self.random.choice([path for path in paths if path[-1] == "text" or "stress" in path])

    def probability(self):
        serial = self.serial()
        return self.random.choice([f"1/{serial}", f"0.{serial} %", f"0,00{serial}", f"1.{serial}e-3"])

    def boxes_to_fill(self, tab, place):
        """A field's path, and its boxes with a figure for each."""
        if place == "table":
            self.visit(tab, page="times")
            key, serial = self.random.choice(["at", "at", "crew", "place"]), self.serial()
            path = ["events", self.name(self.random.choice(["bleed", "feed", "refill"])), key]
            return path, [(tab.field(path), f"{serial},5" if key == "at" else f"team {serial} b")]
        if place == "single box":
            self.visit_task(tab, "pump")
            path = ["events", self.visit_task(tab, "check", "decide")[0], "floor"]
            return path, [(tab.field(path), self.probability())]
        if place == "chances":
            path = ["tasks", self.visit_task(tab, "decide", "valves")[1], "answers", "stress", "state"]
            tab.field(path).locator(".doubt").click()
            boxes, serial = tab.field(path).locator(".chances input").all(), self.serial()
            pairs = [(f"1/{serial}", f"{serial - 1}/{serial}"), (f"1.{serial} %", f"{99 - serial / 10000:.4f} %")]
            for box in boxes:
                box.clear()
            return path, list(zip(self.random.sample(boxes, 2), self.random.choice(pairs), strict=True))
        task = self.visit_task(tab, "pump", "check", "hurry", "valves")[1]
        keys = {"hurry": ["time", "available"], "valves": ["recovery"]}.get(first_name(task), ["hep"])
        path = ["tasks", task, *keys]
        first, *rest = tab.field(path).locator("input:visible").all()
        value = f"55.{self.serial()}" if "time" in keys else self.probability()
        return path, [(first, value), *((box, f"3.{self.serial()}") for box in rest)]

    def figure(self, tab, place=None, ending=None):
        place, ending = place or self.random.choice(PLACES), ending or self.random.choice(ENDINGS)
        if ending == "Discard" and place in ("table", "chances"):
            place = "group of boxes"
        path, boxes = self.boxes_to_fill(tab, place)
        self.tell(tab, f"figure in {place}", path, [typed for _, typed in boxes])
        self.tell(tab, f"figure ends by {ending}")
        *earlier, (box, typed) = boxes
        for earlier_box, earlier_typed in earlier:
            tab.select_all_in(earlier_box)
            self.type(tab, earlier_typed)
            self.model.enter(path, earlier_typed)
        tab.select_all_in(box)
        if ending == "Discard":
            return self.bad_figure(tab)
        if ending in ("Enter", "Tab"):
            self.type(tab, typed)
            return self.enter(tab, path, typed, ending)
        cut = self.random.choice([1, len(typed) - 3])
        tab.page.keyboard.type(typed[:cut])
        self.pause(tab)
        self.interrupt(tab, ending)
        self.check()
        if ending == "meanwhile" and tab.is_in(path):
            self.authors = [tab]
            tab.page.keyboard.type(typed[cut:])
            self.enter(tab, path, typed, "Enter")
        self.settle(tab)

    def enter(self, tab, path, typed, key):
        self.pause(tab)
        self.model.enter(path, typed)
        tab.page.keyboard.press(key)
        if key == "Tab":
            tab.leave_the_box()
        self.answer_questions(tab)
        if not self.trouble and not tab.buttons("Keep mine").count():
            filed = at(self.model.data, path[:2])
            is_filed = (
                pytest.approx(number(typed), rel=1e-5) in figures(filed) if number(typed) else typed in filed.values()
            )
            assert is_filed, f"{typed} is not saved: {tab.page.locator('.refusal, #unsaved').all_inner_texts()}"

    def bad_figure(self, tab):
        self.type(tab, self.random.choice(["1:30", "1/0", "0.5 %%", "1e-"]))
        tab.page.keyboard.press("Enter")
        self.check()
        tab.buttons("Discard").click()

    def interrupt(self, tab, how):
        """A figure is half typed."""
        if how == "Escape":
            tab.page.keyboard.press("Escape")
        elif how == "reload":
            tab.page.reload()
        elif how == "Back" and tab.can_go(-1):
            tab.go(-1)
            self.check()
            tab.go(1)
        elif how == "meanwhile":
            self.settle(self.other(tab))
            self.random.choice(self.disturbances())(self.other(tab))

    def disturbances(self):
        """The steps that others may take meanwhile."""
        return [self.text, self.rename]

    # Lists and buttons

    def choose(self, tab):
        if self.random.random() < 0.3:
            self.visit(tab, combination="sink")
            level = self.random.choice(["zero", "low", "moderate", "high"])
            self.tell(tab, "choice", level)
            tab.field(["combinations", self.name("sink"), "levels", "0"]).locator("[data-key=form]").select_option(
                level
            )
        else:
            self.visit_task(tab, "decide", "valves")
            state = self.random.choice(["nominal", "high", "extreme", ""])
            self.tell(tab, "choice", f"stress: {state}")
            tab.page.click(f"[name='answer:stress'][value='{state}']")
        self.answer_questions(tab)

    def visit_a_thing(self, tab):
        if self.random.random() < 0.25:
            self.visit(tab, combination="sink")
            return self.name("sink")
        return self.random.choice(self.visit_task(tab, "decide", "valves", "pump", "hurry"))

    def rename(self, tab, name=None):
        name = name or self.visit_a_thing(tab)
        new = f"{first_name(name)}_{self.serial()}"
        self.tell(tab, "rename", name, new)
        tab.page.click(f"[aria-label='Rename: {name}']")
        tab.page.fill("#reply", new)
        self.answer_questions(tab)
        assert self.name(first_name(name)) == new

    def drop_something(self, tab):
        """It must ask first, and Cancel must change nothing."""
        before, agrees = self.model.text, self.random.random() < 0.7
        texts = {text for text in self.model.texts if text in str(self.model.data)}
        was_asked = self.answer_questions(tab, agrees=agrees)
        assert (self.model.text == before) == (was_asked and not agrees)
        assert was_asked or all(text in str(self.model.data) for text in texts), "A text went without a question."
        if self.model.text != before and self.random.random() < 0.6:
            self.check()
            self.undo(tab, "undo")
            assert self.model.text == before, "Undo did not bring the file back as it was."

    def remove(self, tab):
        name = self.visit_a_thing(tab)
        self.tell(tab, "remove", name)
        tab.page.click(f"[aria-label='Remove: {name}']")
        self.drop_something(tab)

    def change_model(self, tab):
        task = self.visit_task(tab, "decide", "valves")[1]
        is_action = self.model.data["tasks"][task]["model"] == "spar-h-action"
        model = "spar-h-diagnosis" if is_action else "spar-h-action"
        self.tell(tab, "change of model", task, model)
        tab.page.select_option("#set-kind select", f"model:{model}")
        self.drop_something(tab)

    def undo(self, tab, word=None):
        for way in [word] if word else self.random.choice([["undo"], ["undo", "redo"], ["undo", "undo", "redo"]]):
            if tab.page.is_disabled(f"#{way}"):
                continue
            self.tell(tab, way, tab.page.get_attribute(f"#{way}", "title"))
            before = self.model.text
            if self.random.random() < 0.5:
                tab.page.click(f"#{way}")
            else:
                tab.leave_the_box()
                tab.page.keyboard.press("Control+z" if way == "undo" else "Control+Shift+z")
            self.answer_questions(tab, agrees=False, is_undo=True)
            if self.model.text != before:
                assert f"{way[:2].title()}did " in tab.page.inner_text("#message")
            self.check()

    def undo_beside_other_tab(self, tab):
        self.choose(tab)
        self.check()
        self.settle(self.other(tab))
        self.text(self.other(tab))
        self.check()
        self.undo(tab, "undo")
        self.undo(tab, "redo")

    def double_click(self, tab):
        """The second click comes at once, or when the page has the reply to the first."""
        task = self.visit_task(tab, "hurry")[1]
        required = ["tasks", task, "time", "required"]
        steps, history = list(at(self.model.data, required)), self.steps_in_history()
        first, second, *rest = steps
        buttons = {
            f"[aria-label='Later: {first}']": [second, first, *rest],
            f"[aria-label='Remove: {first}']": [second, *rest],
            **({"#undo": None} if tab.page.is_enabled("#undo") else {}),
        }
        button, is_slow = self.random.choice(list(buttons)), self.random.random() < 0.5
        self.tell(tab, "double click", button, "slowly" if is_slow else "")
        if is_slow:
            tab.page.click(button)
            self.pause(tab, is_undo=button == "#undo")
            tab.page.mouse.down(click_count=2)
            tab.page.mouse.up(click_count=2)
        else:
            tab.page.dblclick(button)
        self.answer_questions(tab, is_undo=button == "#undo")
        assert len(self.steps_in_history() - history) <= 1, "It happened twice."
        assert button == "#undo" or list(at(self.model.data, required)) == buttons[button]

    def back_and_forward(self, tab):
        for way, word in ((-1, "Back"), (-1, "Back"), (1, "Forward")):
            if tab.can_go(way):
                self.tell(tab, word)
                tab.go(way)
                self.check()

    def reload(self, tab):
        """Before the text can have been sent."""
        self.visit_any(tab)
        path, text = self.prose_on(tab), f"Text {self.serial()} is typed."
        self.tell(tab, "reload", path, repr(text))
        tab.select_all_in(tab.field(path))
        tab.page.keyboard.type(text)
        self.model.texts[text] = tab
        tab.page.reload()
