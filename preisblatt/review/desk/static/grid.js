// One table of the draft: its cells, and what typing, pasting and clicks on figures do to them.

import { Cursor, isRange } from "./cursor.js";
import { element } from "./dom.js";
import { filled } from "./draft.js";
import { request, showError, state } from "./frame.js";
import { details, heading, rowOf, terms } from "./grid-view.js";
import { all } from "./review.js";

export class Grid extends EventTarget {
  #cursors = new Map();
  // The fee rows that are set together.
  picked = new Set();
  #clicked = [];
  #evidence = [];
  #isFocusing = false;

  constructor(home, foot, draft) {
    super();
    Object.assign(this, { home, foot, draft, index: null });
    home.addEventListener("focusin", ({ target }) => this.#onFocus(target));
    home.addEventListener("keydown", (event) => this.#onKey(event));
    home.addEventListener("paste", (event) => this.#onPaste(event));
  }

  get table() {
    return this.draft.form.tables[this.index];
  }

  get columns() {
    return state.layouts[this.table.layout];
  }

  get cursor() {
    const name = `${this.index} ${this.table.layout}`;
    if (!this.#cursors.has(name)) this.#cursors.set(name, new Cursor(this.columns));
    return this.#cursors.get(name);
  }

  // A formula has one row. Other tables end in an empty one.
  get rowCount() {
    if (this.table.layout === "sigmoid") return 1;
    return Math.max(this.table.rows.length, this.cursor.at?.row ?? 0) + 1;
  }

  show(index) {
    this.index = index;
    this.picked.clear();
    this.#evidence = [];
    this.foot.replaceChildren();
    this.foot.className = this.table?.layout ?? "";
    if (index === null) return this.home.replaceChildren();
    this.cursor.at = null;
    if (!this.table.rows.length) this.cursor.start(0);
    this.draw();
  }

  draw({ focus = false } = {}) {
    const rows = Array.from({ length: this.rowCount }, (_, row) => rowOf(this, row));
    const body = element("tbody", {}, ...rows);
    const table = element("table", { className: `grid ${this.table.layout}` }, heading(this), body);
    this.home.replaceChildren(terms(this), table);
    this.annotate(this.#evidence);
    this.#showCursor(focus);
  }

  // Colours the cells by what confirms them. `evidence` has an item for each filled row.
  annotate(evidence) {
    this.#evidence = evidence;
    const rows = filled(this.table);
    const before = this.draft.hasChanged(this.index) ? this.draft.before.tables[this.index]?.rows : null;
    for (const cell of all(this.home, "td input")) {
      const position = rows.indexOf(this.table.rows[cell.dataset.row]);
      const known = rows.length === evidence.length && evidence[position]?.[cell.dataset.field];
      cell.dataset.tone = known?.tone ?? "";
      cell.title = known?.account ?? cell.value;
      cell.placeholder = known?.value ?? "";
      cell.places = known || null;
      const was = before?.length === this.table.rows.length && before[cell.dataset.row];
      cell.classList.toggle("edited", Boolean(was) && (was[cell.dataset.field] ?? "") !== cell.value);
    }
  }

  cell(row, field) {
    return this.home.querySelector(`td [data-row="${row}"][data-field="${field}"]`);
  }

  point(row, field) {
    Object.assign(this.cursor, { at: { row, field }, isPlaced: true });
    this.draw({ focus: true });
  }

  change(mutate, name) {
    this.draft.change(this.index, mutate, name && `${this.index} ${name}`);
  }

  // Sets one cell from its own control, which keeps the focus.
  type(row, field, text) {
    if (this.picked.has(row) && field !== "price") return this.#typeInPicked(row, field, text);
    const isNew = !filled(this.table).includes(this.table.rows[row]);
    this.change((table) => this.#put(table, row, { [field]: text }), `${row} ${field}`);
    if (!isNew) return this.home.querySelector("tbody").rows[row].refresh();
    this.draw({ focus: true });
    this.cell(row, field)?.setSelectionRange?.(text.length, text.length);
  }

  // Picks a row or lets it go. With `isSpan`, it picks all rows from the one picked last.
  pick(row, isSpan) {
    const last = [...this.picked].at(-1) ?? row;
    if (isSpan) for (let n = Math.min(last, row); n <= Math.max(last, row); n += 1) this.picked.add(n);
    else if (!this.picked.delete(row)) this.picked.add(row);
    this.point(row, "price");
  }

  #typeInPicked(row, field, text) {
    const rows = [...this.picked];
    this.change((table) => rows.forEach((n) => this.#put(table, n, { [field]: text })), `${rows} ${field}`);
    for (const n of rows) {
      this.home.querySelector("tbody").rows[n].refresh();
      if (n !== row && this.cell(n, field)) this.cell(n, field).value = text;
    }
  }

  // Fills the current cell from figures that share a place, and says so in words. Returns null if
  // it must be told which figure.
  take(figures) {
    const { cursor } = this;
    if (!cursor.at) cursor.start(this.table.layout === "sigmoid" ? 0 : this.table.rows.length);
    const isPair = ["lower", "up_to"].includes(cursor.at.field) && isRange(figures);
    if (figures.length > 1 && !isPair) return null;
    const [figure, last] = [figures[0], figures.at(-1)];
    if (!isPair && cursor.startsTier(figure, this.table.rows)) return this.#takeLower(figure);
    let cells = { lower: figure.gives.bound, up_to: last.gives.bound };
    if (isPair) cursor.at.field = "up_to";
    else {
      const { field, measure } = cursor.settle(figure, this.table.rows);
      cells = { [field]: figure.gives[measure] };
      if (measure === "fee") cells = { ...this.#termsFrom(figure), ...cells };
      cursor.visited.add(field);
    }
    this.change((table) => this.#put(table, cursor.at.row, cells));
    const { title, field } = this.columns.find((column) => column.field === cursor.at.field);
    const words = `${title} in row ${cursor.at.row + 1} is now ${cells[field]}, from “${last.text}”.`;
    this.#advance();
    return words;
  }

  insert(row) {
    this.picked.clear();
    this.change((table) => table.rows.splice(row, 0, {}));
    this.cursor.start(row);
    this.draw({ focus: true });
  }

  remove(row) {
    this.picked.clear();
    this.change((table) => table.rows.splice(row, 1));
    this.cursor.at = null;
    this.draw();
  }

  empty() {
    this.picked.clear();
    this.change((table) => (table.rows = []));
    this.cursor.start(0);
    this.draw();
  }

  async scale(field, factor) {
    const { index, table } = this;
    const texts = table.rows.map((row) => row[field] ?? "");
    const answer = await request("/scale", { layout: table.layout, field, texts, factor }).catch(showError);
    if (!answer || index !== this.index) return;
    this.change(({ rows }) => answer.texts.forEach((text, row) => (rows[row][field] = text)));
    this.draw();
  }

  // The cursor stays, as the tier's upper bound may follow.
  #takeLower({ gives, text }) {
    const { row } = this.cursor.at;
    this.change((table) => this.#put(table, row, { lower: gives.bound }));
    this.cursor.isPlaced = false;
    this.draw({ focus: true });
    return `From in row ${row + 1} is now ${gives.bound}, from “${text}”.`;
  }

  // The words around a figure fill a row that has no price yet, or that only a click has filled.
  #termsFrom({ fee, period, gives }) {
    const row = this.table.rows[this.cursor.at.row] ?? {};
    const holds = (cells) => Object.keys({ ...cells, ...row }).every((f) => f === "area" || cells[f] === row[f]);
    const earlier = this.#clicked.find(holds);
    this.#clicked.push({ ...fee, price: gives.fee });
    if (earlier) return { ...Object.fromEntries(Object.keys(earlier).map((field) => [field, ""])), ...fee };
    return { ...(row.price ? {} : { ...fee, ...row }), ...(period ? { period } : {}) };
  }

  #put(table, row, cells) {
    while (table.rows.length <= row) table.rows.push({});
    if (!Object.keys(table.rows[row]).length) {
      for (const { field } of this.columns.filter((column) => column.inherited)) {
        table.rows[row][field] = table.rows[row - 1]?.[field] ?? "";
      }
    }
    Object.assign(table.rows[row], cells);
  }

  #advance() {
    this.cursor.advance();
    if (this.table.layout === "sigmoid" && this.cursor.at.row) this.cursor.at = null;
    this.draw({ focus: true });
  }

  #showCursor(focus) {
    const { at } = this.cursor;
    all(this.home, ".current").forEach((old) => old.classList.remove("current"));
    const cell = at && this.cell(at.row, at.field);
    cell?.classList.add("current");
    this.foot.replaceChildren(...(at ? details(this, at.row) : []));
    if (!(focus && cell)) return;
    this.#isFocusing = true;
    cell.focus();
    cell.select?.();
    this.#isFocusing = false;
  }

  #onFocus(target) {
    if (this.#isFocusing || !target.matches("td [data-field]")) return;
    const at = { row: Number(target.dataset.row), field: target.dataset.field };
    Object.assign(this.cursor, { at, isPlaced: true });
    this.#showCursor(false);
    if (target.places) this.dispatchEvent(new CustomEvent("point", { detail: target.places }));
  }

  #onKey(event) {
    if (event.key === "Escape") {
      this.cursor.at = null;
      this.picked.clear();
      return this.draw();
    }
    if (!event.target.matches("td input") || event.ctrlKey || event.metaKey) return;
    const { row, field } = event.target.dataset;
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (step) this.cell(Number(row) + step, field)?.focus();
    else if (event.key === "Enter") this.#advance();
    else return;
    event.preventDefault();
  }

  async #onPaste(event) {
    const text = event.clipboardData.getData("text/plain");
    if (event.target.matches("td [data-field]") && /[\t\n]/.test(text)) {
      event.preventDefault();
      await this.paste(text);
    }
  }

  async paste(text) {
    const { index, cursor, table } = this;
    const { row, field } = cursor.at;
    showError(null);
    const answer = await request("/paste", { layout: table.layout, field, text }).catch(showError);
    if (!answer || index !== this.index) return;
    this.change((changed) => answer.rows.forEach((cells, n) => this.#put(changed, row + n, cells)));
    cursor.at = null;
    this.draw();
  }
}
