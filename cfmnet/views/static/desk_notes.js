// Messages: beside a control, or under the header.
import { stateChanged } from "./desk_requests.js";
import { button, byId, element } from "./questions.js";

export const refused = { control: null, text: "" }; // The last button or list that was refused.

export function say(...lines) {
  const close = button("Close", () => say());
  byId("message").replaceChildren(...lines.map((text, i) => element("p", {}, text, " ", i ? "" : close)));
  byId("message").hidden = !lines.length;
}

export function refuse(control, text) {
  Object.assign(refused, { control, text });
  stateChanged();
}

export function clearRefusal() {
  if (refused.text) refuse(null, "");
}

const notes = new Map(); // By key: the element, and what it says.
const describedBy = (control) => (control.matches(".boxes, .answering") ? [...control.querySelectorAll("input[type=text], select")] : [control]);
let count = 0;

// Each of `wanted` has a key, a control, a class, `words` that tell whether it has changed, and `parts`, which makes it.
// One without a control on the page goes under the header.
export function showNotes(wanted) {
  const isBeside = ({ control }) => Boolean(control && byId("view").contains(control));
  for (const [key, note] of notes) if (!wanted.some((other) => other.key === key)) remove(key, note);
  for (const entry of wanted) {
    const control = isBeside(entry) ? entry.control : null;
    const old = notes.get(entry.key);
    if (old?.words === entry.words && old.control === control && old.shown.isConnected) continue;
    if (old) remove(entry.key, old);
    const shown = element("p", { id: `note-${(count += 1)}`, className: entry.className, role: control && "alert" }, ...entry.parts(control));
    shown.dataset.byScript = "";
    notes.set(entry.key, { words: entry.words, control, shown });
    if (control) place(shown, control);
    else byId("unsaved").append(shown);
  }
  byId("unsaved").hidden = !byId("unsaved").children.length;
}

function remove(key, { shown, control }) {
  shown.remove();
  notes.delete(key);
  for (const box of control ? describedBy(control) : []) box.removeAttribute("aria-errormessage");
}

function place(note, control) {
  const { top, bottom } = control.getBoundingClientRect();
  (control.closest("h1, h2, h3, p, label") ?? control.closest(".manage") ?? control).after(note);
  for (const box of describedBy(control)) box.setAttribute("aria-errormessage", note.id);
  if (bottom > 0 && top < innerHeight) note.scrollIntoView({ block: "nearest" });
}
