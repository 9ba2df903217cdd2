// The elements of a grid.

import { checkbox, choice, element } from "./dom.js";
import { state } from "./frame.js";

// For a column that the sheet prints by the month, in MWh or in €/kWh, in words that were not read.
const FACTORS = { base: [12], bound: [1000], energy: [100], capacity: [12] };
const UNBILLED = ["service", "other"];

const inGrid = (grid) => grid.columns.filter((column) => !column.detail);
const spaced = (name) => name.replaceAll("_", " ");
const button = (text, title, onclick) =>
  element("button", { className: "link", title, ariaLabel: title, tabIndex: -1, onclick }, text);

// What holds for the whole table.
export function terms(grid) {
  const { table } = grid;
  const set = (name, value) => {
    if (["customer", "quantity"].includes(name)) grid.draft.reassign(grid.index, name, value);
    else grid.change((changed) => (changed[name] = value));
    if (!table.rows.length) grid.cursor.start(0);
    grid.draw();
  };
  const pick = (name, ariaLabel, options) =>
    choice(options, table[name], { ariaLabel, onchange: ({ target }) => set(name, target.value) });
  const area = element("input", { value: table.area, placeholder: "all areas", ariaLabel: "Area" });
  area.oninput = () => grid.change((changed) => (changed.area = area.value), "area");
  const ofCharge = table.customer && [
    pick("customer", "Customer", ["slp", "rlm"]),
    pick("quantity", "Quantity", ["energy", "capacity"]),
    pick("layout", "Model", ["steps", "zones", "sigmoid"]),
    area,
    checkbox("top continues", table.top_continues, (on) => set("top_continues", on), {
      title: "The sheet says that the top tier also prices what lies above its bound",
    }),
  ];
  return element(
    "div",
    { className: "terms" },
    ...(ofCharge || []),
    checkbox("right as it is", table.confirmed, (on) => set("confirmed", on), {
      title: "Enter this table even if nothing in it is changed",
    }),
  );
}

export function heading(grid) {
  const { table, cursor } = grid;
  const head = ({ field, title, unit, measure, control }) => {
    const visit = (on) => {
      cursor.visited[on ? "add" : "delete"](field);
      if (cursor.at && !cursor.isPlaced) cursor.start(cursor.at.row);
      grid.draw();
    };
    const hint = { title: "The cursor stops in this column" };
    const factors = (table.customer && FACTORS[measure === "price" ? table.quantity : measure]) || [];
    const scale = (by) => button(`×${by}`, `Multiply ${title} by ${by}`, () => grid.scale(field, by));
    return element(
      "th",
      { className: control },
      measure && table.customer ? checkbox(title, cursor.visited.has(field), visit, hint) : title,
      element("small", {}, state.units[unit]?.[table.quantity] ?? unit, ...factors.map(scale)),
    );
  };
  const turn = () => {
    cursor.goesDown = !cursor.goesDown;
    grid.draw({ focus: true });
  };
  const [arrow, other] = cursor.goesDown ? ["↓", "along the rows"] : ["→", "down the columns"];
  const hasTiers = ["steps", "zones"].includes(table.layout);
  const first = element("th", { className: "way" }, hasTiers && button(arrow, `Move ${other}`, turn));
  const last = element("th", {}, button("Empty", "Empty the table", () => grid.empty()));
  return element("thead", {}, element("tr", {}, first, ...inGrid(grid).map(head), last));
}

export function rowOf(grid, row) {
  const cells = () => grid.table.rows[row] ?? {};
  const control = ({ field, title, control, options }) => {
    const value = cells()[field] ?? "";
    const properties = {
      ariaLabel: `${title}, row ${row + 1}`,
      dataset: { row, field },
      oninput: ({ target }) => grid.type(row, field, target.value),
    };
    if (control === "choice") return element("td", {}, choice(options, value, properties));
    const input = element("input", { ...properties, value, className: control, autocomplete: "off" });
    return element("td", {}, input);
  };
  const isReal = row < grid.table.rows.length;
  const tools = [
    button("+", `Insert a row above row ${row + 1}`, () => grid.insert(row)),
    button("×", `Remove row ${row + 1}`, () => grid.remove(row)),
  ];
  const pick = ({ shiftKey }) => grid.pick(row, shiftKey);
  const canPick = isReal && grid.table.layout === "fees";
  const note = element("small", { className: "faint" });
  const made = element(
    "tr",
    { className: isReal ? "" : "blank" },
    element("th", {}, canPick ? button(row + 1, `Pick row ${row + 1}, to set several rows at once`, pick) : row + 1),
    ...inGrid(grid).map(control),
    element("td", { className: "tools" }, ...(isReal ? tools : [])),
  );
  made.classList.toggle("picked", grid.picked.has(row));
  made.cells[1].append(note);
  made.refresh = () => {
    const isUnbilled = UNBILLED.includes(cells().kind);
    const chip = (text) => element("b", {}, text);
    const conditions = [...(isUnbilled ? ["in no bill"] : []), ...traits(grid.columns, cells())];
    note.replaceChildren(...conditions.map(chip), cells().label ?? "");
    note.title = [...conditions, cells().label].filter(Boolean).join(" · ");
    made.classList.toggle("unbilled", isUnbilled);
    made.classList.toggle("noted", Boolean(note.textContent));
  };
  made.refresh();
  return made;
}

// The conditions that a row holds beside its cells.
function traits(columns, cells) {
  const given = columns.filter(({ detail, field }) => detail && field !== "label" && cells[field]);
  return given.flatMap(({ field, title, control }) => {
    if (control === "choices") return cells[field].split(" ").map(spaced);
    return control === "flag" ? title : cells[field];
  });
}

// The controls for what the grid has no room for.
export function details(grid, row) {
  const cells = grid.table.rows[row];
  const columns = Object.keys(cells ?? {}).length ? grid.columns.filter(({ detail, control }) => detail && control !== "kept") : [];
  const control = ({ field, title, control, options }) => {
    const set = (text) => grid.type(row, field, text);
    if (control === "flag") return checkbox(title, Boolean(cells[field]), (on) => set(on ? "true" : ""));
    if (control === "text") {
      const input = element("input", { value: cells[field] ?? "", oninput: () => set(input.value) });
      return element("label", { className: field }, title, input);
    }
    const has = (option) => (cells[field] ?? "").split(" ").includes(option);
    const toggle = (option) => (on) => set(options.filter((o) => (o === option ? on : has(o))).join(" "));
    return element("span", {}, title, ...options.map((o) => checkbox(spaced(o), has(o), toggle(o))));
  };
  const rows = grid.picked.has(row) && grid.picked.size > 1 ? `${grid.picked.size} rows` : `Row ${row + 1}`;
  return columns.length ? [element("b", {}, rows), ...columns.map(control)] : [];
}
