// The worksheet's form and buttons. The page shows one draft, and each change goes into that draft at once.
import { answerOf, button, byId, download, element, filter, fits, showAnswer } from "./questions.js";
import * as drafts from "./worksheet_drafts.js";
import { ask, follow, naming, questions, refresh } from "./worksheet_figures.js";
import { showList, startList } from "./worksheet_list.js";
import * as works from "./worksheet_work.js";

const form = byId("sheet");
const modelTitle = document.querySelector("h1").textContent;
const earlierHashes = JSON.parse(document.body.dataset.earlierHashes); // Of this model, before it was reworded.
const modelName = `${naming.model}:${naming.target ?? ""}`;
const answersShown = new Map(); // By node: the draft's answer, as its controls give it.
const SECONDS_TO_SAVE = 5;
let draft = null;
let shownSince = 0;
let typing = null; // {box, edit}, while a text is being typed.
let mayLeave = false; // For another model's page, which has the same drafts.
let isReloading = false;

const blank = (answers = {}) => drafts.blank({ format: 1, ...naming, answers }, modelTitle);
const fitsModel = (node, entry) => questions.has(node) && fits(questions.get(node), entry.state ?? "");
const boxOf = (field) => form.elements.namedItem(field);

function say(...textsAndButtons) {
  byId("message").replaceChildren(...textsAndButtons);
  byId("message").hidden = !byId("message").textContent;
}

// The draft on the page

function showStorage() {
  const cause = drafts.hasStorage()
    ? "The browser's storage is full, so new work is not kept. Save it, or delete old work under Drafts."
    : "This browser gives the page no storage, so no draft is kept. Save your work before you leave.";
  byId("storage").hidden = drafts.hasStorage() && !drafts.unstoredDrafts().length;
  if (byId("storage").textContent !== cause) byId("storage").textContent = cause;
  byId("drafts-button").textContent = drafts.count() ? `Drafts (${drafts.count()})` : "Drafts";
  showList();
}

function pointTo(wanted) {
  draft = wanted;
  const query = works.queryOf(draft.work);
  const address = location.pathname + (query && `?${query}`);
  const pointer = { ...drafts.pointerTo(draft, shownSince), model: modelName };
  const isThere = JSON.stringify(pointer) === JSON.stringify(history.state) && location.href === location.origin + address;
  try {
    if (!isThere) history.replaceState(pointer, "", address);
  } catch {} // Safari allows only so many in a minute, and the next change makes up for it.
  drafts.inTab.set(modelName, draft.id);
  byId("kept").textContent = draft.unsaved && !works.isEmpty(draft.work) ? "Not saved" : "";
  showStorage();
  // WebKit resets the form on Back, so a reset must change nothing.
  for (const field of form.querySelectorAll("input, textarea")) {
    if (field.type === "radio") field.defaultChecked = field.checked;
    else field.defaultValue = field.value;
  }
}

const changed = (work, replaced) => drafts.change(draft, { work, modelTitle, unsaved: true }, replaced);

function leftOverItem([name, entry]) {
  const node = works.nodeOfLeftOver(name);
  const rest = () => works.withoutLeftOver(draft.work, name);
  const texts = [{ field: `answer:${node}`, text: entry.state }, { field: `why:${node}`, text: entry.justification }];
  const remove = () => show(changed(rest(), texts.filter(({ text }) => text)));
  const swap = () => {
    const present = draft.work.answers[node];
    const work = works.withEntry(rest(), node, { state: "", justification: "", ...entry });
    show(changed(present ? works.withLeftOver(work, node, present) : work));
  };
  const buttons = [button("Remove", remove), ...(fitsModel(node, entry) ? [button("Use this answer", swap)] : [])];
  return element("li", {}, ...buttons, element("b", {}, `${node}: ${entry.state || "unknown"}`), `\n${entry.justification ?? ""}`);
}

// Showing a draft leaves the stored one as it is, unless answers come back from those that were left over.
function show(wanted, hasFigures = false) {
  const { work, returned } = works.fitted(wanted.work, fitsModel);
  const isChecked = !works.entriesOf(work).length || earlierHashes.includes(work.model_hash) || !work.model_hash;
  Object.assign(work, { target: undefined }, naming, isChecked ? {} : { model_hash: work.model_hash });
  [draft, shownSince, typing] = [{ ...wanted, work }, Date.now(), null];
  const answers = new Map(Object.entries(work.answers));
  for (const [node, question] of questions) {
    showAnswer(question, answers.get(node)?.state ?? "");
    answersShown.set(node, answerOf(question));
    question.querySelector("textarea").value = answers.get(node)?.justification ?? "";
  }
  boxOf("title").value = work.assessment ?? "";
  boxOf("analyst").value = work.analyst ?? "";
  byId("changed").hidden = work.model_hash === naming.model_hash;
  byId("left-over").querySelector("ul").replaceChildren(...Object.entries(work.left_over).map(leftOverItem));
  byId("left-over").hidden = !Object.keys(work.left_over).length;
  if (returned.length) {
    draft = changed(work);
    const news = ` These answers were left over, and count again: ${works.inWords(returned.join(", "))}.`;
    say(...byId("message").childNodes, news);
  }
  pointTo(draft);
  if (!hasFigures) refresh(works.queryOf(work));
}

// Shows another draft, and offers the way back.
function replaceWith(next, news, marks = {}) {
  if (works.isEmpty(draft.work) || next.id === draft.id) {
    say(news);
  } else {
    const { id } = drafts.mark(draft, { unsaved: draft.unsaved || !draft.time, ...marks });
    const undo = () => drafts.find(id) && replaceWith(drafts.mark(drafts.find(id), { cleared: false }), "Your work is back.");
    say(`${news} What was here before is under Drafts.`, button("Undo", undo));
  }
  show(next);
}

// `page` is the address of the draft's model.
function openAt(page, next, news) {
  if (page === location.pathname) return replaceWith(next, news);
  if (drafts.unstoredDrafts().some(({ id }) => id === next.id)) {
    pointTo(draft);
    throw new Error(`It is for “${next.modelTitle}”, and the browser has no room to take it there. Load it at ${location.origin}${page}.`);
  }
  mayLeave = true;
  location.assign(`${page}#${new URLSearchParams({ draft: next.id, news })}`);
}

// The draft that the history's entry, the tab or the address stands for. A bookmark gets the texts that were written for
// exactly its answers, and no others.
function start() {
  const pointer = drafts.takeIn(history.state);
  const sent = new URLSearchParams(location.hash.slice(1));
  if (drafts.find(sent.get("draft"))) {
    say(sent.get("news") ?? "");
    return show(drafts.find(sent.get("draft")));
  }
  const pointed = pointer?.draft && drafts.pointedTo(pointer);
  // Since the entry was made, the server may have been started with another model at this address.
  if (pointed && (pointer.model === modelName || works.isFor(pointed.work, naming))) return show(pointed);

  const given = [...questions].filter(([, question]) => question.dataset.answer);
  const asked = blank(Object.fromEntries(given.map(([node, question]) => [node, { state: question.dataset.answer }])));
  const sorted = (query) => [...new URLSearchParams(query)].sort().join();
  const addresses = [location.search, works.queryOf(asked.work)].map(sorted).filter(Boolean);
  const matches = (one) => !location.search || addresses.includes(sorted(works.queryOf(one.work)));
  const inTab = drafts.inTab.get(modelName);
  if (drafts.find(inTab) && matches(drafts.find(inTab))) return show(drafts.find(inTab));
  const isNewHere = location.search ? !pointer : !inTab;
  const newest = isNewHere && drafts.all().find((one) => works.isFor(one.work, naming) && matches(one));
  if (!newest?.unsaved || newest.cleared || works.isEmpty(newest.work)) return show(location.search ? asked : blank(), !draft);
  say("This is your work from before, which is not saved yet.", button("Start afresh", () => replaceWith(blank(), "This is a new draft.")));
  show(newest);
}

// The form

function takeAnswer(question) {
  const state = answerOf(question);
  const node = question.dataset.node;
  if (state !== answersShown.get(node)) pointTo(changed(works.withEntry(draft.work, node, { state })));
  answersShown.set(node, state);
  refresh(works.queryOf(draft.work));
}

function takeText(box) {
  const field = box.name;
  const before = works.textsOf({ ...draft.work, left_over: {} }).find((one) => one.field === field)?.text ?? "";
  if (typing?.box !== box) typing = { box, edit: works.typingOver(before) };
  const text = box.value.trim();
  const replaced = typing.edit(text).map((earlier) => ({ field, text: earlier }));
  if (text !== before) pointTo(changed(works.withText(draft.work, field, text), replaced));
}

form.addEventListener("input", ({ target }) => {
  if (target.type === "textarea") takeText(target);
  if (target.type === "radio") takeAnswer(target.closest(".question"));
});
// A chance is a figure, so it counts only once its box is left or Enter is pressed.
form.addEventListener("focusout", ({ target, relatedTarget }) => {
  // Another window, or the warning on leaving, has taken the focus, perhaps in the middle of a figure.
  if (document.activeElement === target || !document.hasFocus()) return;
  typing = null;
  if (!target.matches(".chances input")) return;
  const question = target.closest(".question");
  question.toggleAttribute("data-filling", target.closest(".chances").contains(relatedTarget) && !relatedTarget.value);
  takeAnswer(question);
});
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches(".chances input")) return;
  event.preventDefault();
  event.target.closest(".question").removeAttribute("data-filling");
  takeAnswer(event.target.closest(".question"));
});
form.addEventListener("submit", (event) => event.preventDefault());
byId("details").addEventListener("click", (event) => {
  const question = questions.get(event.target.dataset.next);
  if (!question) return;
  event.preventDefault();
  if (question.hidden) filter((byId("find").value = ""));
  question.scrollIntoView({ block: "center" });
  question.querySelector(":checked:not(.unsure), .chances:not([hidden]) input").focus();
});

// The buttons

async function fetchFile(route, work, seconds) {
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(work) };
  return (await ask(route, options, seconds)).blob();
}

// The server writes the tidier file. Whatever keeps it from that, the page writes the work as it was typed.
async function save() {
  const saved = draft;
  say("");
  const file = await fetchFile("save", saved.work, SECONDS_TO_SAVE).catch((error) => {
    say(`Saved, with everything as you typed it, but unchecked. ${error.message}`);
    return works.fileOf(saved.work);
  });
  download(file, `${document.body.dataset.key}-assessment.yaml`);
  if (draft.id === saved.id && draft.time === saved.time && draft.unsaved) pointTo(drafts.mark(draft, { unsaved: false }));
}

async function report() {
  try {
    download(await fetchFile("report", draft.work, 60), `${document.body.dataset.key}-report.html`);
    say("");
  } catch (error) {
    say(error.message);
  }
}

async function load(file, intoThisModel = false) {
  try {
    const most = Number(document.body.dataset.requestBytes);
    if (file.size > most) throw new Error(`It is larger than ${most / 1e6} MB. Choose an assessment that the worksheet has saved.`);
    const address = `load?${new URLSearchParams({ name: file.name, ...(!intoThisModel && { "own-model": "yes" }) })}`;
    const { page, title, ...work } = await (await ask(address, { method: "POST", body: file })).json();
    const twin = drafts.all().find((one) => !one.unsaved && JSON.stringify(one.work) === JSON.stringify(work));
    const news = `Loaded ${file.name}${page === location.pathname ? "" : `, which is for “${title}”`}.`;
    openAt(page, twin ?? drafts.change(drafts.blank(work, title), {}), news);
  } catch (error) {
    const offers = error.status === 404 && !intoThisModel ? [button("Use its answers for this model", () => load(file, true))] : [];
    say(`${file.name} is not loaded. ${error.message}`, ...offers);
  }
}

byId("save").addEventListener("click", save);
byId("report").addEventListener("click", report);
byId("confirm").addEventListener("click", () => show(changed({ ...draft.work, ...naming })));
byId("clear").addEventListener("click", () => {
  if (works.isEmpty(draft.work) || !confirm("Clear all answers and texts? They stay under Drafts.")) return;
  replaceWith(blank(), "Cleared.", { cleared: true });
});
byId("load").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", ({ target }) => {
  const [file] = target.files;
  target.value = "";
  if (file) load(file);
});
startList({
  shown: () => draft,
  hasBox: (field) => boxOf(field)?.type === "textarea",
  async open(wanted) {
    const news = "Opened the draft.";
    if (works.isFor(wanted.work, naming)) return replaceWith(wanted, news);
    const { model, model_hash, target } = wanted.work;
    const reply = await ask(`model-of-draft?${new URLSearchParams(works.withoutBlanks({ model, model_hash, target }))}`);
    openAt((await reply.json()).page, wanted, news);
  },
  bringBack({ field, text }) {
    const present = works.textsOf(draft.work).filter((one) => one.field === field);
    show(changed(works.withText(draft.work, field, text), present));
    byId("drafts").close();
    boxOf(field).focus();
  },
  deleted(id) {
    say("");
    if (id === draft.id) show(blank());
    else pointTo(draft);
  },
});

// Coming and going

// A click that opens another tab leaves this one as it is.
byId("models")?.addEventListener("click", (event) => {
  mayLeave = event.target.matches("a") && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
});
addEventListener("beforeunload", (event) => {
  const hasOnlyCopy = drafts.unstoredDrafts().some((one) => one.unsaved);
  const hasUnsavedText = draft.unsaved && works.textsOf(draft.work).length > 0;
  const isTypingChance = [...questions].some(([node, question]) => answerOf(question) !== answersShown.get(node));
  if (!isReloading && (hasOnlyCopy || isTypingChance || (hasUnsavedText && !mayLeave))) event.preventDefault();
  mayLeave = isReloading = false;
});
// The browser may bring the page back as it was, with an older state of its draft.
addEventListener("pageshow", ({ persisted }) => {
  mayLeave = false;
  if (!persisted) return;
  byId("drafts").close();
  byId("models")?.removeAttribute("open");
  say("");
  start();
});
addEventListener("storage", showStorage);
start();
// An edited model may have other questions, so the page is fetched again.
follow(works.queryOf(draft.work), () => {
  isReloading = true;
  location.reload();
});
