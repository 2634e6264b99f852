// What was entered and is not in the file. Each tab keeps its own in the browser's storage, until the server has it.
//
// A change has the value that its field had before, so the server can tell if someone else has changed that since.
// Its stage is one of:
//   draft      a figure or a name that is still being typed, or is not whole
//   ready      to be sent
//   refused    with the server's `refusal`
//   conflict   the file has `theirs` by now
//   given up   to be handed to the history, and not to the file
//   handed on  this tab has lost its server, and another has taken the change over
// One that `isCarried` has outlasted its page, so to leave its box does not say that it is whole.
import { newId, stateChanged, tab } from "./desk_requests.js";
import { stored } from "./questions.js";

const shelf = `cfmnet-desk:${document.body.dataset.place}:`;
const run = location.pathname.slice(1, 7); // It differs at each start of the server.
const unsent = new Map();
const SLIP = 3; // Signs.

export const changes = () => [...unsent.values()].filter((change) => change.stage !== "handed on");
export const latest = (change) => unsent.get(change.slot);
export const slotOf = (key) => `${shelf}${tab}:${key}`;
// A path as the server writes it in `data-field`.
const escaped = (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`;
export const keyOf = (path) => `[${path.map((word) => JSON.stringify(word).replace(/[^ -~]/g, escaped)).join(", ")}]`;
export const changeOf = (field) => unsent.get(slotOf(field.dataset.field));
// Whether its control shows it. One that was taken over from another tab stands only in the list of what is not saved.
export const isInControl = (change) => change.slot === slotOf(change.key);
export const isText = (change) => Boolean(change.isProse ? change.value.trim() : change.isName && /\p{L}{2}/u.test(change.value));

export function remember(change) {
  const kept = { ...change, tab, run };
  unsent.set(kept.slot, kept);
  stored.set("localStorage", kept.slot, kept);
  return kept;
}

export function forget(change) {
  unsent.delete(change.slot);
  stored.set("localStorage", change.slot, null);
}

// A place as it is called after those of the server's `renames` that came since a version. What was removed keeps its name.
export function followed(path, version, renames = []) {
  let [part, name, ...rest] = path;
  for (const rename of renames) {
    if (!(rename.step > parseInt(version)) || rename.part !== part || rename.old !== name) continue;
    if (!rename.new) return path;
    name = rename.new;
  }
  return name === path[1] ? path : [part, name, ...rest];
}

// A change follows its event, task or combination to the path that it has in a version.
export function moved(change, path, version) {
  if (!change || !path || keyOf(path) === change.key) return change;
  const [key, word] = [keyOf(path), path[0].slice(0, -1)];
  const isFree = isInControl(change) && !unsent.has(slotOf(key));
  const view = change.view?.[word] === change.path[1] ? { ...change.view, [word]: path[1] } : change.view;
  const label = change.label.split(" › ").map((part) => (part === change.path[1] ? path[1] : part)).join(" › ");
  forget(change);
  return remember({ ...change, path, key, view, label, version, slot: slotOf(isFree ? key : newId()) });
}

export function followRenames({ renames, version }) {
  for (const change of changes()) {
    const path = followed(change.path, change.version, renames);
    if (path !== change.path) moved(change, path, version);
  }
}

function handToHistory(change) {
  if (isText(change) && !change.isLastCopy) remember({ ...change, slot: slotOf(newId()), stage: "given up" });
}

export function giveUp(change) {
  handToHistory(change);
  forget(change);
}

// An unsent text that is typed over, or deleted by more than a slip, goes to the history as it was at its fullest.
// Gives the fullest text from here on.
export function typeOver(change, value) {
  const { fullest = "" } = change;
  const [deleted, inserted] = difference(change.value, value);
  const isLost = (deleted && inserted) || difference(fullest, value)[0] >= Math.min(SLIP + 1, fullest.length);
  if (isLost && fullest.trim() !== change.was) handToHistory({ ...change, value: fullest, words: fullest });
  return inserted ? value : isLost ? "" : fullest;
}

// How many signs have gone from a text, and how many stand in their place.
function difference(old, fresh) {
  const shorter = Math.min(old.length, fresh.length);
  let [start, end] = [0, 0];
  while (start < shorter && old[start] === fresh[start]) start += 1;
  while (start + end < shorter && old.at(-1 - end) === fresh.at(-1 - end)) end += 1;
  return [old.length - start - end, fresh.length - start - end];
}

// Nobody knows whether a draft was whole, so it does not outlast its page.
function resume(change) {
  const stage = change.stage ?? (change.isProse ? "ready" : "draft");
  if (stage === "draft") giveUp(change);
  else remember({ ...change, stage, isCarried: true });
}

export function carryOver() {
  for (const change of changes()) remember({ ...change, isCarried: true });
}

// Takes what other tabs cannot send any more: they are closed, or have the address of an earlier server.
// It is saved as a step of its `author`, so that this tab's Undo leaves it alone.
export async function takeOver() {
  const others = () => stored.entries("localStorage", shelf).filter(([, change]) => change.tab !== tab);
  if (!others().length) return false;
  const open = (await navigator.locks?.query())?.held.map((lock) => lock.name);
  const left = others().filter(([, change]) => change.run !== run || open?.includes(shelf + change.tab) === false);
  for (const [slot, change] of left.sort(([, one], [, other]) => one.time - other.time)) {
    resume({ author: change.tab, ...change, slot: slotOf(newId()) });
    stored.set("localStorage", slot, null);
  }
  return left.length > 0;
}

navigator.locks?.request(shelf + tab, () => new Promise(() => {})); // Held for as long as the page lives.
for (const [, change] of stored.entries("localStorage", slotOf(""))) resume(change);

// Another tab has taken it over.
addEventListener("storage", ({ key, newValue }) => {
  if (newValue || !unsent.has(key)) return;
  unsent.set(key, { ...unsent.get(key), stage: "handed on" });
  stateChanged();
});
