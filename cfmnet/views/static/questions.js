// A model's questions, in the worksheet and on the desk. An unsure answer is the text "high:0.3,nominal:0.7", which the
// server reads and checks.

export const byId = (id) => document.getElementById(id);
export const radios = (question) => [...question.querySelectorAll("input[type=radio]:not(.unsure)")];
const chances = (question) => [...question.querySelectorAll(".chances input")];
const literal = (text) => text.replace(/[^\w\s]/g, (sign) => (sign < "\x80" ? `\\${sign}` : sign));

// By state, its chance as it was typed. That may hold a comma or a colon, so the answer is split at the states' names.
function typedChances(question, answer) {
  const states = chances(question).map((box) => box.dataset.state).sort((one, other) => other.length - one.length);
  const [before, ...parts] = answer.split(new RegExp(`(?:^|,)(${states.map(literal).join("|")}):`));
  return new Map(before ? [] : parts.flatMap((part, i) => (i % 2 ? [] : [[part, parts[i + 1]]])));
}

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const button = (text, onclick) => element("button", { type: "button", className: "small", onclick }, text);

export function download(blob, name) {
  const link = element("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// The browser may have no storage, or a full one. The page must work all the same.
export const stored = {
  set(storage, key, value) {
    try {
      if (value) window[storage].setItem(key, JSON.stringify(value));
      else window[storage].removeItem(key);
    } catch {}
  },
  get(storage, key) {
    try {
      return JSON.parse(window[storage].getItem(key));
    } catch {
      return null;
    }
  },
  entries(storage, prefix) {
    try {
      const keys = Object.keys(window[storage]).filter((key) => key.startsWith(prefix));
      return keys.map((key) => [key, this.get(storage, key)]).filter(([, value]) => value);
    } catch {
      return [];
    }
  },
};

export function answerOf(question) {
  const chosen = radios(question).find((radio) => radio.checked);
  if (chosen) return chosen.value;
  const given = chances(question).filter((field) => field.value.trim());
  return given.map((field) => `${field.dataset.state}:${field.value.trim()}`).join(",");
}

export function answerInWords(question, answer) {
  const unsure = [...typedChances(question, answer)].map((pair) => pair.join(" "));
  return (unsure.join(", ") || answer || "unknown").replaceAll("_", " ");
}

export function fits(question, answer) {
  const states = radios(question).map((radio) => radio.value);
  const typed = [...typedChances(question, answer).values()];
  const hasOtherState = (chance) => /,[^,:]*\p{L}[^,:]*:/u.test(chance);
  return states.includes(answer) || (typed.length > 0 && typed.every((chance) => chance && !hasOtherState(chance)));
}

export function showAnswer(question, answer) {
  const sure = radios(question).find((radio) => radio.value === answer);
  (sure ?? question.querySelector(".unsure")).checked = true;
  const typed = sure ? new Map() : typedChances(question, answer);
  for (const field of chances(question)) field.value = typed.get(field.dataset.state) ?? "";
  showChances(question, !sure);
}

function showChances(question, open) {
  question.querySelector(".chances").hidden = !open;
  question.querySelector(".doubt").setAttribute("aria-expanded", open);
}

export function filter(sought) {
  const words = sought.toLowerCase().split(/\s+/);
  for (const question of document.querySelectorAll(".question")) {
    const text = `${question.dataset.node} ${question.parentElement.firstElementChild.textContent} ${question.textContent}`;
    question.hidden = !words.every((word) => text.toLowerCase().includes(word));
  }
  const isNone = !document.querySelector(".question:not([hidden])");
  byId("no-match")?.replaceChildren(isNone ? `No question has “${sought.trim()}”.` : "");
}

// These run before the page's own listeners, which then find the question in order.
document.addEventListener(
  "input",
  ({ target }) => {
    const question = target.closest(".answering");
    if (target.id === "find") filter(target.value);
    if (!question) return;
    if (target.type === "radio") return showAnswer(question, target.value);
    const isUnsure = chances(question).some((field) => field.value.trim());
    (isUnsure ? question.querySelector(".unsure") : radios(question).at(-1)).checked = true;
  },
  true,
);
document.addEventListener("click", ({ target }) => {
  if (!target.matches(".doubt")) return;
  showChances(target.closest(".answering"), true);
  chances(target.closest(".answering"))[0].focus();
});

// A menu closes on Escape, on a click outside it, and when the focus leaves it.
function closeMenus(isClosing) {
  for (const menu of document.querySelectorAll("details.menu[open]")) if (isClosing(menu)) menu.open = false;
}
for (const type of ["pointerdown", "focusin"]) document.addEventListener(type, ({ target }) => closeMenus((menu) => !menu.contains(target)));
document.addEventListener("keydown", ({ key, target }) => {
  if (key !== "Escape") return;
  target.closest("details.menu[open]")?.querySelector("summary").focus();
  closeMenus(() => true);
});
