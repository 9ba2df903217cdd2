// A sheet's page. Each change of the draft is tried on the server, and the result shown.

import { byId, say } from "./dom.js";
import { Draft, filled } from "./draft.js";
import { act, askAndAct, askReason, offerReasons, request, showError, state, unsaved } from "./frame.js";
import { Grid } from "./grid.js";
import { all, ids, select } from "./review.js";
import { Source } from "./source.js";
import { tabs } from "./tabs.js";

const PAUSE_MS = 150;
// A key that is struck twice must not accept the next sheet too.
const FIRST_LOOK_MS = 500;

const sheet = document.querySelector(".sheet");
const draft = new Draft(state.form);
const grid = new Grid(byId("table"), byId("details"), draft);
const source = new Source(sheet, onFigures);
const fields = all(byId("particulars"), ".fields [name]");
let preview = state.preview;
let corrections = 0;
let isSeen = false;

// Showing

function showTable(index) {
  byId("particulars").hidden = index !== null;
  grid.show(index);
  byId("panel").scrollTop = 0;
  showEvidence();
}

function openTable(index) {
  showTable(index);
  const known = preview.tables[index];
  const shows = (known?.cells ?? []).flatMap((row) => (row.price ?? row.local)?.shows ?? []);
  if (shows.length) source.point({ shows });
  document.activeElement.blur();
}

function addCharge() {
  const blank = { layout: "steps", customer: "slp", quantity: "energy", area: "", rows: [] };
  const index = draft.form.tables.push({ ...blank, top_continues: false, confirmed: false }) - 1;
  draft.touched.push(index);
  showTable(index);
}

// The markup comes from the server's templates, which escape all text.
function showPreview() {
  byId("checks").innerHTML = preview.checks;
  byId("examples").innerHTML = preview.examples;
  byId("bills").innerHTML = preview.bills;
  source.colour(preview.tones);
  showEvidence();
}

function showEvidence() {
  const known = preview.tables[grid.index];
  if (grid.index !== null) grid.annotate(known?.cells ?? []);
  byId("plot").innerHTML = known?.plot ?? "";
  byId("bills").hidden = grid.table?.layout !== "fees";
  byId("examples").hidden = grid.index === null;
  showControls();
}

function showControls() {
  const { isChanged } = draft;
  const shown = grid.index;
  byId("tabs").replaceChildren(...tabs({ draft, preview, shown, onShow: openTable, onAdd: addCharge }));
  byId("save").hidden = byId("discard").hidden = !isChanged;
  byId("correct").hidden = !(isChanged && corrections);
  byId("withdraw").hidden = isChanged;
  byId("accept").hidden = isChanged || state.refused;
  byId("accept").disabled = !(isSeen && state.preview.findings.length);
  byId("undo").disabled = !(draft.hasSteps || byId("undo").dataset.undo);
  byId("checks").hidden = state.refused && !isChanged;
  sheet.classList.toggle("changed", isChanged);
  offerReasons(isChanged ? "save" : "accept");
}

function showForm(index) {
  fields.forEach((field) => (field.value = draft.form.particulars[field.name]));
  showTable(index !== null && !draft.form.tables[index] ? 0 : index);
}

function showMistake(mistake) {
  all(sheet, "[aria-invalid]").forEach((old) => old.removeAttribute("aria-invalid"));
  say(byId("mistake"), mistake?.message);
  sheet.classList.toggle("untried", Boolean(mistake));
  if (!mistake) return;
  const isHere = mistake.table === grid.index && mistake.row !== null;
  const control = isHere ? grid.cell(mistake.row, mistake.field) : fields.find((f) => f.name === mistake.field);
  control?.setAttribute("aria-invalid", "true");
}

// Trying

let [version, timer, isTrying] = [0, null, false];

// One trial runs at a time, and only that of the latest draft is shown.
async function tryDraft() {
  if (isTrying) return;
  isTrying = true;
  const tried = version;
  const answer = await request(`${state.url}/trial`, draft.edit).catch(showError);
  isTrying = false;
  if (tried !== version) return tryDraft();
  if (!answer) return;
  corrections = answer.corrections;
  showMistake(answer.mistake);
  sheet.classList.remove("trying");
  if (answer.mistake) return showControls();
  preview = answer;
  if (draft.follow(answer.tables.map(({ table }) => table)).includes(grid.index)) grid.draw();
  showPreview();
}

draft.addEventListener("change", () => {
  version += 1;
  sheet.classList.add("trying");
  showControls();
  clearTimeout(timer);
  timer = setTimeout(tryDraft, PAUSE_MS);
});

// Clicks on the source and on findings

// The first cell whose evidence passes a test: its table's index, its row and its field.
function findCell(test) {
  for (const [index, { cells }] of preview.tables.entries()) {
    for (const [position, row] of cells.entries()) {
      const field = Object.keys(row).find((name) => test(row[name]));
      const table = draft.form.tables[index];
      if (field) return { index, field, row: table.rows.indexOf(filled(table)[position]), ...row[field] };
    }
  }
  return null;
}

function onFigures(figures, mark) {
  const own = ids(mark.dataset.marks).map(Number);
  const take = () => {
    const account = grid.take(figures);
    if (account) source.point({ shows: own, account });
    return Boolean(account);
  };
  if (grid.index !== null && grid.cursor.at) return take();
  const found = ["shows", "also"].map((name) => findCell((cell) => cell[name].some((id) => own.includes(id))));
  const value = found.find(Boolean);
  if (value) {
    showTable(value.index);
    source.point(value);
    const cell = grid.cell(value.row, value.field);
    cell?.classList.add("selected");
    cell?.scrollIntoView({ block: "nearest" });
    return true;
  }
  if (grid.index !== null && mark.matches(".problem")) return take();
  source.point({ shows: own, account: "It is no value of the tariff. Click a cell first, to fill it." });
  return true;
}

function editValue(path) {
  const field = fields.find(({ name }) => name === path);
  const value = findCell((cell) => cell.path === path);
  if (field) {
    showTable(null);
    field.focus();
  } else if (value) {
    showTable(value.index);
    grid.point(value.row, value.field);
    source.point(value);
  }
}

// Brings the rows or the examples that the worst finding is about into sight.
function showLead({ values, isExample }) {
  const found = values.map((path) => findCell((cell) => cell.path === path));
  const cells = found.filter((value) => value?.index === grid.index).map(({ row, field }) => grid.cell(row, field));
  cells.forEach((cell) => cell?.classList.add("selected"));
  for (const cell of [cells.at(-1), cells[0]]) cell?.closest("tr").scrollIntoView({ block: "nearest" });
  if (isExample) byId("examples").scrollIntoView({ block: "start" });
}

// Acting

function undoStep() {
  const step = draft.undo();
  if (!step) return false;
  showForm(step.index);
  source.point({ shows: [], account: "The last change is undone." });
  return true;
}

// Enters a finding's open figures as fees that no bill has.
function leaveOut(figures) {
  // The findings on the page are those of an earlier draft.
  if (sheet.matches(".trying, .untried")) return;
  const listed = figures.map(({ label }) => label).join("; ");
  askReason("leave_out", "Leave out", `Nothing will be billed from these figures: ${listed}`, (reason) => {
    if (!reason.trim()) return;
    const index = draft.form.tables.findIndex(({ layout }) => layout === "fees");
    const added = figures.map((cells) => ({ ...cells, kind: "other", left_out: reason.trim() }));
    draft.change(index, ({ rows }) => rows.push(...added));
    showTable(index);
    grid.cell(grid.table.rows.length - 1, "price").closest("tr").scrollIntoView({ block: "nearest" });
  });
}

const save = () => draft.isChanged && act("save", { edit: draft.edit });

byId("save").onclick = save;
byId("accept").onclick = () => act("accept", { seen: state.preview.findings });
byId("discard").onclick = () => {
  draft.discard();
  showForm(grid.index);
  source.point({ shows: [], account: "All changes are discarded." });
};
byId("withdraw").onclick = () => {
  const [title, what] = state.refused
    ? ["Dismiss", "The file leaves the queue."]
    : ["Withdraw", "Nothing is billed from this sheet any more."];
  askAndAct("withdraw", { seen: state.documents }, title, what);
};
byId("correct").onclick = () => {
  const what = "The changed values are set as you typed them, and are not looked up on the sheet.";
  askAndAct("correct", { edit: draft.edit }, "Correct", what);
};
byId("reason").oninput = ({ target }) => (target.isTyped = true);
byId("checks").addEventListener("click", ({ target }) => {
  if (target.dataset.edit) editValue(target.dataset.edit);
  else if (target.dataset.leaveOut) leaveOut(preview.unplaced[target.dataset.leaveOut]);
  else if (target.matches(".message")) target.classList.toggle("whole");
});
for (const field of fields) {
  field.oninput = () => draft.change(null, (given) => (given[field.name] = field.value), field.name);
}
grid.addEventListener("point", ({ detail }) => source.point(detail));
document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || document.querySelector("dialog[open]")) return;
  if (event.key === "Enter") save();
  else if (event.key === "z" && !event.target.closest(".actions")) undoStep();
  else return;
  event.preventDefault();
});
// An empty table has a cursor before any of its cells has the focus.
document.addEventListener("paste", (event) => {
  const isFree = !event.target.matches("input, select") && grid.index !== null && grid.cursor.at;
  if (isFree) grid.paste(event.clipboardData.getData("text/plain"));
});
Object.assign(unsaved, { exists: () => draft.isChanged, undo: undoStep });

sheet.querySelector(".sources").append(byId("bills"));
showForm(state.lead);
showPreview();
showLead(state.concern);
const lead = sheet.querySelector("#checks [data-lead]") ?? sheet.querySelector("[data-lead]");
if (lead && !state.refused) select(sheet, lead, { scroll: true });
setTimeout(() => {
  isSeen = true;
  showControls();
}, FIRST_LOOK_MS);
await source.load();
// The next sheet is read while the user works on this one.
const next = document.querySelector("[rel=next]");
if (next) fetch(`${next.href}/figures`).catch(() => null);
