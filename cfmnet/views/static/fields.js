// The desk's fields. Each has one text as its value: that of a control, a question's answer, or JSON for several boxes.
import { answerInWords, answerOf, showAnswer } from "./questions.js";

export const TYPED = "textarea, input:not([type=radio], [type=checkbox])";
const CENTRES = ["value", "mean", "median"];
const boxes = (field) => [...field.querySelectorAll("[data-key]")];
const visibleBoxes = (field) => boxes(field).filter((box) => !box.parentElement.hidden);
const textOf = (control) => (control.type === "checkbox" ? (control.checked ? "yes" : "") : control.value);
const isEmpty = (box) => !box.value.trim();
export const typedBoxes = (field) => visibleBoxes(field).filter((box) => box.matches(TYPED));
export const captionOf = (box) => box.parentElement.querySelector(".caption")?.textContent ?? box.ariaLabel ?? box.dataset.key;

export function valueOf(field) {
  if (field.matches(".answering")) return answerOf(field);
  if (!field.matches(".boxes")) return textOf(field);
  return JSON.stringify(Object.fromEntries(visibleBoxes(field).map((box) => [box.dataset.key, textOf(box)])));
}

export function showValue(field, value) {
  if (field.matches(".answering")) return showAnswer(field, value);
  if (!field.matches(".boxes")) return showText(field, value);
  const values = JSON.parse(value);
  for (const box of boxes(field)) showText(box, values[box.dataset.key] ?? "");
  showChosenBoxes(field);
}

// The caret stays if the text does. What was about to be typed over still is.
function showText(control, text) {
  if (control.type === "checkbox") control.checked = text === "yes";
  if (control.type === "checkbox" || control.value === text) return;
  const isSelected = control === document.activeElement && control.value && control.selectionEnd - control.selectionStart === control.value.length;
  control.value = text;
  if (isSelected) control.select();
}

export function shows(field, value) {
  if (!field.matches(".boxes")) return valueOf(field) === value;
  const values = JSON.parse(value);
  return visibleBoxes(field).every((box) => textOf(box) === (values[box.dataset.key] ?? ""));
}

function showChosenBoxes(field) {
  const shown = [...field.querySelectorAll("option[data-shows]:checked")].flatMap((option) => option.dataset.shows.split(" "));
  for (const box of boxes(field)) {
    if (box.parentElement.matches(".optional")) box.parentElement.hidden = !shown.includes(box.dataset.key);
  }
}

// After a list has chosen other boxes: a value, a mean or a median goes into the box that takes its place.
export function changeBoxes(field) {
  const centre = () => visibleBoxes(field).find((box) => CENTRES.includes(box.dataset.key));
  const old = centre();
  showChosenBoxes(field);
  if (old && centre()) centre().value = old.value;
}

// The first box that must still be filled. To empty all boxes of a figure takes it away, but only in its own form.
export function lackingBox(field) {
  if (!field.matches(".boxes")) return undefined;
  const [typed, was] = [typedBoxes(field), JSON.parse(field.dataset.was)];
  const isCleared = typed.every(isEmpty) && typed.some((box) => was[box.dataset.key]) && formOf(field) === was.form;
  const isNeeded = (box) => (box.matches(TYPED) ? !isCleared && !("mayBeEmpty" in box.dataset) : box.required);
  return visibleBoxes(field).find((box) => isEmpty(box) && isNeeded(box));
}

// The box at a position among the field's boxes, or else the first one that is shown.
export function boxToGoOnIn(field, position) {
  const all = field.matches(TYPED) ? [field] : [...field.querySelectorAll(TYPED)];
  return [all[position], ...all].find((box) => box?.offsetParent);
}

export const positionOf = (field, box) => [...field.querySelectorAll(TYPED)].indexOf(box);
export const putCaretAtEnd = (box) => box.setSelectionRange(box.value.length, box.value.length);

const formOf = (field) => field.querySelector("[data-key=form]")?.value;

// A value as its controls would show it, for a message.
export function inWords(field, value) {
  const optionOf = (list, chosen) => [...list.options].find((option) => option.value === chosen)?.text ?? chosen;
  if (field.matches(".answering")) return answerInWords(field, value);
  if (!field.matches(".boxes")) return field.matches("select") ? optionOf(field, value) : value;
  const values = JSON.parse(value);
  const given = boxes(field).filter((box) => values[box.dataset.key]);
  const figures = given.filter((box) => box.matches(TYPED));
  const said = (box, text = values[box.dataset.key]) =>
    box.dataset.key === "value" ? text : `${captionOf(box)}: ${box.matches("select") ? optionOf(box, text) : text}`;
  const isFigure = boxes(field).some((box) => box.matches(TYPED));
  return values.words ?? (isFigure ? figures : given).map((box) => said(box)).join(", ");
}
