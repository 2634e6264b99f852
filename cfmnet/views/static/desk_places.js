// Links, Back and Forward. The address says which page is wanted, and the page follows it.
import { clearRefusal, say } from "./desk_notes.js";
import { ask, inTurn, newId, state } from "./desk_requests.js";
import { flush } from "./desk_saving.js";
import { byThePage, fields, heading, show } from "./desk_screen.js";
import { carryOver, changeOf } from "./desk_unsent.js";
import { boxToGoOnIn, putCaretAtEnd } from "./fields.js";
import { byId, filter, stored } from "./questions.js";

const CONTROLS = "input:not([type=radio]), input:checked, select, textarea";
const MOST_SCROLLS = 100;
const keysOf = (address) => Object.fromEntries(new URL(address).searchParams);
const query = (view) => new URLSearchParams(view).toString();
const addressOf = (view) => (query(view) ? `?${query(view)}` : location.pathname);
const isSame = (one, other) => query(Object.entries(one).sort()) === query(Object.entries(other).sort());

const scrolls = new Map(stored.get("sessionStorage", "cfmnet-scrolls") ?? []); // By entry of the browser's history.
let entry = null; // The one that is on the screen.
let wish = wishOfEntry(); // Set while the address is ahead of the page.
let aim = null; // Where to scroll or focus, once the page has it.

function wishOfEntry() {
  if (!history.state?.entry) history.replaceState({ entry: newId() }, "");
  const { focus, ...view } = keysOf(location.href);
  return { view, focus, scroll: scrolls.get(history.state.entry) };
}

function noteScroll() {
  if (entry) scrolls.set(entry, scrollY);
  stored.set("sessionStorage", "cfmnet-scrolls", [...scrolls].slice(-MOST_SCROLLS));
}

function follow(next) {
  wish = next;
  say();
  clearRefusal();
  return inTurn(async () => (await flush(), wish && (await lookAgain())), "Working…");
}

export function go({ focus, ...view }) {
  if (!isSame(view, keysOf(location.href))) history.pushState({ entry: newId() }, "", addressOf(view));
  return follow({ view, focus });
}

// The same page with other keys, such as a table's order. Nothing scrolls, and Back does not stop at it.
export function stay(view) {
  history.replaceState(history.state, "", addressOf(view));
  wish = { view, isInPlace: true };
  return inTurn(async () => wish && (await lookAgain()));
}

// Asks for the page that is wished for; or else for the one that is shown, if it is out of date.
export async function lookAgain() {
  const wanted = wish;
  const headers = wanted || state.more ? {} : { "X-Version": state.version };
  const reply = await ask(`view?${query(wanted?.view ?? state.view)}`, { headers }, 600);
  if (wanted !== wish || !reply) return;
  if (wanted) arrive(reply, wanted);
  else show(reply), takeAim();
}

// The reply to an action, which may lead to another page or control.
export function showOutcome(reply) {
  if (reply?.html === undefined || wish) return;
  const { focus, ...view } = reply.view;
  if (!isSame(view, state.view)) history.pushState({ entry: newId() }, "", addressOf(view));
  if (focus || !isSame(view, state.view)) arrive(reply, { focus });
  else show(reply);
}

export function showElsewhere(view) {
  const { focus, ...keys } = view;
  if (!isSame(keys, state.view)) history.pushState({ entry: newId() }, "", addressOf(keys));
  wish = { view: keys, focus };
  return lookAgain();
}

function arrive(reply, { focus, scroll, isInPlace }) {
  const before = state.view;
  const isFirst = entry === null;
  noteScroll();
  [wish, entry] = [null, history.state.entry];
  show(reply);
  if (isInPlace) return;
  carryOver();
  const isWithinEvent = before.event && before.event === state.view.event && before.page === state.view.page;
  const isOtherTask = isWithinEvent && before.task !== state.view.task && byId("task-title");
  const isOtherPage = !isSame(before, state.view) && !isWithinEvent;
  if (isOtherPage) scrollTo(0, 0);
  if (isOtherTask) byThePage(() => byId("task-title").focus({ preventScroll: scroll !== undefined }));
  else if (isOtherPage && !isFirst) byThePage(() => heading()?.focus({ preventScroll: true }));
  aim = { focus, scroll };
  takeAim();
}

function takeAim() {
  const target = aim?.focus && targetOf(aim.focus);
  if (target) bringUp(target);
  else if (aim?.scroll !== undefined) scrollTo(0, aim.scroll);
  if (target || !state.more) aim = null;
}

// An element's id, or a field's path: as JSON, or joined by slashes.
function targetOf(focus) {
  const joined = (text) => {
    try {
      return JSON.parse(text).join("/");
    } catch {
      return text;
    }
  };
  return byId(focus) ?? fields().find((field) => joined(field.dataset.field) === joined(focus));
}

function bringUp(target) {
  if (byId("find")?.value) filter((byId("find").value = ""));
  for (let box = target; (box = box.closest("details")); box = box.parentElement) box.open = true;
  const controls = target.matches(`${CONTROLS}, button, a, [tabindex]`) ? [target] : [...target.querySelectorAll(CONTROLS)];
  const unsaved = changeOf(target) && boxToGoOnIn(target, changeOf(target).box);
  const control = unsaved ?? controls.find((one) => one.offsetParent) ?? Object.assign(target, { tabIndex: -1 });
  const whole = target.closest(".question, .field") ?? target;
  whole.scrollIntoView({ block: whole.offsetHeight > innerHeight / 2 ? "start" : "center" });
  byThePage(() => control.focus({ preventScroll: true }));
  if (unsaved) putCaretAtEnd(unsaved);
  whole.animate({ backgroundColor: ["#fdf0c8", "#fdf0c8", "transparent"] }, 1500);
}

history.scrollRestoration = "manual";
document.addEventListener("shown", () => {
  if (!wish && location.search.slice(1) !== query(state.view)) history.replaceState(history.state, "", addressOf(state.view));
});
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-view]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  go(keysOf(new URL(link.getAttribute("href"), location.href)));
});
for (const type of ["wheel", "touchmove", "keydown", "mousedown"]) addEventListener(type, () => (aim = null), { passive: true });
addEventListener("popstate", () => follow(wishOfEntry()));
addEventListener("pagehide", noteScroll);
addEventListener("pageshow", ({ persisted }) => persisted && follow(wishOfEntry()));
