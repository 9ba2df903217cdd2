// What all pages share: the server, the keys, reasons, and undo.

import { byId, say } from "./dom.js";
import { all } from "./review.js";

const PATIENCE_MS = 2000;

export const state = JSON.parse(byId("state").textContent);
// The sheet's page puts its unsaved changes here.
export const unsaved = { exists: () => false, undo: () => false };
let isBusy = false;

export async function request(url, content) {
  const sent = content && {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(content),
  };
  const response = await fetch(url, sent).catch(() => {
    throw new Error("The desk does not answer. Start `preisblatt review` again.");
  });
  const answer = await response.json().catch(() => ({ error: response.statusText }));
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

export const showError = (error) => say(byId("error"), error?.message);

// Sends an action, and goes where the server says: to the next sheet, if this one is done.
async function perform(url, content) {
  if (isBusy) return;
  isBusy = true;
  showError(null);
  const slow = () => showError(new Error("Still saving. An ingest may hold the store."));
  const timer = setTimeout(slow, PATIENCE_MS);
  try {
    const answer = await request(url, content);
    unsaved.exists = () => false;
    location.assign(answer.url);
  } catch (error) {
    isBusy = false;
    showError(error);
  } finally {
    clearTimeout(timer);
  }
}

export function act(verb, content, reason = byId("reason").value) {
  return perform(`${state.url}/${verb}`, { ...content, reason, by: byId("by").value });
}

// A reason that was typed for another sheet gets into the field only by the user's choice.
export function offerReasons(verb, field = byId("reason"), list = byId("earlier")) {
  if (!field.isTyped) field.value = state.reasons[verb];
  const earlier = state.earlier[verb];
  list.hidden = !earlier.length;
  list.replaceChildren(new Option("Earlier …", ""), ...earlier.map((reason) => new Option(reason)));
  list.onchange = () => {
    field.value = list.value;
    list.value = "";
    field.dispatchEvent(new Event("input"));
    field.focus();
  };
}

// For the actions whose reason differs from sheet to sheet.
export function askAndAct(verb, content, title, explanation) {
  askReason(verb, title, explanation, (reason) => act(verb, content, reason));
}

export function askReason(verb, title, explanation, onReason) {
  const dialog = byId("ask");
  const reason = dialog.querySelector("input");
  dialog.querySelector("h2").textContent = dialog.querySelector(".primary").textContent = title;
  dialog.querySelector("p").textContent = explanation;
  offerReasons(verb, reason, dialog.querySelector("select"));
  dialog.returnValue = "";
  dialog.onclose = () => dialog.returnValue === "yes" && onReason(reason.value);
  dialog.showModal();
  reason.select();
}

function onKey(event) {
  const isTyping = event.target.matches("input:not([type=checkbox]), select");
  if (document.querySelector("dialog[open]")) return;
  if (event.key === "Escape") return event.target.blur();
  // A key that is held down must not accept one sheet after the other.
  if (isTyping || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  if (key.startsWith("Arrow") && event.target.matches(".scroller")) return;
  const bound = all(document, "a[data-key], button[data-key]");
  const target = bound.find((one) => one.dataset.key.split(" ").includes(key) && !one.hidden);
  if (!target) return;
  event.preventDefault();
  // Elsewhere the digits only show a tab, so one alone must not withdraw a document.
  if (target.dataset.choose) target.focus();
  else target.click();
}

document.addEventListener("keydown", onKey);
for (const button of all(document, "#undo, [data-undo]")) {
  button.onclick = () => {
    if (!unsaved.undo() && button.dataset.undo) perform(`/undo/${button.dataset.undo}`, {});
  };
}
byId("help").onclick = () => byId("keys").showModal();
window.addEventListener("beforeunload", (event) => unsaved.exists() && event.preventDefault());
// A page that the browser has kept for its Back button shows a store that is no more.
window.addEventListener("pageshow", (event) => event.persisted && location.reload());
