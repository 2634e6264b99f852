// A model's questions, in the worksheet and on the desk. An unsure answer is the text "high:0.3,nominal:0.7", which the
// server reads and checks.

export const byId = (id) => document.getElementById(id);
export const radios = (question) => [...question.querySelectorAll("input[type=radio]:not(.unsure)")];
const chances = (question) => [...question.querySelectorAll(".chances input")];
const parts = (answer) => answer.split(/(?<=[\d%]),(?=[^,]*:)/).map((part) => part.split(/:(?=[^:]*$)/));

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
  all(storage, prefix) {
    try {
      const entries = Object.entries(window[storage]).filter(([key]) => key.startsWith(prefix));
      return entries.map(([, text]) => JSON.parse(text));
    } catch {
      return [];
    }
  },
};

export function answerOf(question) {
  const chosen = radios(question).find((radio) => radio.checked);
  if (chosen) return chosen.value;
  const given = chances(question).filter((field) => field.value.trim());
  return given.map((field) => `${field.dataset.state}:${field.value.trim().replace(",", ".")}`).join(",");
}

export function fits(question, answer) {
  const states = radios(question).map((radio) => radio.value);
  return states.includes(answer) || parts(answer).every(([state, chance]) => chance && states.includes(state));
}

export function showAnswer(question, answer) {
  const sure = radios(question).find((radio) => radio.value === answer);
  (sure ?? question.querySelector(".unsure")).checked = true;
  for (const field of chances(question)) field.value = sure ? "" : (new Map(parts(answer)).get(field.dataset.state) ?? "");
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
