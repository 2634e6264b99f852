// Puts a reply in place. Each control then shows what the file holds, or else what is still to be saved.
import { state, stateChanged } from "./desk_requests.js";
import { changeOf, followRenames, followed, keyOf } from "./desk_unsent.js";
import { showValue } from "./fields.js";
import { morphChildren } from "./morph.js";
import { byId, element, filter } from "./questions.js";

// For each field, the value that it stands for. Prose stands for the file's text, which has no spaces at its ends.
export const standsFor = new WeakMap();
export const fields = () => [...byId("view").querySelectorAll("[data-field]")];
export const fieldOf = (key) => fields().find((field) => field.dataset.field === key);
export const screen = { isChanging: false };
const parsed = (html) => element("template", { innerHTML: html }).content;

export function show(reply) {
  if (reply?.html === undefined) return;
  const refocus = focusKeeper(reply.renames);
  followRenames(reply);
  const { focus, ...view } = reply.view;
  Object.assign(state, { view, version: reply.version, readable: reply.readable, more: Boolean(reply.more) });
  byThePage(() => morphChildren(byId("view"), parsed(reply.html)));
  showHeader(reply);
  if (byId("find")?.value) filter(byId("find").value);
  showFields();
  refocus();
  document.dispatchEvent(new CustomEvent("shown", { detail: reply }));
  stateChanged();
}

// A box that loses the focus in here was not left by the analyst.
export function byThePage(work) {
  screen.isChanging = true;
  try {
    work();
  } finally {
    screen.isChanging = false;
  }
}

// If the focused control is made anew, as when its row moves or its task is renamed, the typing goes on in the new one.
function focusKeeper(renames) {
  const focused = document.activeElement;
  const { selectionStart, selectionEnd, value } = focused;
  const field = focused.closest("[data-field]");
  const controls = (within) => [within, ...within.querySelectorAll("input, select, button")];
  const position = field && controls(field).indexOf(focused);
  const key = field && keyOf(followed(JSON.parse(field.dataset.field), state.version, renames));
  return () => {
    if (focused.isConnected) return;
    const successor = field && fieldOf(key);
    const control = successor ? controls(successor)[position] : byId(focused.id);
    for (let box = successor; (box = box?.closest("details")); box = box.parentElement) box.open = true;
    (control ?? heading())?.focus({ preventScroll: true });
    if (control?.matches("textarea") && control.value.trim() === value?.trim()) control.value = value; // With its last space.
    if (successor && selectionStart != null) control?.setSelectionRange?.(selectionStart, selectionEnd);
  };
}

export const heading = () => byId("view").querySelector("h1");

function showHeader(reply) {
  const { view } = state;
  byId("home").textContent = reply.title;
  const subject = view.combination ?? view.event ?? view.task ?? (view.page && heading()?.textContent);
  document.title = [subject, reply.title, "cfmnet"].filter(Boolean).join(" · ");
  for (const word of ["undo", "redo"]) {
    Object.assign(byId(word), { disabled: !reply[word], title: reply[word] ? `${byId(word).textContent} ${reply[word]}` : "" });
  }
  morphChildren(byId("total"), parsed(reply.total ?? ""));
  morphChildren(byId("notice"), parsed(reply.notice ?? ""));
  byId("notice").hidden = !reply.notice;
}

export function showFields() {
  for (const field of fields()) {
    const change = changeOf(field);
    const value = change?.value ?? field.dataset.was;
    const hasLists = !change && field.matches("select, .boxes"); // Their options may have changed.
    if (hasLists || standsFor.get(field) !== value) showValue(field, value);
    standsFor.set(field, value);
  }
  for (const list of byId("view").querySelectorAll("select[data-action]:not([data-acting])")) list.value = list.dataset.was;
}
