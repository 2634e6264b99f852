// Talking to the server, one request at a time.
import { stored } from "./questions.js";

const PATIENCE = "0.25"; // Seconds, after which the server replies with the figures that it has.
export const newId = () => crypto.getRandomValues(new Uint32Array(3)).join("-");

// The tab's name outlasts a reload. It is in the storage only between two pages, so a copy of the tab gets its own.
export const tab = stored.get("sessionStorage", "cfmnet-tab") ?? newId();
stored.set("sessionStorage", "cfmnet-tab", null);
addEventListener("pagehide", () => stored.set("sessionStorage", "cfmnet-tab", tab));
addEventListener("pageshow", () => stored.set("sessionStorage", "cfmnet-tab", null));

export const state = {
  view: {}, // The keys of the page that is shown.
  version: "",
  readable: true,
  more: false, // Whether figures are still to come.
  trouble: "", // Why nothing can be saved at present.
  tasks: [], // What is under way, each with the words for the status, if any.
};
export const stateChanged = () => document.dispatchEvent(new Event("state"));
export const isIdle = () => !state.tasks.length;
let line = Promise.resolve();

export function inTurn(work, words = "") {
  state.tasks.push({ words });
  const done = line.then(work).catch((error) => void (state.trouble = error.message));
  line = done.then(() => (state.tasks.shift(), stateChanged()));
  stateChanged();
  return done;
}

// Other words for the status, until the task whose turn it is ends.
export function working(words) {
  if (state.tasks.length) state.tasks[0].words = words;
  stateChanged();
}

// A request to change something that the server cannot take is a refusal, so that it holds up no other.
export async function ask(address, options = {}, seconds = 120) {
  const headers = { "X-Tab": tab, "X-Patience": PATIENCE, ...options.headers };
  const silence = () => {
    throw new Error("The server does not answer. Start it again, and open the address that it prints.");
  };
  const reply = await fetch(address, { ...options, headers, signal: AbortSignal.timeout(1000 * seconds) }).catch(silence);
  if (reply.status === 403) throw new Error("The server was started again. Open the new address that it printed.");
  if (!reply.ok && options.method) return (state.trouble = ""), { refused: await reply.text() };
  if (!reply.ok) throw new Error(await reply.text());
  const found = reply.status === 204 ? null : await reply.json().catch(silence);
  state.trouble = found?.not_now ?? "";
  return found;
}

export function post(address, keys, seconds = 120) {
  const body = JSON.stringify({ view: state.view, version: state.version, tab, id: newId(), ...keys });
  return ask(address, { method: "POST", headers: { "Content-Type": "application/json" }, body }, seconds);
}
