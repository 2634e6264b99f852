// The work on one model is one object with the keys of an assessment's file, so its answers and texts never part.
// Nothing here touches the page or the storage.

const HEADS = { title: "Title", analyst: "Analyst" };
const SLIP = 3; // So many characters may be deleted while typing without the text being kept as replaced.

export const inWords = (name) => name.replaceAll("_", " ");
export const isFor = (work, naming) => work.model === naming.model && (work.target ?? "") === (naming.target ?? "");
export const withoutBlanks = (keys) => Object.fromEntries(Object.entries(keys).filter(([, value]) => value));
export const entriesOf = (work) => [work.answers, work.left_over ?? {}].flatMap(Object.entries);
export const isEmpty = (work) => !entriesOf(work).length && !textsOf(work).length;

// A text is {field, text}, where the field is the name of its box.
export function textsOf(work) {
  const heads = [{ field: "title", text: work.assessment }, { field: "analyst", text: work.analyst }];
  const reasons = entriesOf(work).map(([node, entry]) => ({ field: `why:${node}`, text: entry.justification }));
  return [...heads, ...reasons].filter(({ text }) => text);
}

export const labelOf = (field) => inWords(HEADS[field] ?? field.replace(/^\w+:/, ""));
export const holds = (texts, { field, text }) => texts.some((other) => other.field === field && other.text.includes(text));

export function withEntry(work, node, keys) {
  const entry = withoutBlanks({ ...work.answers[node], ...keys });
  return { ...work, answers: withoutBlanks({ ...work.answers, [node]: Object.keys(entry).length && entry }) };
}

export function withText(work, field, text) {
  if (field.startsWith("why:")) return withEntry(work, field.slice(4), { justification: text });
  return { ...work, [field === "title" ? "assessment" : field]: text };
}

export function queryOf(work) {
  const answers = Object.entries(work.answers).map(([node, entry]) => [node, entry.state]);
  return new URLSearchParams(answers.filter(([, state]) => state)).toString();
}

// What is left over

export const nodeOfLeftOver = (name) => name.replace(/ \(\d+\)$/, "");

export function withLeftOver(work, node, entry) {
  let name = node;
  for (let number = 2; Object.hasOwn(work.left_over, name); number++) name = `${node} (${number})`;
  return { ...work, left_over: { ...work.left_over, [name]: entry } };
}

export const withoutLeftOver = (work, name) => ({ ...work, left_over: withoutBlanks({ ...work.left_over, [name]: null }) });

// An answer that does not fit the model is left over, and one that fits again comes back unless another has its place.
export function fitted(given, fits) {
  const leftOver = Object.entries(given.left_over ?? {}).map(([name, entry]) => [name, withoutBlanks(entry)]);
  let work = { ...given, answers: {}, left_over: Object.fromEntries(leftOver) };
  const returned = [];
  for (const [node, entry] of Object.entries(given.answers)) {
    work = fits(node, entry) ? withEntry(work, node, entry) : withLeftOver(work, node, withoutBlanks(entry));
  }
  for (const [name, entry] of leftOver.reverse()) {
    const node = fits(name, entry) ? name : nodeOfLeftOver(name);
    const isTaken = Object.entries(work.answers[node] ?? {}).some(([word, text]) => entry[word] && entry[word] !== text);
    if (!fits(node, entry) || isTaken) continue;
    work = withEntry(withoutLeftOver(work, name), node, entry);
    returned.push(node);
  }
  return { work, returned };
}

// Typing

function charactersLost(before, after) {
  const most = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < most && before[start] === after[start]) start++;
  while (start + end < most && before.at(-1 - end) === after.at(-1 - end)) end++;
  return before.length - start - end;
}

// Follows one visit to a box. Each call takes the box's new text, and gives the texts that must outlast the edit: the one
// that the box had, and any from which more than a slip has been deleted.
export function typingOver(first) {
  let [last, beforeDeleting] = [first, first];
  return (text) => {
    const lost = charactersLost(beforeDeleting, text);
    const kept = lost > SLIP || lost === beforeDeleting.length ? [first, beforeDeleting] : [first];
    const hasOnlyDeleted = text.length === last.length - charactersLost(last, text);
    if (!hasOnlyDeleted) beforeDeleting = text;
    last = text;
    return kept.filter((earlier) => earlier && !text.includes(earlier));
  };
}

// The file

// JSON's strings are YAML's, but for characters that YAML does not allow or takes for the end of a line.
function quoted(text) {
  const escaped = (sign) => `\\U${sign.codePointAt(0).toString(16).padStart(8, "0")}`;
  return JSON.stringify(String(text).replace(/\p{Cs}/gu, "\ufffd")).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, escaped);
}

// The assessment's file with everything as it was typed. It needs no server and no model.
export function fileOf(work) {
  const lines = ["format: 1"];
  for (const word of ["assessment", "analyst", "model", "model_hash", "target"]) {
    if (work[word]) lines.push(`${word}: ${quoted(work[word])}`);
  }
  for (const word of ["answers", "left_over"]) {
    const entries = Object.entries(work[word] ?? {});
    if (entries.length || word === "answers") lines.push(`${word}:${entries.length ? "" : " {}"}`);
    for (const [node, entry] of entries) {
      const keys = Object.entries(withoutBlanks(entry)).map(([key, text]) => `${key}: ${quoted(text)}`);
      lines.push(`  ${quoted(node)}: {${keys.join(", ")}}`);
    }
  }
  return new Blob([`${lines.join("\n")}\n`], { type: "application/yaml" });
}
