// Buttons, forms, and lists that act.
import { postAndAnswer } from "./desk_dialog.js";
import { clearRefusal, refuse, say } from "./desk_notes.js";
import { showElsewhere, showOutcome } from "./desk_places.js";
import { ask, inTurn, post, state } from "./desk_requests.js";
import { flush } from "./desk_saving.js";
import { showFields } from "./desk_screen.js";
import { changeOf, changes } from "./desk_unsent.js";
import { TYPED } from "./fields.js";
import { byId, download } from "./questions.js";

const underWay = new Set();
const argumentsOf = (control) => JSON.parse(control.dataset.arguments ?? "{}");

// Runs `work(post, ask)` when the fields are saved, shows its reply, and puts a refusal beside the control.
export function request(words, control, work) {
  const attempt = async () => {
    clearRefusal();
    await flush();
    const reply = await work(post, ask);
    if (!reply) return null;
    const refusal = reply.refused ?? reply.not_now;
    say(...[reply.said ?? []].flat());
    showOutcome(reply);
    if (refusal && reply.leads_to) await showElsewhere(reply.leads_to);
    if (refusal) refuse(control, `Not done. ${refusal}`);
    return reply;
  };
  const unsure = (error) => {
    refuse(control, "The server did not confirm this. When it is back, the page shows whether it was done.");
    throw error;
  };
  return inTurn(() => attempt().catch(unsure), words);
}

// Gives whether it was done. The same action is not taken a second time while it is under way.
export async function act(action, keys = {}, control = null) {
  const name = JSON.stringify([action, keys]);
  // A control acts on what its page showed. A key acts on all that came before it.
  const seen = control ? { view: state.view, version: state.version } : {};
  if (underWay.has(name)) return false;
  const filledIn = () => control?.matches("form") && JSON.stringify([...new FormData(control)]);
  const submitted = filledIn();
  if (control) underWay.add(name);
  const reply = await request("Saving…", control, async () => {
    const found = await postAndAnswer("action", { action, arguments: keys, ...seen });
    if (isDone(found) && submitted && submitted === filledIn()) control.reset();
    return found;
  });
  underWay.delete(name);
  return isDone(reply);
}

const isDone = (reply) => Boolean(reply && !reply.refused && !reply.not_now);

function fetchFile(control) {
  return request("Working…", control, async () => {
    if (changes().length) return { refused: "Settle what is not saved first, so that the file has all that you see." };
    const reply = await post("download", { what: control.dataset.download }, 3600);
    if (!reply.file) return reply;
    download(new Blob([Uint8Array.from(atob(reply.file.content), (sign) => sign.charCodeAt(0))]), reply.file.name);
    return { ...reply, said: [`${reply.file.name} is in your downloads.`, ...reply.said] };
  });
}

// The second click of a double click does nothing, whatever has come to lie under the pointer by then.
let isAfterButton = false;
function ignoreSecondClick(event) {
  if (event.detail <= 1) isAfterButton = Boolean(event.target.closest("button, a"));
  else if (isAfterButton) event.preventDefault(), event.stopPropagation();
}

for (const type of ["mousedown", "click"]) addEventListener(type, ignoreSecondClick, true);
byId("exports").addEventListener("click", ({ target }) => {
  if (!target.matches("button")) return;
  byId("exports").querySelector("summary").focus();
  byId("exports").open = false;
});
document.addEventListener("click", (event) => {
  const control = event.target.closest("button[data-action], button[data-download]");
  if (!control) return;
  event.preventDefault();
  if (control.dataset.download) fetchFile(control);
  else act(control.dataset.action, argumentsOf(control), control);
});
byId("view").addEventListener("submit", (event) => {
  const form = event.target;
  event.preventDefault();
  if (!form.dataset.action) return;
  const keys = argumentsOf(form);
  for (const [name, value] of new FormData(form, event.submitter)) keys[name] = Array.isArray(keys[name]) ? [...keys[name], value] : value;
  act(form.dataset.action, keys, form);
});
byId("view").addEventListener("change", async ({ target: list }) => {
  if (!list.matches("select[data-action]")) return;
  list.dataset.acting = "";
  await act(list.dataset.action, { ...argumentsOf(list), [list.name]: list.value }, list);
  delete list.dataset.acting;
  showFields();
});
// In a text, and in a figure that is being typed, Ctrl+Z is the browser's.
document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  if (key === "Enter" && event.repeat && target.matches("button")) event.preventDefault();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key.toLowerCase())) return;
  const field = target.closest("[data-field]:not(textarea)");
  if (target.closest("dialog") || (target.matches(TYPED) && (!field || changeOf(field)))) return;
  event.preventDefault();
  if (!event.repeat) act(event.shiftKey || key.toLowerCase() === "y" ? "redo" : "undo");
});
