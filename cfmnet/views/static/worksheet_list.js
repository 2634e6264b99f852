// The list of all drafts, of every model.
import { button, byId, download, element } from "./questions.js";
import * as drafts from "./worksheet_drafts.js";
import { entriesOf, fileOf, holds, inWords, labelOf, textsOf } from "./worksheet_work.js";

const MOST_NAMED = 12;
const MOST_CHARACTERS = 120;
let sheet = null; // {shown, open, hasBox, bringBack, deleted}, which the page gives.

const counted = (number, word) => `${number} ${word}${number === 1 ? "" : "s"}`;
const titleOf = (draft) => draft.work.assessment || "No title";
const replacedIn = (draft) => draft.replaced.filter((text) => !holds(textsOf(draft.work), text)).reverse();
const answersIn = (draft) => entriesOf(draft.work).filter(([, entry]) => entry.state);

function deletionQuestion(draft) {
  const others = drafts.all().filter((other) => other.id !== draft.id);
  const elsewhere = others.flatMap((other) => [...textsOf(other.work), ...other.replaced]);
  const texts = [...textsOf(draft.work), ...replacedIn(draft)];
  const lastCopiesFirst = texts.sort((one, other) => holds(elsewhere, one) - holds(elsewhere, other));
  const lines = lastCopiesFirst.slice(0, MOST_NAMED).map((one) => {
    const start = one.text.length > MOST_CHARACTERS ? `${one.text.slice(0, MOST_CHARACTERS)}…` : one.text;
    return `${labelOf(one.field)}: “${start}”${holds(elsewhere, one) ? " (also in another draft)" : ""}`;
  });
  if (texts.length > MOST_NAMED) lines.push(`and ${texts.length - MOST_NAMED} more, which the list shows`);
  const contents = `${counted(answersIn(draft).length, "answer")} and ${counted(texts.length, "text")}`;
  return [`Delete the draft “${titleOf(draft)}” for good, with its ${contents}?`, ...lines].join("\n");
}

function remove(id) {
  const draft = drafts.find(id);
  // Another tab may add to the draft while the question stands.
  if (draft && confirm(deletionQuestion(draft)) && drafts.isNewest(draft)) {
    drafts.discard(id);
    sheet.deleted(id);
  }
  showList();
  byId("find-draft").focus();
}

async function open(id, refusal) {
  try {
    const draft = drafts.find(id);
    if (!draft) return showList();
    await sheet.open(draft);
    byId("drafts").close();
  } catch (error) {
    refusal.textContent = `This draft cannot be opened here. ${error.message}`;
  }
}

function item(draft, isContinued) {
  const isShown = draft.id === sheet.shown().id;
  const refusal = element("p", { className: "problem", role: "alert" });
  const fileName = `${draft.work.model.split(/[\\/]/).at(-1).replace(/\.\w+$/, "")}-assessment.yaml`;
  const actions = element(
    "div",
    { className: "actions" },
    button("Open", () => open(draft.id, refusal)),
    button("Download", () => download(fileOf(draft.work), fileName)),
    button("Delete", () => remove(draft.id)),
  );
  const facts = [
    draft.modelTitle,
    new Date(draft.time).toLocaleString(),
    draft.unsaved ? "Not saved" : "Saved",
    isShown && "on this page",
    isContinued && "continued in a later draft",
  ];
  const row = (label, ...content) => [element("dt", {}, label), element("dd", {}, ...content)];
  const answers = answersIn(draft).map(([node, entry]) => inWords(`${node}: ${entry.state}`));
  const texts = textsOf(draft.work).filter(({ field }) => field !== "title");
  const bringBack = (text) => (isShown && sheet.hasBox(text.field) ? [button("Bring back", () => sheet.bringBack(text))] : []);
  const rows = [
    row(counted(answers.length, "answer"), answers.join("; ")),
    ...texts.map(({ field, text }) => row(labelOf(field), text)),
    ...replacedIn(draft).map((one) => row(`${labelOf(one.field)} (replaced)`, one.text, ...bringBack(one))),
  ];
  return element(
    "li",
    { className: "draft" },
    element("div", {}, element("h3", {}, titleOf(draft)), actions),
    element("p", { className: "caption" }, facts.filter(Boolean).join(" · ")),
    refusal,
    element("dl", {}, ...rows.flat()),
  );
}

function matches(draft, sought) {
  const texts = [...textsOf(draft.work), ...draft.replaced].map(({ text }) => text);
  const answers = answersIn(draft).map(([node, entry]) => `${node} ${entry.state}`);
  const contents = inWords([draft.modelTitle, draft.work.model, ...texts, ...answers].join(" ")).toLowerCase();
  return inWords(sought).toLowerCase().split(/\s+/).every((word) => contents.includes(word));
}

export function showList() {
  if (!byId("drafts").open) return;
  const all = drafts.all();
  const continued = new Set(all.map((draft) => draft.continues));
  const found = all.filter((draft) => matches(draft, byId("find-draft").value));
  byId("draft-list").replaceChildren(...found.map((draft) => item(draft, continued.has(draft.id))));
  let words = found.length === all.length ? counted(all.length, "draft") : `${found.length} of ${counted(all.length, "draft")}`;
  if (!found.length) words = all.length ? "No draft has these words." : "There are no drafts yet.";
  byId("drafts-found").textContent = words;
}

export function startList(page) {
  sheet = page;
  byId("find-draft").addEventListener("input", showList);
  byId("drafts-button").addEventListener("click", () => {
    byId("find-draft").value = "";
    byId("drafts").showModal();
    showList();
  });
  byId("drafts").addEventListener("click", ({ target, clientX, clientY }) => {
    const { left, right, top, bottom } = target.getBoundingClientRect();
    const isOutside = clientX < left || clientX > right || clientY < top || clientY > bottom;
    if (target === byId("drafts") && isOutside) target.close();
  });
}
