// The order and the filter of the list of events are keys of the first page's address. The server applies them.
import { stay } from "./desk_api.js";

const REMEMBERED = `cfmnet-list:${document.body.dataset.place}`;
const byId = (id) => document.getElementById(id);
const inAddress = () => Object.fromEntries(new URLSearchParams(location.search));
const ticks = () => [...document.querySelectorAll("#event-filter [name=only]")];
let wanted = null; // What the controls say, until the server has shown it.
let pause = null;

function ask(keys, delay = 0) {
  const asked = (wanted = Object.fromEntries(Object.entries({ ...(wanted ?? inAddress()), ...keys }).filter(([, value]) => value)));
  clearTimeout(pause);
  pause = setTimeout(async () => {
    if (byId("event-filter")) await stay(asked);
    if (wanted !== asked) return;
    wanted = null;
    showChoice();
  }, delay);
}

function showChoice() {
  if (wanted || !byId("event-filter")) return;
  const { find = "", only = "" } = inAddress();
  if (byId("find-event").value !== find) byId("find-event").value = find;
  for (const tick of ticks()) tick.checked = only.split(",").includes(tick.value);
  sessionStorage.setItem(REMEMBERED, location.search);
}

// The ways back from another page lead to the list as it was left.
function leadBack() {
  const query = byId("whole-study") ? location.search : sessionStorage.getItem(REMEMBERED);
  for (const link of document.querySelectorAll("#home, #pages a:first-child, #back a[href='?']")) link.setAttribute("href", query || "?");
}

document.addEventListener("input", ({ target }) => {
  if (target.id === "find-event") ask({ find: target.value }, 200);
  else if (ticks().includes(target)) ask({ only: ticks().filter((tick) => tick.checked).map((tick) => tick.value).join() });
});
document.addEventListener("click", ({ target }) => {
  if (target.matches("#events [data-sort]")) ask({ sort: target.dataset.sort });
  else if (target.id === "show-all") (ask({ find: "", only: "" }), byId("find-event").focus());
  else if (wanted && target.closest("a[data-view]")) (clearTimeout(pause), (wanted = null));
});
document.addEventListener("shown", () => (showChoice(), leadBack()));
