// Sends each change to the server and puts its reply in place. Every figure comes from there, as text.
//
// A change waits in `pending`, and in the browser's storage, until the server says that the file has it. It carries
// the value that the field had before, so the server can tell if someone else has changed that field since.
import { inWords, showValue, valueOf } from "./fields.js";
import { morphChildren } from "./morph.js";
import { button, byId, download, element, filter, stored } from "./questions.js";

const shelf = `cfmnet-desk:${document.body.dataset.place}:`;
const pending = new Map(stored.all("localStorage", shelf).map((change) => [change.key, change]));
const shown = new WeakMap(); // For each field: the value that it stands for.
const viewInAddress = () => Object.fromEntries(new URLSearchParams(location.search));
const fields = () => [...byId("view").querySelectorAll("[data-field]")];
let view = viewInAddress();
let version = "";
let readable = true;
let trouble = ""; // Why nothing can be saved at present.
let working = ""; // What the server is doing, apart from saving a field.
let line = Promise.resolve();
let waiting = 0;
let pause = null;

// Talking to the server, one request at a time

function inTurn(work) {
  waiting += 1;
  line = line.then(work).catch((error) => (trouble = error.message));
  return (line = line.then(() => ((waiting -= 1), showState())));
}

async function ask(address, options, seconds) {
  const reply = await fetch(address, { ...options, signal: AbortSignal.timeout(1000 * seconds) }).catch(() => {
    throw new Error("The server does not answer. Start it again, and open the address that it prints.");
  });
  if (reply.status === 403) throw new Error("The server was started again. Open the new address that it printed.");
  if (!reply.ok) throw new Error(await reply.text());
  const found = reply.status === 204 ? null : await reply.json();
  trouble = found?.not_now ?? "";
  return found;
}

function post(address, keys, seconds = 120) {
  const body = JSON.stringify({ ...keys, view, version });
  return ask(address, { method: "POST", headers: { "Content-Type": "application/json" }, body }, seconds);
}

async function look(wanted = null) {
  const headers = wanted ? {} : { "X-Version": version };
  const reply = await ask(`view?${new URLSearchParams(wanted ?? view)}`, { headers }, 600);
  if (reply) show(reply);
}

// Changes of fields

function remember(change) {
  pending.set(change.key, change);
  stored.set("localStorage", shelf + change.key, change);
}

function forget(change) {
  pending.delete(change.key);
  // Another tab may have put its own text there since.
  const isOurs = stored.all("localStorage", shelf + change.key).every((one) => one.value === change.value);
  if (isOurs) stored.set("localStorage", shelf + change.key, null);
}

async function flush() {
  for (const key of [...pending.keys()]) {
    const change = pending.get(key);
    if (!change || change.refused || change.theirs !== undefined) continue;
    const reply = await post("field", change);
    const now = pending.get(key) ?? change; // The analyst may have typed on meanwhile.
    if (reply.saved !== undefined && now === change) {
      forget(change);
      for (const field of fields()) if (field.dataset.field === key) shown.set(field, reply.saved);
    } else if (reply.saved !== undefined) remember({ ...now, was: reply.saved });
    else if (reply.conflict !== undefined) remember({ ...now, theirs: reply.conflict });
    else if (reply.refused && now === change) remember({ ...change, refused: reply.refused });
    show(reply);
    if (reply.not_now) return false;
  }
  return true;
}

function onInput({ target }) {
  const field = target.closest("[data-field]");
  if (!field) return;
  const { field: key, was, label } = field.dataset;
  const typed = target.matches("textarea, input[type=text]");
  const earlier = pending.get(key) ?? { was };
  const change = { key, path: JSON.parse(key), label, typed, was: earlier.was, theirs: earlier.theirs, value: valueOf(field) };
  remember({ ...change, isProse: target.matches("textarea") });
  shown.set(field, change.value);
  clearTimeout(pause);
  pause = setTimeout(() => ((pause = null), inTurn(flush)), typed ? 400 : 0);
  showState();
}

// What the page shows

function show(reply) {
  const focused = document.activeElement;
  ({ version, view, readable } = reply);
  const query = new URLSearchParams(view).toString();
  if (location.search.slice(1) !== query) history.replaceState(null, "", query ? `?${query}` : location.pathname);
  morphChildren(byId("view"), element("template", { innerHTML: reply.html }).content);
  byId("home").textContent = reply.title;
  document.title = [view.combination ?? view.event ?? view.task, reply.title, "cfmnet"].filter(Boolean).join(" · ");
  for (const word of ["undo", "redo"]) {
    Object.assign(byId(word), { disabled: !reply[word], title: reply[word] && `${byId(word).textContent} ${reply[word]}` });
  }
  if (byId("find")?.value) filter(byId("find").value);
  if (focused !== document.body && !focused.isConnected) (byId(focused.id) ?? byId("view").querySelector("h1"))?.focus({ preventScroll: true });
  showFields();
}

function showFields() {
  for (const field of fields()) {
    const change = pending.get(field.dataset.field);
    const value = change?.value ?? field.dataset.was;
    if (shown.get(field) !== value) showValue(field, value);
    shown.set(field, value);
  }
}

function showState() {
  const changes = [...pending.values()];
  const stuck = changes.filter((change) => change.refused || change.theirs !== undefined);
  const moving = changes.filter((change) => !stuck.includes(change));
  let [text, className] = [`Saved in ${document.body.dataset.file}`, ""];
  if (changes.length && (trouble || stuck.length)) [text, className] = ["Not saved", "problem"];
  else if (changes.length || working) [text, className] = [working || "Saving…", "waiting"];
  else if (trouble || !readable) [text, className] = [trouble ? "All is saved, but the server is away" : "The file cannot be read", "problem"];
  if (byId("status").textContent !== text) Object.assign(byId("status"), { textContent: text, className });
  document.body.classList.toggle("stale", moving.some((change) => !change.isProse));
  document.body.toggleAttribute("aria-busy", Boolean(moving.length || working));
  for (const field of fields()) {
    if (stuck.some((change) => change.key === field.dataset.field)) field.setAttribute("aria-invalid", "true");
    else field.removeAttribute("aria-invalid");
  }
  showUnsaved(trouble ? changes : stuck);
}

function showUnsaved(changes) {
  const content = JSON.stringify([trouble, changes]);
  if (shown.get(byId("unsaved")) === content) return;
  shown.set(byId("unsaved"), content);
  const quoted = (change, value) => element("q", {}, inWords(change.path, value));
  const settle = (work) => () => (work(), showFields(), inTurn(flush), showState());
  const entry = (change) => {
    const drop = settle(() => forget(change));
    const start = [element("b", {}, `Not saved: ${change.label}`), " ", quoted(change, change.value), " "];
    if (change.theirs === undefined) return element("p", {}, ...start, change.refused ?? "", " ", button("Discard", drop));
    const mine = settle(() => remember({ ...change, was: change.theirs, theirs: undefined }));
    const theirs = ["Another tab or an editor has made it ", quoted(change, change.theirs), ". "];
    return element("p", {}, ...start, ...theirs, button("Keep mine", mine), " ", button("Keep theirs", drop));
  };
  const kept = changes.length ? " What you type is kept in this browser, and saved as soon as it can be." : "";
  byId("unsaved").replaceChildren(...(trouble ? [element("p", {}, trouble + kept)] : []), ...changes.map(entry));
  byId("unsaved").hidden = !trouble && !changes.length;
}

function say(...lines) {
  const close = button("Close", () => say());
  byId("message").replaceChildren(...lines.map((text, i) => element("p", {}, text, " ", i ? "" : close)));
  byId("message").hidden = !lines.length;
}

// Buttons and links

function arrive(before) {
  if (JSON.stringify(before) === JSON.stringify(view)) return;
  const isOtherTask = before.event && before.event === view.event && byId("task-title");
  if (!isOtherTask) scrollTo(0, 0);
  (isOtherTask || byId("view").querySelector("h1"))?.focus();
}

function go(wanted, isNew = true) {
  const before = view;
  say();
  return busy("Working…", async () => {
    if (isNew) history.pushState(null, "", location.href);
    await look(wanted);
    arrive(before);
  });
}

// The fields are saved first, so that the work sees them.
function busy(what, work) {
  return inTurn(async () => {
    working = what;
    showState();
    try {
      await flush();
      await work();
    } finally {
      working = "";
    }
  });
}

function inDialog({ text, verb, details, proposal }) {
  const dialog = byId("dialog");
  byId("asked").textContent = text;
  byId("agree").textContent = verb;
  byId("consequences").replaceChildren(...details.map((words) => element("li", {}, words)));
  Object.assign(byId("reply"), { hidden: proposal === null, required: proposal !== null, value: proposal ?? "" });
  dialog.returnValue = "";
  dialog.showModal();
  if (proposal === null) byId("cancel").focus();
  else byId("reply").select();
  const answer = () => (dialog.returnValue ? byId("reply").value : null);
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(answer()), { once: true }));
}

function act(action, keys, form = null) {
  return busy("Saving…", async () => {
    const [before, answers] = [view, []];
    let reply = await post("action", { action, arguments: keys, answers });
    while (reply.question) {
      working = "";
      showState();
      const answer = await inDialog(reply.question);
      if (answer === null) return form?.reset();
      answers.push(answer);
      reply = await post("action", { action, arguments: keys, answers });
    }
    const refusal = reply.refused ?? reply.not_now;
    say(...(refusal ? [`Not done. ${refusal}`] : []));
    if (!refusal) form?.reset();
    if (JSON.stringify(reply.view) !== JSON.stringify(view)) history.pushState(null, "", location.href);
    show(reply);
    arrive(before);
  });
}

function fetchFile(what) {
  byId("exports").open = false;
  return busy("Working…", async () => {
    if (pending.size) return say("Settle what is not saved first, so that the file has all that you see.");
    const reply = await post("download", { what }, 3600);
    show(reply);
    if (!reply.file) return say(`There is no file yet. ${reply.refused ?? reply.not_now}`);
    download(new Blob([Uint8Array.from(atob(reply.file.content), (sign) => sign.charCodeAt(0))]), reply.file.name);
    say(`${reply.file.name} is in your downloads.`, ...reply.said);
  });
}

function loadCutSets(form) {
  const { file, ...options } = Object.fromEntries(new FormData(form));
  if (file.size > 64e6) return say("The desk takes 64 MB at most. Gzip the file, or use cfmnet study --cut-sets.");
  return busy("Working…", async () => {
    const reply = await ask(`cut-sets?${new URLSearchParams({ name: file.name, ...options })}`, { method: "POST", body: file }, 3600);
    say(...(reply.refused ? [`Not loaded. ${reply.refused}`] : []));
    show(reply);
  });
}

document.addEventListener("input", onInput);
document.addEventListener("click", (event) => {
  const target = event.target.closest("a[data-view], button[data-action], button[data-download]");
  if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (target.matches("a")) go(Object.fromEntries(new URL(target.href).searchParams));
  else if (target.dataset.download) fetchFile(target.dataset.download);
  else act(target.dataset.action, JSON.parse(target.dataset.arguments ?? "{}"));
});
byId("view").addEventListener("submit", (event) => {
  const form = event.target;
  event.preventDefault();
  if (form.id === "load-cut-sets") return loadCutSets(form);
  const keys = JSON.parse(form.dataset.arguments ?? "{}");
  for (const [name, value] of new FormData(form)) keys[name] = Array.isArray(keys[name]) ? [...keys[name], value] : value;
  act(form.dataset.action, keys, form);
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") byId("exports").open = false;
  const isInText = event.target.matches("textarea, input:not([type=radio]), dialog *");
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z" || isInText) return;
  event.preventDefault();
  act(event.shiftKey ? "redo" : "undo", {});
});
addEventListener("popstate", () => go(viewInAddress(), false));
addEventListener("beforeunload", (event) => pending.size && event.preventDefault());
addEventListener("pageshow", ({ persisted }) => persisted && inTurn(() => look(view)));
new ResizeObserver(() => byId("view").style.setProperty("--top", `${byId("top").offsetHeight}px`)).observe(byId("top"));
setInterval(() => !waiting && !pause && inTurn(async () => (await flush()) && look()), 1000);
busy("Working…", () => look(view));
