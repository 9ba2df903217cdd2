// The list and the sheets of the review page. The desk imports it too.

export const all = (root, selector) => [...root.querySelectorAll(selector)];
export const ids = (text) => text.split(" ").filter(Boolean);

// The list

function setUpSorting(list) {
  const body = list.querySelector("tbody");
  const worstFirst = [...body.rows];
  const headings = all(list, "th");
  const collator = new Intl.Collator("de", { numeric: true });
  const compare = (a, b) =>
    "key" in a.dataset
      ? a.dataset.key - b.dataset.key
      : collator.compare(a.textContent, b.textContent);

  headings.forEach((heading, column) => {
    heading.addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      body.append(...[...worstFirst].sort((a, b) => sign * compare(a.cells[column], b.cells[column])));
    });
  });
}

function setUpFilters(list) {
  const [search, verdict, open, count] = ["search", "verdict", "open", "count"].map((id) =>
    document.getElementById(id),
  );
  const rows = all(list, "tbody tr");

  function filter() {
    const words = search.value.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const text = row.textContent.toLowerCase();
      row.hidden = !(
        words.every((word) => text.includes(word)) &&
        ["", row.dataset.verdict].includes(verdict.value) &&
        (!open.checked || "open" in row.dataset)
      );
    }
    count.textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} shown`;
  }

  list.addEventListener("input", filter);
  // On the way back from a sheet, the browser restores the fields without an input event.
  window.addEventListener("pageshow", filter);
}

// A sheet

export function marksOf(sheet, numbers) {
  return ids(numbers).flatMap((id) => all(sheet, `[data-marks~="${id}"]`));
}

// Centres all marks if they fit, and else the first. The page itself stays where it is.
export function bringIntoView(scroller, marks) {
  const view = scroller.getBoundingClientRect();
  const boxes = marks.map((mark) => mark.getBoundingClientRect());
  const offset = (start, end) => {
    const low = Math.min(...boxes.map((box) => box[start]));
    const high = Math.max(...boxes.map((box) => box[end]));
    const fits = high - low < view[end] - view[start];
    const centre = fits ? (low + high) / 2 : (boxes[0][start] + boxes[0][end]) / 2;
    return centre - (view[start] + view[end]) / 2;
  };
  const hidden = boxes.some((box) => box.left < view.left || box.right > view.right);
  scroller.scrollBy(hidden ? offset("left", "right") : 0, offset("top", "bottom"));
}

export function select(sheet, pointer, { scroll }) {
  all(sheet, ".selected, .related").forEach((old) => old.classList.remove("selected", "related"));
  const own = marksOf(sheet, pointer.dataset.shows);
  const related = marksOf(sheet, pointer.dataset.also);
  [pointer, ...own].forEach((element) => element.classList.add("selected"));
  related.forEach((mark) => mark.classList.add("related"));
  sheet.querySelector(".account").textContent = pointer.title;
  if (scroll && own.length) bringIntoView(sheet.querySelector(".scroller"), [...own, ...related]);
}

// The value that was read from a mark, or else the one that the mark vouches for.
export function pointerOf(sheet, mark) {
  for (const selector of [".value[data-shows", ".value[data-also", "[data-shows"]) {
    for (const id of ids(mark.dataset.marks)) {
      const pointer = sheet.querySelector(`${selector}~="${id}"]`);
      if (pointer) return pointer;
    }
  }
  return null;
}

function toggleZoom(sheet, button) {
  const scroller = sheet.querySelector(".scroller");
  button.setAttribute("aria-pressed", scroller.classList.toggle("zoomed"));
  const selected = all(scroller, ".selected");
  if (selected.length) bringIntoView(scroller, selected);
}

function setUpSheet(sheet) {
  sheet.addEventListener("click", ({ target }) => {
    const clicked = target.closest("[data-shows], [data-marks], .zoom");
    if (!clicked) return;
    if (clicked.matches(".zoom")) return toggleZoom(sheet, clicked);
    if (clicked.matches("[data-shows]")) return select(sheet, clicked, { scroll: true });
    const pointer = pointerOf(sheet, clicked);
    if (!pointer) return;
    select(sheet, pointer, { scroll: false });
    pointer.closest("details")?.setAttribute("open", "");
    pointer.scrollIntoView({ block: "center" });
  });
  const lead = sheet.querySelector("[data-lead]");
  if (lead) select(sheet, lead, { scroll: true });
}

const list = document.getElementById("list");
if (list) {
  setUpSorting(list);
  setUpFilters(list);
}
all(document, ".sheet").forEach(setUpSheet);
