// Makes a part of the page equal to a new one by changing only what differs, so that the focus, the caret and the scroll
// position stay. Elements are matched by their id or their field, and others by their place. What a script has put in
// stays: an element with `data-by-script`, and the attributes that an element lists in `data-keeps`.

const SET_BY_THE_PAGE = new Set(["hidden", "open", "aria-expanded", "aria-invalid", "aria-errormessage", "data-unsaved", "checked", "style"]);
const keyOf = (node) => node.dataset?.field ?? node.id ?? "";
const isSame = (one, other) => one.nodeName === other.nodeName && keyOf(one) === keyOf(other);

export function morphChildren(old, fresh) {
  let cursor = fromServer(old.firstChild);
  for (const node of [...fresh.childNodes]) {
    let match = cursor;
    while (match && keyOf(node) && !isSame(match, node)) match = fromServer(match.nextSibling);
    if (!match || !isSame(match, node)) {
      old.insertBefore(node, cursor);
      continue;
    }
    while (cursor !== match) cursor = removeAndGoOn(cursor);
    cursor = fromServer(match.nextSibling);
    morph(match, node);
  }
  while (cursor) cursor = removeAndGoOn(cursor);
}

function fromServer(node) {
  while (node?.dataset?.byScript !== undefined) node = node.nextSibling;
  return node;
}

function removeAndGoOn(node) {
  const next = fromServer(node.nextSibling);
  node.remove();
  return next;
}

function morph(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeType !== Node.ELEMENT_NODE) {
    old.data = fresh.data;
    return;
  }
  const isControl = old.closest("[data-field], .question, details");
  const kept = fresh.dataset?.keeps?.split(" ") ?? [];
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    if (kept.includes(name) || (isControl && SET_BY_THE_PAGE.has(name)) || old.getAttribute(name) === fresh.getAttribute(name)) continue;
    if (fresh.hasAttribute(name)) old.setAttribute(name, fresh.getAttribute(name));
    else old.removeAttribute(name);
  }
  morphChildren(old, fresh);
}
