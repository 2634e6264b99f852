// Sends the answers to the server and puts its reply in place. Every figure comes from there, as text.
//
// The work is one object, with the keys of an assessment's file, so its answers and texts never part. It is kept with the
// history's entry, for the tab, and in the browser for as long as it has text that is not saved.
import { answerOf, button, byId, download, element, filter, fits, radios, showAnswer, stored } from "./questions.js";

const form = byId("sheet");
const questions = new Map([...form.querySelectorAll(".question")].map((one) => [one.dataset.node, one]));
const naming = JSON.parse(document.body.dataset.naming);
const earlierHashes = JSON.parse(document.body.dataset.earlierHashes); // Of this model, before it was reworded.
const shelf = `cfmnet-worksheet:${location.pathname}:${naming.model}:${naming.target ?? ""}:`;
const GONE = "The server does not answer. Check that cfmnet serve still runs; your work stays in this page.";
let draft = null; // {id, work, unsaved, time}
let latest = null;
let failed = false;
let leaving = false;

const justifications = (work) =>
  [work.answers, work.left_over ?? {}].flatMap(Object.values).filter((entry) => entry.justification);
const hasText = (work) => Boolean(work.assessment || work.analyst || justifications(work).length);
const atRisk = () => draft.unsaved && hasText(draft.work);
const fresh = (work, unsaved) => ({ id: `${Date.now()}-${Math.random()}`, work, unsaved });

function queryOf(work) {
  const answers = Object.entries(work.answers).map(([node, entry]) => [node, entry.state]);
  return new URLSearchParams(answers.filter(([, state]) => state)).toString();
}

function say(text) {
  byId("message").textContent = text;
  byId("message").hidden = !text;
}

async function ask(address, options = {}, seconds = 15) {
  const reply = await fetch(address, { ...options, signal: AbortSignal.timeout(1000 * seconds) }).catch(() => {
    throw Object.assign(new Error(GONE), { isGone: true });
  });
  if (!reply.ok) throw new Error(await reply.text());
  return reply;
}

// The figures

function withoutFigures(text, className) {
  byId("headline").replaceChildren(element("p", { className }, text));
  byId("details").classList.add("stale");
}

function show(live) {
  byId("headline").innerHTML = live.headline;
  byId("details").innerHTML = live.details;
  byId("details").classList.remove("stale");
  byId("report").disabled = !live.ready;
  const impossible = new Map(Object.entries(live.impossible));
  for (const [node, question] of questions) {
    const reasons = new Map(Object.entries(impossible.get(node) ?? {}));
    const words = [...reasons.values()].join(" ");
    Object.assign(question.querySelector(".why-not") ?? {}, { textContent: words, title: words });
    for (const radio of radios(question)) radio.parentElement.classList.toggle("impossible", reasons.has(radio.value));
  }
}

function fail(error) {
  failed = true;
  withoutFigures(error.message, "problem");
  byId("report").disabled = true;
}

// An edited model may have other questions, so the page is fetched again. The work comes back from the history.
function reload() {
  leaving = true;
  withoutFigures("The model has changed, and is read again.", "caption");
  location.reload();
}

async function refresh() {
  document.body.setAttribute("aria-busy", "true");
  const mine = (latest = ask(`live?${queryOf(draft.work)}`).then((reply) => reply.json()));
  // A figure for earlier answers must not stay on the screen.
  const slow = setTimeout(() => latest && withoutFigures("Waiting for the server…", "caption"), 300);
  try {
    const live = await mine;
    if (mine === latest && live.hash !== naming.model_hash) reload();
    else if (mine === latest) show(live);
    failed = false;
  } catch (error) {
    if (mine === latest) fail(error);
  }
  clearTimeout(slow);
  if (mine !== latest) return;
  latest = null;
  document.body.removeAttribute("aria-busy");
}

async function watch() {
  if (!document.hidden && !latest && !leaving) {
    try {
      if ((await (await ask("hash")).json()).hash !== naming.model_hash) reload();
      else if (failed) await refresh();
    } catch (error) {
      if (!error.isGone) fail(error);
    }
  }
  setTimeout(watch, 2000);
}

// The work

function readForm() {
  const entries = [...questions].map(([node, question]) => {
    const given = [["state", answerOf(question)], ["justification", question.querySelector("textarea").value.trim()]];
    return [node, Object.fromEntries(given.filter(([, text]) => text))];
  });
  const answers = Object.fromEntries(entries.filter(([, entry]) => Object.keys(entry).length));
  const [assessment, analyst] = ["title", "analyst"].map((name) => form.elements[name].value.trim());
  draft.work = { ...draft.work, assessment, analyst, answers };
}

function keep() {
  draft.time = Date.now();
  const query = queryOf(draft.work);
  try {
    history.replaceState(draft, "", query ? `?${query}` : location.pathname);
  } catch {} // Safari allows only so many in a minute, and the tab's copy below is as new.
  stored.set("sessionStorage", shelf, draft);
  stored.set("localStorage", shelf + draft.id, atRisk() && draft);
  byId("kept").textContent = atRisk() ? "Not saved" : "";
  // WebKit resets the form on Back, so a reset must change nothing.
  for (const field of form.querySelectorAll("input, textarea")) {
    if (field.type === "radio") field.defaultChecked = field.checked;
    else field.defaultValue = field.value;
  }
}

function showLeftOver() {
  const entries = Object.entries(draft.work.left_over);
  const item = ([node, { state, justification }]) => {
    const remove = button("Remove", () => {
      if (justification && !confirm(`Remove the text for ${node}?`)) return;
      delete draft.work.left_over[node];
      open({ ...draft, unsaved: true });
    });
    return element("li", {}, remove, element("b", {}, `${node}: ${state || "unknown"}`), `\n${justification ?? ""}`);
  };
  byId("left-over").querySelector("ul").replaceChildren(...entries.map(item));
  byId("left-over").hidden = !entries.length;
}

function showOtherDrafts() {
  const offer = (other) => {
    const what = `${other.work.assessment || "no title"}; justifications: ${justifications(other.work).length}`;
    const discard = () => {
      if (!confirm("Discard that work for good?")) return;
      stored.set("localStorage", shelf + other.id, null);
      showOtherDrafts();
    };
    const words = `Other work on this model was not saved (${what}; ${new Date(other.time).toLocaleString()}). `;
    return element("p", { className: "banner" }, words, button("Open it", () => open(takeOver(other))), " ", button("Discard it", discard));
  };
  byId("drafts").replaceChildren(...stored.all("localStorage", shelf).filter((one) => one.id !== draft.id).map(offer));
}

// Another tab may still have this work open, and then keeps its own copy under the old name.
function takeOver(other) {
  stored.set("localStorage", shelf + other.id, null);
  return fresh(other.work, other.unsaved);
}

function open(wanted, isShown = false) {
  draft = structuredClone(wanted);
  const { work } = draft;
  const answers = new Map(Object.entries(work.answers));
  work.left_over ??= {};
  for (const [node, entry] of answers) {
    if (questions.has(node) && fits(questions.get(node), entry.state ?? "")) continue;
    work.left_over[node in work.left_over ? `${node} (${Date.now()})` : node] = entry;
    answers.delete(node);
  }
  for (const [node, question] of questions) {
    showAnswer(question, answers.get(node)?.state ?? "");
    question.querySelector("textarea").value = answers.get(node)?.justification ?? "";
  }
  form.elements.title.value = work.assessment ?? "";
  form.elements.analyst.value = work.analyst ?? "";
  if (!answers.size && !Object.keys(work.left_over).length) work.model_hash = naming.model_hash;
  if (earlierHashes.includes(work.model_hash)) work.model_hash = naming.model_hash;
  byId("changed").hidden = work.model_hash === naming.model_hash;
  readForm();
  showLeftOver();
  showOtherDrafts();
  keep();
  return isShown ? null : refresh();
}

// A bookmark gets the texts that were written for exactly its answers, and no others.
function start() {
  const given = [...questions].filter(([, question]) => question.dataset.answer);
  const answers = Object.fromEntries(given.map(([node, question]) => [node, { state: question.dataset.answer }]));
  const asked = { format: 1, ...naming, answers };
  const sorted = (query) => [...new URLSearchParams(query)].sort().join();
  const matches = (one) => !location.search || [location.search, queryOf(asked)].map(sorted).includes(sorted(queryOf(one.work)));
  const [inTab] = stored.all("sessionStorage", shelf);
  const unsaved = stored.all("localStorage", shelf).sort((one, other) => other.time - one.time).find(matches);
  const here = history.state?.work && matches(history.state) ? history.state : null;
  if (here) return open(inTab?.id === here.id && inTab.time > here.time && matches(inTab) ? inTab : here);
  if (inTab && matches(inTab)) return open(inTab);
  if (unsaved) say("This is your work from before, which is not saved yet.");
  open(unsaved ? takeOver(unsaved) : fresh(asked, false), !unsaved);
}

function replaceWith(work) {
  stored.set("localStorage", shelf + draft.id, null);
  return open(fresh(work, false));
}

async function fetchFile(what, ending) {
  const body = JSON.stringify(draft.work);
  const reply = await ask(what, { method: "POST", headers: { "Content-Type": "application/json" }, body }, 60);
  download(await reply.blob(), `${document.body.dataset.key}-${ending}`);
  say("");
  return body;
}

form.addEventListener("input", ({ target }) => {
  if (target.id === "find") return;
  readForm();
  draft.unsaved = true;
  keep();
  if (target.type !== "textarea") refresh();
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
byId("confirm").addEventListener("click", () => open({ ...draft, unsaved: true, work: { ...draft.work, ...naming } }));
byId("save").addEventListener("click", async () => {
  try {
    draft.unsaved = (await fetchFile("save", "assessment.yaml")) !== JSON.stringify(draft.work);
    keep();
  } catch (error) {
    say(`Not saved. ${error.message}`);
  }
});
byId("report").addEventListener("click", () => fetchFile("report", "report.html").catch((error) => say(error.message)));
byId("clear").addEventListener("click", () => {
  if (hasText(draft.work) && !confirm("Clear all answers and justifications?")) return;
  say("");
  replaceWith({ format: 1, ...naming, answers: {} });
});
byId("load").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", async ({ target }) => {
  const [file] = target.files;
  if (!file) return;
  try {
    const work = await (await ask(`load?name=${encodeURIComponent(file.name)}`, { method: "POST", body: file })).json();
    if (!atRisk() || confirm(`Your texts here are not saved. Replace them with ${file.name}?`)) {
      await replaceWith(work);
      say(`Loaded ${file.name}.`);
    }
  } catch (error) {
    say(error.message);
  }
  target.value = "";
});
byId("models")?.addEventListener("click", ({ target }) => (leaving = target.matches("a")));
addEventListener("beforeunload", (event) => atRisk() && !leaving && event.preventDefault());
addEventListener("pageshow", ({ persisted }) => {
  leaving = false;
  if (persisted) open(draft);
});
start();
setTimeout(watch, 2000);
