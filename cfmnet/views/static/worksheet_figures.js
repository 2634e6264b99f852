// Sends the answers to the server and puts its reply in place. Every figure comes from there, as text.
import { byId, element, radios } from "./questions.js";

export const naming = JSON.parse(document.body.dataset.naming);
export const questions = new Map([...document.querySelectorAll(".question")].map((one) => [one.dataset.node, one]));
const GONE = "The server does not answer. Check that cfmnet serve still runs.";
let query = "";
let latest = null;
let failed = "broken" in document.body.dataset;
let refusals = new Map();
let isPointerDown = false;
let onModelChange = null;

export async function ask(address, options = {}, seconds = 15) {
  const reply = await fetch(address, { ...options, signal: AbortSignal.timeout(1000 * seconds) }).catch(() => {
    throw Object.assign(new Error(GONE), { isGone: true });
  });
  if (!reply.ok) throw Object.assign(new Error(await reply.text()), { status: reply.status });
  return reply;
}

function withoutFigures(text, className) {
  byId("headline").replaceChildren(element("p", { className }, text));
  byId("details").classList.add("stale");
}

// A refusal takes room, so it waits for the end of a click, and while the next box of its question is being filled.
function showRefusals() {
  if (isPointerDown) return;
  for (const [node, question] of questions) {
    const shown = question.querySelector(":scope > .refusal");
    const text = refusals.get(node);
    if (text === shown?.textContent || (text && !shown && "filling" in question.dataset)) continue;
    shown?.remove();
    const refusal = element("p", { className: "refusal", id: `refusal-${encodeURIComponent(node)}`, role: "alert" }, text);
    if (text) question.querySelector(".answering").after(refusal);
    for (const box of question.querySelectorAll(".chances input")) {
      box.setAttribute("aria-invalid", Boolean(text));
      box.setAttribute("aria-describedby", text ? refusal.id : "");
    }
  }
}

function show(live) {
  const showsAllCauses = byId("more-causes")?.open;
  byId("headline").innerHTML = live.headline;
  byId("details").innerHTML = live.details;
  byId("details").classList.remove("stale");
  byId("more-causes")?.toggleAttribute("open", Boolean(showsAllCauses));
  byId("report").disabled = !live.ready;
  const impossible = new Map(Object.entries(live.impossible));
  for (const [node, question] of questions) {
    const reasons = new Map(Object.entries(impossible.get(node) ?? {}));
    const words = [...reasons.values()].join(" ");
    Object.assign(question.querySelector(".why-not") ?? {}, { textContent: words, title: words });
    for (const radio of radios(question)) radio.parentElement.classList.toggle("impossible", reasons.has(radio.value));
  }
  refusals = new Map(Object.entries(live.refusals));
  showRefusals();
}

function fail(error) {
  failed = true;
  withoutFigures(error.isGone ? `${error.message} You can go on, and Save works.` : error.message, "problem");
  byId("report").disabled = true;
}

function modelChanged() {
  withoutFigures("The model has changed, and is read again.", "caption");
  onModelChange();
}

export async function refresh(answers) {
  query = answers;
  document.body.setAttribute("aria-busy", "true");
  const mine = (latest = ask(`live?${query}`).then((reply) => reply.json()));
  // A figure for earlier answers must not stay on the screen.
  const slow = setTimeout(() => latest && withoutFigures("Waiting for the server…", "caption"), 300);
  try {
    const live = await mine;
    if (mine === latest && live.hash !== naming.model_hash) modelChanged();
    else if (mine === latest) show(live);
    if (mine === latest) failed = false;
  } catch (error) {
    if (mine === latest) fail(error);
  }
  clearTimeout(slow);
  if (mine !== latest) return;
  latest = null;
  document.body.removeAttribute("aria-busy");
}

async function watch() {
  if (!document.hidden && !latest) {
    try {
      if ((await (await ask("hash")).json()).hash !== naming.model_hash) modelChanged();
      else if (failed) await refresh(query);
    } catch (error) {
      if (!error.isGone) fail(error);
    }
  }
  setTimeout(watch, 2000);
}

// Follows the model's file from now on. `answers` are those that the page shows.
export function follow(answers, onChange) {
  [query, onModelChange] = [answers, onChange];
  setTimeout(watch, 2000);
}

addEventListener("pointerdown", () => (isPointerDown = true), true);
for (const type of ["pointerup", "pointercancel", "keydown"]) {
  addEventListener(type, () => {
    isPointerDown = false;
    setTimeout(showRefusals);
  });
}
