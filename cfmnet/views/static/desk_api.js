// What the script of one page may use. It also gets the event `shown` on the document, with each reply as its detail.
export { act, request } from "./desk_actions.js";
export { refuse, say } from "./desk_notes.js";
export { go, stay } from "./desk_places.js";
export { tab, working } from "./desk_requests.js";
