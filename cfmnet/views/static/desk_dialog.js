// A request to which the server may reply with questions.
import { newId, post, working } from "./desk_requests.js";
import { byThePage } from "./desk_screen.js";
import { byId, element } from "./questions.js";

// The last reply, or null if the analyst cancels.
export async function postAndAnswer(address, keys) {
  const request = { id: newId(), ...keys, answers: [] };
  let reply = await post(address, request);
  while (reply.question) {
    working("Waiting for your answer");
    const answer = await inDialog(reply.question);
    if (answer === null) return null;
    working("Saving…");
    request.answers.push(answer);
    reply = await post(address, request);
  }
  return reply;
}

function inDialog({ text, verb, details, proposal }) {
  const dialog = byId("dialog");
  byId("asked").textContent = text;
  byId("agree").textContent = verb;
  byId("consequences").replaceChildren(...details.map((words) => element("li", {}, words)));
  Object.assign(byId("reply"), { hidden: proposal === null, required: proposal !== null, value: proposal ?? "" });
  dialog.returnValue = "";
  byThePage(() => dialog.showModal());
  if (proposal === null) byId("cancel").focus();
  else byId("reply").select();
  const answer = () => (dialog.returnValue ? byId("reply").value : null);
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(answer()), { once: true }));
}
