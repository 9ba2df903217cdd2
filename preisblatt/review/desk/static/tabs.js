// One tab for each table, which says at a glance whether it is there and sound.

import { element } from "./dom.js";
import { filled } from "./draft.js";

const MAX_KEYS = 9;

function titleOf(table) {
  if (!table.customer) return table.layout === "fees" ? "Fees" : "Concession";
  return `${table.customer.toUpperCase()} ${table.quantity}`;
}

export function tabs({ draft, preview, shown, onShow, onAdd }) {
  const tab = (index, title, tone, note, key, area = "") =>
    element(
      "button",
      {
        role: "tab",
        ariaSelected: String(index === shown),
        className: tone,
        dataset: key <= MAX_KEYS ? { key } : {},
        onclick: () => onShow(index),
      },
      title,
      area && element("small", { className: "area", title: area }, element("bdi", {}, area)),
      element("small", {}, note),
    );
  const ofTable = (table, index) => {
    const count = filled(table).length;
    const cells = (preview.tables[index]?.cells ?? []).flatMap(Object.values);
    const isChanged = draft.hasChanged(index);
    let [tone, note] = ["", table.layout === "sigmoid" ? "formula" : `${count} row${count === 1 ? "" : "s"}`];
    if (!count) [tone, note] = table.customer ? ["problem missing", "missing"] : ["", "none"];
    else if (cells.some((cell) => cell.tone === "problem")) tone = "problem";
    else if (isChanged) tone = "person";
    return tab(index, titleOf(table), tone, isChanged ? "changed" : note, index + 2, table.area);
  };
  const { operator, valid_from } = draft.form.particulars;
  const lacks = [!operator && "operator", !valid_from && "date"].filter(Boolean).join(", ");
  return [
    tab(null, "Sheet", lacks ? "problem missing" : "", lacks ? `no ${lacks}` : "operator, date", 1),
    ...draft.form.tables.map(ofTable),
    element("button", { title: "Add a charge", ariaLabel: "Add a charge", onclick: onAdd }, "+"),
  ];
}
