// Sends the answers to the server and puts its reply in place. Every figure comes from there, as text.
"use strict";

const byId = (id) => document.getElementById(id);
const form = byId("sheet");
const questions = [...form.querySelectorAll("fieldset")];
const texts = [...form.querySelectorAll("textarea")];
const radios = (question) => [...question.querySelectorAll("input[type=radio]:not(.unsure)")];
const chances = (question) => [...question.querySelectorAll(".chances input")];
let latest = null;

function say(text) {
  byId("message").textContent = text;
  byId("message").hidden = !text;
}

async function ask(address, options) {
  const reply = await fetch(address, options).catch(() => {
    throw new Error("The server does not answer, or refused the request's size. Check that cfmnet serve still runs.");
  });
  if (!reply.ok) throw new Error(await reply.text());
  return reply.json();
}

function show(live) {
  byId("headline").innerHTML = live.headline;
  byId("details").innerHTML = live.details;
  byId("report").disabled = !live.ready;
  const impossible = new Map(Object.entries(live.impossible));
  for (const question of questions) {
    const reasons = new Map(Object.entries(impossible.get(question.dataset.node) ?? {}));
    question.querySelector(".why-not").textContent = [...reasons.values()].join(" ");
    for (const radio of radios(question)) radio.parentElement.classList.toggle("impossible", reasons.has(radio.value));
  }
}

async function refresh() {
  const answers = questions.map((question) => [question.dataset.node, question.querySelector(":checked").value]);
  const query = new URLSearchParams(answers.filter(([, state]) => state)).toString();
  history.replaceState(null, "", query ? `?${query}` : location.pathname);
  document.body.setAttribute("aria-busy", "true");
  const mine = (latest = ask(`live?${query}`));
  try {
    const live = await mine;
    if (mine === latest) show(live);
  } catch (error) {
    // A figure for earlier answers must not stay on the screen.
    if (mine === latest) {
      show({ headline: '<p class="problem"></p>', details: "", impossible: {}, ready: false });
      byId("headline").firstChild.textContent = error.message;
    }
  }
  if (mine === latest) document.body.removeAttribute("aria-busy");
}

// Justifications are too long for the address, so the tab keeps them over a reload.
function remember() {
  sessionStorage.setItem(location.pathname, JSON.stringify(texts.map((text) => [text.name, text.value])));
}

function write(entries) {
  const known = new Map(entries);
  for (const text of texts) text.value = known.get(text.name) ?? "";
}

// An unsure answer is the value of a hidden radio button, as "high:0.3,nominal:0.7". The server reads and checks it.
function showChances(question, open) {
  const unsure = question.querySelector(".unsure");
  const parts = (unsure.checked ? unsure.value.split(",") : []).map((part) => part.split(/:(?=[^:]*$)/));
  for (const field of chances(question)) field.value = new Map(parts).get(field.dataset.state) ?? "";
  question.querySelector(".chances").hidden = !open;
  question.querySelector(".doubt").setAttribute("aria-expanded", open);
}

function readChances(question) {
  const unsure = question.querySelector(".unsure");
  const given = chances(question).filter((field) => field.value.trim());
  unsure.value = given.map((field) => `${field.dataset.state}:${field.value.trim().replace(",", ".")}`).join(",");
  (given.length ? unsure : radios(question).at(-1)).checked = true;
}

function filter(sought) {
  const words = sought.toLowerCase().split(/\s+/);
  for (const question of questions) {
    const text = `${question.dataset.node} ${question.parentElement.firstElementChild.textContent} ${question.textContent}`;
    question.hidden = !words.every((word) => text.toLowerCase().includes(word));
  }
}

function fill({ evidence, justifications, title }) {
  const answers = new Map(Object.entries(evidence));
  for (const question of questions) {
    const answer = answers.get(question.dataset.node) ?? "";
    const unsure = Object.assign(question.querySelector(".unsure"), { value: answer });
    (radios(question).find((radio) => radio.value === answer) ?? unsure).checked = true;
    showChances(question, unsure.checked);
  }
  write([["title", title], ...Object.entries(justifications).map(([node, text]) => [`why:${node}`, text])]);
  remember();
  return refresh();
}

form.addEventListener("input", ({ target }) => {
  if (target.type === "textarea") return remember();
  if (target.id === "find") return filter(target.value);
  if (target.type === "radio") showChances(target.closest("fieldset"), false);
  else readChances(target.closest("fieldset"));
  return refresh();
});
for (const question of questions) {
  showChances(question, question.querySelector(".unsure").checked);
  question.querySelector(".doubt").addEventListener("click", () => {
    showChances(question, true);
    chances(question)[0].focus();
  });
}
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.tagName === "INPUT") event.preventDefault();
});
byId("details").addEventListener("click", (event) => {
  const question = questions.find((one) => one.dataset.node === event.target.dataset.next);
  if (!question) return;
  event.preventDefault();
  if (question.hidden) filter((byId("find").value = ""));
  question.scrollIntoView({ block: "center" });
  (question.querySelector(":checked:not(.unsure)") ?? chances(question)[0]).focus();
});
byId("clear").addEventListener("click", () => {
  if (texts.some((text) => text.value) && !confirm("Clear all answers and justifications?")) return;
  say("");
  fill({ evidence: {}, justifications: {}, title: "" });
});
byId("load").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", async (event) => {
  const [file] = event.target.files;
  if (!file) return;
  try {
    const found = await ask(`load?name=${encodeURIComponent(file.name)}`, { method: "POST", body: file });
    await fill(found);
    say([`Loaded ${file.name}.`, ...found.warnings].join(" "));
  } catch (error) {
    say(error.message);
  }
  event.target.value = "";
});
write(JSON.parse(sessionStorage.getItem(location.pathname) ?? "[]"));
