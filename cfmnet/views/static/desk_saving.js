// When a change is saved. Prose: as it is typed. A choice: at once. A figure or a name: when its box is left or Enter is
// pressed, and only if it is whole. One that was carried over from another page waits for a key in its box.
import { postAndAnswer } from "./desk_dialog.js";
import { clearRefusal, refuse, say } from "./desk_notes.js";
import { inTurn, newId, post, state, stateChanged, tab } from "./desk_requests.js";
import { fieldOf, screen, show, showFields, standsFor } from "./desk_screen.js";
import { changeOf, changes, forget, giveUp, isInControl, latest, moved, remember, slotOf, typeOver } from "./desk_unsent.js";
import { TYPED, boxToGoOnIn, captionOf, changeBoxes, inWords, lackingBox, positionOf, putCaretAtEnd, shows, typedBoxes, valueOf } from "./fields.js";

const PAUSE = 400;
const left = new Map(); // The fields in which a control was left, each with that control.
let pause = null;
let isPressed = false;

export const isTyping = () => pause !== null;

export function saveSoon(delay = 0) {
  clearTimeout(pause);
  pause = setTimeout(() => ((pause = null), inTurn(flush)), delay);
  stateChanged();
}

export function discard(change) {
  if (latest(change)) giveUp(latest(change));
  showFields();
  saveSoon();
}

// Entering

function onInput({ target, isComposing }) {
  const field = target.closest("[data-field]");
  if (!field) return;
  left.delete(field); // A key may come before the box that was left is dealt with, and is no whole figure.
  const [isTyped, isProse] = [target.matches(TYPED), field.matches("textarea")];
  if (!isTyped && field.matches(".boxes")) changeBoxes(field);
  const [earlier, isName] = [changeOf(field), isTyped && !isProse && target === field];
  const fullest = (isProse || isName) && (earlier && !isComposing ? typeOver(earlier, field.value) : field.value);
  const isCarried = earlier?.isCarried && !isTyped && typedBoxes(field).length > 0; // A list says nothing of the figure beside it.
  const box = isTyped ? positionOf(field, target) : earlier?.box;
  const change = noted(field, { isTyped, isProse, isName, fullest, isCarried, box });
  // What is carried into other boxes has another meaning there, so the analyst must see it first.
  const isOtherForm = target.matches("select:has([data-shows])") && typedBoxes(field).length > 0;
  say();
  clearRefusal();
  if (isProse) remember({ ...change, stage: change.stage === "conflict" ? "conflict" : "ready" });
  else if (shows(field, field.dataset.was) && !change.sent) forget(change), standsFor.set(field, field.dataset.was);
  else if (isOtherForm) remember({ ...change, stage: "draft", refusal: "", hint: "Press Enter when the boxes are right." });
  else if (isTyped) remember({ ...change, stage: "draft" });
  else commit(field, change);
  if (isProse || isName) saveSoon(PAUSE);
  stateChanged();
}

function noted(field, facts) {
  const { field: key, was, label } = field.dataset;
  const value = valueOf(field);
  const earlier = changeOf(field) ?? { slot: slotOf(key), key, path: JSON.parse(key), label, was, version: state.version };
  const base = earlier.stage === "handed on" ? { was: earlier.value.trim() } : {};
  standsFor.set(field, value);
  return { ...earlier, ...base, ...facts, id: newId(), value, words: inWords(field, value), view: state.view, time: Date.now() };
}

// While the analyst is still within a group of boxes, it is only tried: nothing is said of a refusal.
function commit(field, change, isTrial = false) {
  const lacking = lackingBox(field);
  const isDoubtDropped = field.matches(".answering") && change.isTyped && !change.value && !change.was.includes(":");
  if (isDoubtDropped) return discard(change);
  if (isTrial && !change.words) return; // The boxes may have been emptied for other figures.
  const hint = lacking ? `Fill in “${captionOf(lacking)}” too.` : change.isCarried && "Finish it, or press Enter in its box.";
  if (!hint) remember({ ...change, stage: "ready", isTrial });
  else if (!isTrial || change.isCarried) remember({ ...change, stage: "draft", refusal: "", hint });
  saveSoon();
}

// A click counts first: it may be on Discard, and nothing may move under the pointer.
function commitWhatWasLeft() {
  if (isPressed) return;
  for (const [field, control] of left) {
    const isWithin = field.contains(document.activeElement);
    const isLeft = !isWithin || (field.matches(".boxes") && control.matches(TYPED));
    const change = field.isConnected && changeOf(field);
    if (isLeft && (change?.stage === "draft" || change?.isTrial)) commit(field, change, isWithin);
  }
  left.clear();
}

function onFocusOut({ target }) {
  const field = target.closest("[data-field]");
  const isWindowLeft = document.activeElement === target;
  if (!field || isWindowLeft || screen.isChanging) return;
  left.set(field, target);
  setTimeout(commitWhatWasLeft);
}

function onKey(event) {
  const field = event.target.closest("[data-field]:not(textarea)");
  const change = field && !event.isComposing && changeOf(field);
  if (!change || event.target.matches("button")) return;
  if (event.key === "Escape" && (change.stage !== "ready" || state.trouble)) discard(change);
  if (event.key !== "Enter" || change.stage === "conflict") return;
  event.preventDefault();
  const lacking = lackingBox(field);
  const unconfirmed = change.isCarried && !event.target.matches(TYPED) && boxToGoOnIn(field, change.box);
  if (lacking && lacking !== event.target) lacking.focus();
  else if (unconfirmed) unconfirmed.focus(), putCaretAtEnd(unconfirmed);
  else commit(field, { ...change, isCarried: false });
}

function release() {
  if (isPressed) setTimeout(commitWhatWasLeft);
  isPressed = false;
}

// Sending

// Whether all that is ready could be sent.
export async function flush() {
  commitWhatWasLeft();
  for (let change; (change = changes().find(({ stage }) => stage === "ready" || stage === "given up")); ) {
    await (change.stage === "ready" ? save(change) : keep(change));
    if (state.trouble) return false;
    if (isTyping() && latest(change)?.stage === "ready") break;
  }
  return true;
}

async function keep(change) {
  const { path, value } = change;
  const reply = await post("keep", { texts: [{ path, value }] });
  if (reply.kept) forget(change);
  else if (reply.not_now) return show(reply);
  else remember({ ...change, stage: "refused", refusal: "The history cannot keep this text. Copy it, if you need it.", isLastCopy: true });
  show(reply);
}

async function save(ready) {
  // If a reply was lost, the file may have any value that was sent.
  const change = remember({ ...ready, sent: [...new Set([...(ready.sent ?? []), ready.value.trim()])].slice(-20) });
  const { id, path, value, was, version, isProse, author = tab } = change;
  const reply = await postAndAnswer("field", { id, path, value, was, version, typed: isProse, tab: author });
  const now = moved(latest(change), reply?.path, reply?.version); // The analyst may have typed on meanwhile, or have discarded it.
  const isLatest = now?.value === value && now.stage === "ready";
  if (!reply) return isLatest && discard(change);
  if (reply.saved !== undefined) afterSaving(change, now, reply);
  else if (now && change.sent.includes(reply.conflict) && reply.conflict !== was) remember({ ...now, was: reply.conflict });
  else if (now && reply.conflict !== undefined) remember({ ...now, stage: "conflict", theirs: reply.conflict, isTrial: false });
  else if (isLatest && reply.refused) afterRefusal(now, reply.refused);
  show(reply);
}

function afterSaving(change, now, { saved, version }) {
  if (!now) return;
  if (now.value !== change.value) return remember({ ...now, was: saved, version, sent: undefined, refusal: "", hint: "" });
  forget(now);
  const field = isInControl(now) && fieldOf(now.key);
  if (field && now.isProse) standsFor.set(field, saved);
  if (!isInControl(now)) say(`Saved what another tab could not send: ${now.label}.`);
}

function afterRefusal(change, refusal) {
  const field = isInControl(change) && fieldOf(change.key);
  if (change.isTrial) return remember({ ...change, stage: "draft", sent: undefined });
  if (field && !change.isTyped && !field.matches(".boxes")) return forget(change), refuse(field, `Not saved. ${refusal}`);
  remember({ ...change, stage: "refused", refusal, sent: undefined });
}

document.addEventListener("input", onInput);
document.addEventListener("focusout", onFocusOut);
document.addEventListener("keydown", onKey);
document.addEventListener("mousedown", () => (isPressed = true), true);
// A list that opens, or a menu, swallows the end of a click.
for (const type of ["mouseup", "keydown", "input", "dragend"]) document.addEventListener(type, release, true);
document.addEventListener("mousemove", ({ buttons }) => buttons || release());
// A choice among empty boxes is not worth keeping once its page is left.
document.addEventListener("shown", () => {
  for (const change of changes()) if (change.stage === "draft" && !change.words && !fieldOf(change.key)) forget(change);
});
addEventListener("beforeunload", (event) => changes().length && event.preventDefault());
