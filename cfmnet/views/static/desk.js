// The desk sends each change to the server and puts the reply in place. Every figure comes from there, as text.
import "./desk_actions.js";
import "./desk_forms.js";
import "./desk_history.js";
import "./desk_overview.js";
import "./desk_risk.js";
import "./desk_status.js";
import { lookAgain } from "./desk_places.js";
import { inTurn, isIdle, state } from "./desk_requests.js";
import { flush, isTyping } from "./desk_saving.js";
import { takeOver } from "./desk_unsent.js";

// Each second: what could not be saved, what others have changed, and what other tabs have left behind.
async function catchUp() {
  if (!(await flush())) return;
  await lookAgain();
  if (await takeOver()) await flush();
}

document.addEventListener("state", () => state.more && !state.trouble && isIdle() && inTurn(lookAgain));
setInterval(() => isIdle() && !isTyping() && inTurn(catchUp), 1000);
inTurn(async () => (await lookAgain(), await takeOver(), await flush()), "Working…");
