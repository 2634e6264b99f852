"""One tab of the walk through the desk: what it shows, and how an analyst works it."""

import json
from urllib.parse import parse_qsl, urlencode, urlsplit

from tests.desk_driver import field

COUNT_REQUESTS = """{
  const plain = fetch;
  window.requests = { started: 0, ended: 0 };
  window.fetch = async (...asked) => {
    requests.started += 1;
    try {
      const reply = await plain(...asked);
      await reply.clone().arrayBuffer();
      return reply;
    } finally {
      setTimeout(() => (requests.ended += 1));
    }
  };
}"""
_STATE = """() => {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const isVisible = (box) => !box.closest("[hidden]");
  const typed = (field) => all("input[type=text]", field).filter(isVisible).map((box) => box.value);
  const shown = (field) => {
    if (field.matches(".answering")) return field.querySelector(":checked:not(.unsure)")?.value ?? typed(field);
    if (field.matches(".boxes")) return typed(field).length ? typed(field) : field.querySelector("select").value;
    return field.type === "checkbox" ? (field.checked ? "yes" : "") : field.value;
  };
  const controls = all("[data-field]").map((field) => ({
    path: JSON.parse(field.dataset.field),
    shown: shown(field),
    is_list: field.matches("select"),
    is_prose: field.matches("textarea"),
    is_marked: field.matches("[data-unsaved], [aria-invalid]"),
  }));
  for (const list of all("#set-kind select"))
    controls.push({ path: ["tasks", JSON.parse(list.dataset.arguments).task, "model"], shown: list.value });
  return {
    controls,
    status: document.getElementById("status").textContent,
    total: document.querySelector("#total [data-figure=total]")?.textContent ?? null,
    words: [document.body.innerText, ...all("textarea, input[type=text]").map((box) => box.value)].join("\\n"),
  };
}"""
_WORK = """() => ({
  ...requests,
  is_busy: document.body.ariaBusy === "true",
  is_asking: Boolean(document.querySelector("dialog[open]")),
})"""
_FOLLOW_A_LINK = """(address) => {
  const link = Object.assign(document.createElement("a"), { href: address });
  link.dataset.view = "";
  document.getElementById("view").append(link);
  link.click();
  link.remove();
}"""
_NEIGHBOUR = """(way) => {
  const entry = navigation.entries()[navigation.currentEntry.index + way];
  return Boolean(entry) && new URL(entry.url).pathname === location.pathname;
}"""


class Tab:
    def __init__(self, name, context):
        self.name, self.page = name, context.new_page()
        self.page.on("dialog", lambda warning: warning.accept())

    def __repr__(self):
        return self.name

    def state(self):
        return self.page.evaluate(_STATE)

    def view(self):
        return dict(parse_qsl(urlsplit(self.page.evaluate("location.href")).query))

    def requests(self):
        return self.page.evaluate(_WORK)["started"]

    def is_at_rest(self, requests_before=-1):
        """It has made a request since, and has done with all; or it waits for the analyst's answer."""
        work = self.page.evaluate(_WORK)
        return work["is_asking"] or (requests_before < work["started"] == work["ended"] and not work["is_busy"])

    def is_asking(self):
        return self.page.evaluate(_WORK)["is_asking"]

    def follow_link(self, view):
        """As if the page had a link to that view, which spares the walk the pages in between."""
        self.page.evaluate(_FOLLOW_A_LINK, f"?{urlencode(view)}")

    def can_go(self, way):
        """Back (-1) or Forward (1), to a page of this run of the server."""
        return self.page.evaluate(_NEIGHBOUR, way)

    def go(self, way):
        self.page.go_back() if way < 0 else self.page.go_forward()

    def field(self, path):
        return field(self.page, *path)

    def is_in(self, path):
        """Whether the focus is in this field."""
        found = self.page.evaluate("document.activeElement.closest('[data-field]')?.dataset.field ?? 'null'")
        return json.loads(found) == list(path)

    def select_all_in(self, box):
        box.click()
        self.page.keyboard.press("Control+a")

    def leave_the_box(self):
        self.page.evaluate("document.activeElement.blur()")

    def buttons(self, *labels):
        """Those in the notes on what is not saved."""
        return self.page.locator(", ".join(f":is(.refusal, #unsaved) button:text-is('{label}')" for label in labels))
