// Every draft, in the browser's storage. Three rules see to it that none loses a text:
// - A draft is changed only by the tab that made it, and only from its newest state. Any other change makes a new draft.
// - A text that a change replaces stays in the draft.
// - Only `discard` deletes, and only the list calls it.
//
// A draft is {id, work, modelTitle, replaced, unsaved, cleared, time, tab, continues, started}. Its id is its key in the
// storage. `continues` is the id of the draft that it was copied from, at the time `started`.
import { holds } from "./worksheet_work.js";

const PREFIX = "cfmnet-draft:";
const PREFIX_UP_TO_0_3 = "cfmnet-worksheet:";
const newId = () => `${PREFIX}${Date.now()}-${Math.random().toString(36).slice(2)}`;

// The browser may have no storage, or a full one.
function tried(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

export const inTab = {
  get: (name) => tried(() => sessionStorage.getItem(`cfmnet-tab:${name}`)),
  set: (name, text) => tried(() => sessionStorage.setItem(`cfmnet-tab:${name}`, text)),
};
// A duplicate of a tab gets a copy of its storage, in which a page is still marked as open.
const tab = (inTab.get("is-open") !== "yes" && inTab.get("id")) || newId();
inTab.set("id", tab);
addEventListener("pageshow", () => inTab.set("is-open", "yes"));
addEventListener("pagehide", () => inTab.set("is-open", "no"));

// The drafts that the storage has refused. They are in the history's entry too, and so outlast a reload.
const unstored = new Map();
export const unstoredDrafts = () => [...unstored.values()];
export const hasStorage = () => tried(() => localStorage.length) !== null;

function parsed(text, id) {
  const draft = tried(() => JSON.parse(text));
  return draft?.work?.answers ? { replaced: [], modelTitle: draft.work.model, time: 0, ...draft, id } : null;
}

const stored = (id) => parsed(tried(() => localStorage.getItem(id)), id);
const store = (draft) => tried(() => localStorage.setItem(draft.id, JSON.stringify(draft))) !== null;
const keysOf = (storage) => tried(() => Object.keys(window[storage])) ?? [];
const isDraftKey = (key) => key.startsWith(PREFIX) || key.startsWith(PREFIX_UP_TO_0_3);
const ids = () => [...new Set([...keysOf("localStorage").filter(isDraftKey), ...unstored.keys()])];
const newestFirst = (drafts) => drafts.filter(Boolean).sort((one, other) => other.time - one.time);

export const find = (id) => newestFirst([unstored.get(id), id && stored(id)])[0];
export const count = () => ids().length;
export const all = () => newestFirst(ids().map(find));
export const isNewest = (draft) => find(draft.id)?.time === draft.time;

// It is not kept until it is changed.
export const blank = (work, modelTitle) => ({ id: newId(), work, modelTitle, replaced: [], unsaved: false, time: 0, tab });

const copyOf = (draft) => ({ ...draft, id: newId(), tab, continues: draft.id, started: Date.now() });

function storeUnstored() {
  for (const draft of unstoredDrafts()) if (store(find(draft.id))) unstored.delete(draft.id);
}

// A change that the storage refuses becomes a draft of its own, since the stored one may later be changed in another way.
function write(draft) {
  if (unstored.has(draft.id) || !stored(draft.id)) unstored.set(draft.id, draft);
  else if (!store(draft)) return write(copyOf(draft));
  storeUnstored();
  return draft;
}

// Gives the draft that has the change. `replaced` has the texts that the change takes out of the work.
export function change(draft, keys, replaced = []) {
  const mayChange = draft.tab === tab && (isNewest(draft) || !find(draft.id));
  let kept = draft.replaced;
  for (const text of replaced) {
    if (!holds(kept, text)) kept = [...kept.filter((earlier) => !holds([text], earlier)), text];
  }
  const time = Math.max(Date.now(), draft.time + 1);
  return write({ ...(mayChange ? draft : copyOf(draft)), cleared: false, ...keys, replaced: kept, time });
}

// Notes that a draft was saved or cleared. Its work stays the same, so any tab may do that.
export const mark = (draft, keys) => (isNewest(draft) ? write({ ...draft, ...keys }) : change(draft, keys));

export function discard(id) {
  unstored.delete(id);
  tried(() => localStorage.removeItem(id));
  storeUnstored();
}

// What an entry of the history holds: the draft's id, and no copy of anything that is stored.
export const pointerTo = (draft, since) => ({ draft: draft.id, since, unstored: unstoredDrafts() });

// The draft that an entry points to, or the copy in which this tab has gone on with it since.
export function pointedTo(pointer) {
  const drafts = all();
  const next = (id) => drafts.find((one) => one.continues === id && one.tab === tab && one.started >= pointer.since);
  let id = pointer.draft;
  while (next(id)) id = next(id).id;
  return find(id);
}

// Takes in the drafts that are only in the history's entry or in the tab, where releases up to 0.3 kept whole copies.
// Gives the entry's pointer.
export function takeIn(entry) {
  const adopted = (draft) => {
    const twin = all().find((other) => JSON.stringify(other.work) === JSON.stringify(draft.work));
    return twin ?? write(draft);
  };
  for (const draft of entry?.unstored ?? []) if (!(find(draft.id)?.time >= draft.time)) unstored.set(draft.id, draft);
  storeUnstored();
  for (const key of keysOf("sessionStorage").filter(isDraftKey)) {
    const draft = parsed(sessionStorage.getItem(key), newId());
    if (draft && stored(adopted(draft).id)) sessionStorage.removeItem(key);
  }
  const copy = parsed(JSON.stringify(entry), newId());
  return copy ? pointerTo(adopted(copy), Date.now()) : entry;
}
