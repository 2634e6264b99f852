// The risk model's files on their way in and out, the searches, and the keyboard in the table of times.
import { act, request, stay, working } from "./desk_api.js";
import { changes } from "./desk_unsent.js";
import { byId, element } from "./questions.js";

const PIECE_BYTES = 8e6;
const newKey = () => crypto.getRandomValues(new Uint32Array(3)).join("-");
const megabytes = (bytes) => Math.round(bytes / 1e6).toLocaleString("en");

// Files in

// A bar and some words beside the form's button. Without a share, the bar only shows that work goes on.
function progressIn(form) {
  const [bar, words] = [element("progress", { ariaLabel: "Progress" }), element("span", { className: "caption" })];
  const box = element("span", { role: "status" }, bar, words);
  box.dataset.byScript = "";
  form.querySelector("button").after(box);
  const tell = (text, share) => {
    words.textContent = text;
    working(text);
    if (share === undefined) bar.removeAttribute("value");
    else bar.value = share;
  };
  return { tell, end: () => box.remove() };
}

// Gives why the file could not be sent, if it could not.
async function upload(file, key, ask, tell) {
  for (let offset = 0; offset === 0 || offset < file.size; offset += PIECE_BYTES) {
    tell(`Sending ${file.name}: ${megabytes(offset)} of ${megabytes(file.size)} MB`, offset / (file.size || 1));
    // A browser will not read a file that has changed since it was chosen.
    const body = await file.slice(offset, offset + PIECE_BYTES).arrayBuffer().catch(() => null);
    if (!body) return `${file.name} has changed or moved since you chose it. Choose it again.`;
    const { refused } = await ask(`risk/piece?${new URLSearchParams({ upload: key, name: file.name, offset })}`, { method: "POST", body });
    if (refused) return refused;
  }
  return null;
}

async function send(form, post, ask, tell) {
  const [keys, uploads] = [{ file: [], held: [], beside: [] }, []];
  for (const [name, value] of new FormData(form)) {
    if (name === "beside") keys.beside.push(value);
    else if (!(value instanceof File)) keys[name] = value;
    else if (value.name) {
      uploads.push(newKey());
      keys[name].push(uploads.at(-1));
      const refused = await upload(value, uploads.at(-1), ask, tell);
      if (refused) return forgetFiles(form), await post("risk/drop", { uploads }), { refused };
    }
  }
  const loading = newKey();
  let reply = { progress: "Reading…" };
  while (reply.progress) {
    tell(reply.progress);
    reply = await post(`risk/${form.dataset.sends}`, { loading, form: keys }, 3600);
  }
  if (!reply.refused && !reply.not_now) forgetFiles(form);
  return reply;
}

// From here on the copies beside the study stand for them. A choice of the held values was for these files alone.
function forgetFiles(form) {
  for (const control of form.querySelectorAll("[type=file], select")) control.value = "";
}

async function sendOnce(form) {
  if (form.querySelector("progress")) return;
  const { tell, end } = progressIn(form);
  await request("Working…", form.querySelector("button"), (post, ask) => send(form, post, ask, tell));
  end();
}

// Files out

function download(control) {
  return request("Working…", control, async (post) => {
    if (changes().length) return { refused: "Settle what is not saved first, so that the file has all that you see." };
    const reply = await post("risk/export", { what: control.dataset.riskExport }, 3600);
    if (reply.address) element("a", { href: reply.address, download: reply.name }).click();
    return reply;
  });
}

// Searches. Their controls are keys of the page's address.

let pause = null;
let searches = 0; // Those whose reply is still to come.

async function find(form) {
  clearTimeout(pause);
  pause = null;
  if (!form.isConnected) return;
  searches += 1;
  await stay({ ...Object.fromEntries(new URLSearchParams(location.search)), ...Object.fromEntries(new FormData(form)) });
  searches -= 1;
}

function togglePattern(pattern) {
  const box = byId("pick-patterns").elements.match;
  const patterns = box.value.split(",").map((text) => text.trim()).filter(Boolean);
  box.value = (patterns.includes(pattern) ? patterns.filter((other) => other !== pattern) : [...patterns, pattern]).join(", ");
  find(box.form);
}

// After Back or a link, the controls show what the address has.
function showSearches() {
  if (pause || searches) return;
  for (const control of byId("view").querySelectorAll("[data-finds] :is(input, select)")) {
    if (control === document.activeElement) continue;
    control.value = control.matches("select") ? (control.querySelector("[selected]")?.value ?? "") : control.defaultValue;
  }
}

// The table of times

function goDown(event, cell) {
  const row = event.shiftKey ? cell.parentElement.previousElementSibling : cell.parentElement.nextElementSibling;
  const next = row?.cells[cell.cellIndex].querySelector("input, select");
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.select?.();
}

function paste(event, cell) {
  const text = event.clipboardData.getData("text/plain");
  if (!/[\t\r\n]/.test(text.replace(/[\r\n]+$/, ""))) return; // One cell is pasted as any text is.
  event.preventDefault();
  const events = [...byId("times-rows").rows].slice(cell.parentElement.sectionRowIndex).map((row) => row.dataset.event);
  act("paste_circumstances", { events, column: cell.dataset.column, text }, cell.querySelector("input, select"));
}

document.addEventListener("shown", showSearches);
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.matches("[data-sends]")) event.preventDefault(), sendOnce(form);
  if (form.matches("[data-finds]")) event.preventDefault(), find(form);
});
document.addEventListener("input", ({ target }) => {
  // A newly chosen file takes the place of those that are attached, unless they are ticked again.
  if (target.matches("#load-cut-sets [name=file]")) {
    for (const box of target.form.querySelectorAll("[name=beside]")) box.checked = false;
  }
  if (!target.form?.matches("[data-finds]")) return;
  clearTimeout(pause);
  pause = setTimeout(() => find(target.form), target.matches("select") ? 0 : 250);
});
document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-risk-export]")) download(target);
  if (target.matches("[data-pattern]")) togglePattern(target.dataset.pattern);
});
document.addEventListener("keydown", (event) => {
  const cell = event.target.closest?.("#times-rows td[data-column]");
  if (cell && event.key === "Enter" && !event.isComposing && !event.target.matches("button")) goDown(event, cell);
});
document.addEventListener("paste", (event) => {
  const cell = document.activeElement?.closest("#times-rows td[data-column]");
  if (cell) paste(event, cell);
});
