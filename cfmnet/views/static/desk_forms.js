// What is typed into a form, such as a reason or a new name, waits in its tab until the form is sent.
import { state } from "./desk_requests.js";
import { byId, stored } from "./questions.js";

const boxesOf = (within) => [...within.querySelectorAll("form[data-action] [name]")].filter((box) => box.matches("textarea, input[type=text]"));
const restored = new WeakMap(); // For each box, the place whose text it has.

function placeOf({ form, name }) {
  const { event, combination } = state.view;
  return `cfmnet-form:${JSON.stringify([document.body.dataset.place, event, combination, form.dataset.action, form.dataset.arguments, name])}`;
}

document.addEventListener("input", ({ target }) => {
  if (target.form && boxesOf(target.form).includes(target)) stored.set("sessionStorage", restored.get(target), target.value);
});
document.addEventListener("reset", ({ target }) => {
  for (const box of boxesOf(target)) stored.set("sessionStorage", restored.get(box), null);
});
document.addEventListener("shown", () => {
  for (const box of boxesOf(byId("view"))) {
    if (restored.get(box) === placeOf(box)) continue;
    restored.set(box, placeOf(box));
    box.value = stored.get("sessionStorage", placeOf(box)) ?? box.defaultValue;
  }
});
