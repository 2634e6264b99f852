// What the page says of all that is not saved: in the status, and beside each control.
import { clearRefusal, refused, showNotes } from "./desk_notes.js";
import { go } from "./desk_places.js";
import { state } from "./desk_requests.js";
import { discard, saveSoon } from "./desk_saving.js";
import { fieldOf, fields } from "./desk_screen.js";
import { changeOf, changes, isInControl, isText, latest, remember } from "./desk_unsent.js";
import { inWords } from "./fields.js";
import { button, byId, element } from "./questions.js";

const isStuck = ({ stage }) => stage === "refused" || stage === "conflict";
const isMoving = ({ stage }) => stage === "ready" || stage === "given up";
const quoted = (words) => (words ? element("q", {}, words) : "nothing");
const goTo = (change) => go({ ...change.view, focus: change.key });

function status(all, working) {
  if (all.some(isStuck) || (all.length && state.trouble)) return ["Not saved", "problem"];
  if (working || all.some(isMoving)) return [working || "Saving…", "waiting"];
  if (refused.text) return ["Not done", "problem"];
  if (all.length) return ["Not saved yet", "waiting"];
  if (state.trouble) return ["All is saved, but the server is away", "problem"];
  if (!byId("notice").hidden) return ["See the notice", "problem"];
  return state.readable ? [`Saved in ${document.body.dataset.file}`, ""] : ["The file cannot be read", "problem"];
}

function showState() {
  const all = changes();
  const working = state.tasks.find((task) => task.words)?.words;
  const [textContent, className] = status(all, working);
  if (byId("status").textContent !== textContent) Object.assign(byId("status"), { textContent, className });
  document.body.classList.toggle("stale", all.some((change) => change.stage === "ready" && !change.isProse && !change.isTrial));
  document.body.ariaBusy = working || (!state.trouble && (state.more || all.some(isMoving))) ? "true" : null;
  for (const field of fields()) mark(field, changeOf(field));
  showNotes([...general(all), ...all.flatMap(noteOn)]);
  const isAbandoned = (change) => change.stage === "draft" && !fieldOf(change.key).contains(document.activeElement);
  const first = all.find((change) => isInControl(change) && fieldOf(change.key) && (isStuck(change) || isAbandoned(change)));
  Object.assign(byId("show-unsaved"), { hidden: !first, onclick: () => goTo(first) });
}

function mark(field, change) {
  const isUnsaved = change && (change.stage === "draft" || state.trouble);
  field.toggleAttribute("data-unsaved", Boolean(isUnsaved));
  if (change && isStuck(change)) field.setAttribute("aria-invalid", "true");
  else field.removeAttribute("aria-invalid");
}

function general(all) {
  const kept = all.length ? " What you type is kept in this browser, and saved as soon as it can be." : "";
  const trouble = { key: "trouble", words: state.trouble + kept, className: "", parts: () => [state.trouble + kept] };
  const parts = () => [refused.text, " ", button("Close", clearRefusal)];
  const refusal = { key: "refused", words: refused.text, control: refused.control, className: "refusal", parts };
  return [state.trouble && trouble, refused.text && refusal].filter(Boolean);
}

// A note stays while its box is corrected, so that the page does not move under the typing.
function noteOn(change) {
  const field = isInControl(change) ? fieldOf(change.key) : undefined;
  const isConflict = change.stage === "conflict";
  const isOutdated = state.trouble && isMoving(change);
  const reason = isOutdated ? "" : change.refusal || change.hint || "";
  const isQuiet = field ? !isConflict && !reason : isMoving(change) && !state.trouble;
  if (isQuiet) return [];
  const waiting = () => [element("b", {}, `For the history: ${change.label}`), " ", quoted(change.value)];
  if (change.stage === "given up") return [{ key: change.slot, words: "", parts: waiting, className: "" }];
  const parts = () => [
    ...opening(change, field),
    ...(isConflict ? choice(change, field) : [reason, " ", ...fileKeeps(change, field), button("Discard", () => discard(change))]),
    ...(!field && isInControl(change) && !change.isProse ? [" ", button("Go there", () => goTo(change))] : []),
  ];
  const words = JSON.stringify([reason, isConflict && change.theirs, field ? field.dataset.was : change.value]);
  return [{ key: change.slot, control: field, words, parts, className: isConflict || change.refusal ? "refusal" : "refusal mild" }];
}

function opening(change, field) {
  const start = change.stage === "conflict" || change.refusal || state.trouble ? "Not saved" : "Not saved yet";
  if (field) return [element("b", {}, `${start}.`), " "];
  return [element("b", {}, `${start}: ${change.label}`), " ", quoted(change.words ?? change.value), ". "];
}

function fileKeeps(change, field) {
  if (change.isProse) return change.stage === "refused" && isText(change) && !change.isLastCopy ? ["The history keeps your text. "] : [];
  const words = field && inWords(field, field.dataset.was);
  return words ? ["The file keeps ", quoted(words), ". "] : [];
}

function choice(change, field) {
  const control = field ?? fieldOf(change.key);
  const theirs = control ? quoted(inWords(control, change.theirs)) : change.isProse ? quoted(change.theirs) : "something else";
  const keepMine = () => (remember({ ...latest(change), stage: "ready", was: change.theirs, author: undefined }), saveSoon());
  const keepTheirs = () => discard(change);
  const both = change.isProse ? "The history keeps both. " : "";
  return ["Another tab or an editor has made it ", theirs, ". ", both, button("Keep mine", keepMine), " ", button("Keep theirs", keepTheirs)];
}

document.addEventListener("state", showState);
new ResizeObserver(() => document.documentElement.style.setProperty("--top", `${byId("top").offsetHeight}px`)).observe(byId("top"));
