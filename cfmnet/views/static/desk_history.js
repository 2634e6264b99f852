// The History page's search is a view like any other, so that Back returns from it.
import { go } from "./desk_api.js";

document.addEventListener("submit", (event) => {
  if (event.target.id !== "search-history") return;
  event.preventDefault();
  go({ ...Object.fromEntries(new FormData(event.target)), focus: "history-words" });
});
