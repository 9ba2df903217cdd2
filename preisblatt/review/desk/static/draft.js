// The form as the user has changed it, with the steps that led there.

const isBlank = (row) => !Object.values(row).some((text) => text.trim());
const sorted = (_, value) =>
  value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
const same = (one, other) => JSON.stringify(one, sorted) === JSON.stringify(other, sorted);

export const filled = (table) => table.rows.filter((row) => !isBlank(row));

export class Draft extends EventTarget {
  #steps = [];

  constructor(form) {
    super();
    this.before = form;
    this.form = structuredClone(form);
    // The indices of the tables that the user has changed. The others follow each trial.
    this.touched = [];
  }

  // What the server is sent.
  get edit() {
    const asSent = (table, index) =>
      this.touched.includes(index) ? table : (this.before.tables[index] ?? { ...table, rows: [] });
    return { before: this.before, after: { ...this.form, tables: this.form.tables.map(asSent) } };
  }

  get isChanged() {
    const tables = this.form.tables.some((_, index) => this.hasChanged(index));
    return tables || !same(this.form.particulars, this.before.particulars);
  }

  hasChanged(index) {
    if (!this.touched.includes(index)) return false;
    const [now, was] = [this.form.tables[index], this.before.tables[index] ?? { rows: [] }];
    if (!filled(now).length && !was.rows.length) return now.confirmed;
    return !same({ ...now, rows: filled(now) }, was);
  }

  // Changes a table, or with the index null the particulars. Changes under one `name` that follow
  // each other are one step, as the letters typed into a cell are.
  change(index, mutate, name = null) {
    if (!name || this.#steps.at(-1)?.name !== name) {
      this.#steps.push({ name, index, ...structuredClone({ form: this.form, touched: this.touched }) });
    }
    if (index !== null && !this.touched.includes(index)) {
      const table = this.form.tables[index];
      // What a trial has put here is not what is stored, so all of it must be entered.
      table.confirmed ||= !same(table.rows, this.before.tables[index]?.rows ?? []);
      this.touched.push(index);
    }
    mutate(index === null ? this.form.particulars : this.form.tables[index]);
    if (index !== null) tidy(this.form.tables[index]);
    this.dispatchEvent(new Event("change"));
  }

  // Makes a table that of another customer or quantity. The charge that it was keeps an empty table.
  reassign(index, name, value) {
    this.change(index, (table) => {
      const { tables } = this.form;
      const { customer, quantity, area } = table;
      const isTwin = (one, other) => ["customer", "quantity", "area"].every((key) => one[key] === other[key]);
      const layout = customer === "slp" ? "steps" : "zones";
      const left = { layout, customer, quantity, area, top_continues: false, rows: [], confirmed: false };
      table[name] = value;
      const isUsual = this.before.tables.some((known) => isTwin(known, left));
      if (!isUsual || tables.some((other) => isTwin(other, left))) return;
      const empty = tables.findIndex((other) => other !== table && isTwin(other, table) && !filled(other).length);
      const place = empty < 0 ? tables.length : empty;
      tables[place] = left;
      if (!this.touched.includes(place)) this.touched.push(place);
    });
  }

  // Returns the step that was taken back, if there was one.
  undo() {
    const step = this.#steps.pop();
    if (step) this.#restore(step);
    return step;
  }

  discard() {
    this.#steps = [];
    this.#restore({ form: structuredClone(this.before), touched: [] });
  }

  get hasSteps() {
    return this.#steps.length > 0;
  }

  // An entered table can change how the rest of the sheet is read. Returns the indices that did.
  follow(tables) {
    const differs = (table, index) => !this.touched.includes(index) && !same(table, this.form.tables[index]);
    const indices = [...tables.keys()].filter((index) => differs(tables[index], index));
    for (const index of indices) this.form.tables[index] = structuredClone(tables[index]);
    return indices;
  }

  #restore({ form, touched }) {
    Object.assign(this, { form, touched });
    this.dispatchEvent(new Event("change"));
  }
}

function tidy(table) {
  for (const row of table.rows) {
    for (const field of Object.keys(row)) if (row[field] === "") delete row[field];
  }
  while (table.rows.length && !Object.keys(table.rows.at(-1)).length) table.rows.pop();
}
