// The desk's fields. Each has one text as its value: that of a control, a question's answer, or JSON for several boxes.
import { answerOf, showAnswer } from "./questions.js";

const boxes = (field) => [...field.querySelectorAll("[data-key]")];

export function valueOf(field) {
  if (field.matches(".answering")) return answerOf(field);
  if (!field.matches(".boxes")) return field.value;
  showChosenBoxes(field);
  const visible = boxes(field).filter((box) => !box.parentElement.hidden);
  return JSON.stringify(Object.fromEntries(visible.map((box) => [box.dataset.key, box.value])));
}

export function showValue(field, value) {
  if (field.matches(".answering")) return showAnswer(field, value);
  if (!field.matches(".boxes")) return (field.value = value);
  const values = JSON.parse(value);
  for (const box of boxes(field)) box.value = values[box.dataset.key] ?? "";
  showChosenBoxes(field);
}

// A value in a message.
export function inWords(path, value) {
  if (!value.startsWith('{"') || path.at(-1) === "justification") return value;
  try {
    return Object.entries(JSON.parse(value)).map((pair) => pair.join(" ").replaceAll("_", " ")).join(", ");
  } catch {
    return value;
  }
}

function showChosenBoxes(field) {
  const shown = field.querySelector("option[data-shows]:checked")?.dataset.shows.split(" ") ?? [];
  for (const box of boxes(field)) {
    if (box.parentElement.matches(".optional")) box.parentElement.hidden = !shown.includes(box.dataset.key);
  }
}
