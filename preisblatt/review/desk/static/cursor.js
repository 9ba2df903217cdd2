// The cell that the next click on a figure fills, and its way through a table.

const asNumber = (text) => Number(text.replace(/\s/g, "").replace(",", "."));
const hasDecimals = (text) => text.includes(",");

export class Cursor {
  // The cell, or null.
  at = null;
  // The user has put it there, so it stays whatever is clicked.
  isPlaced = false;
  goesDown = false;

  constructor(columns) {
    this.columns = columns.filter((column) => column.measure);
    this.visited = new Set(columns.filter((column) => column.visited).map(({ field }) => field));
  }

  get way() {
    const fields = this.columns.map(({ field }) => field);
    const chosen = fields.filter((field) => this.visited.has(field));
    return chosen.length ? chosen : fields.slice(-1);
  }

  start(row) {
    this.at = { row, field: this.way[0] };
    this.isPlaced = false;
  }

  advance() {
    const { row, field } = this.at;
    const index = (name) => this.columns.findIndex((column) => column.field === name);
    const next = this.way.find((name) => index(name) > index(field));
    if (this.goesDown) this.at = { row: row + 1, field };
    else this.at = next ? { row, field: next } : { row: row + 1, field: this.way[0] };
    this.isPlaced = false;
  }

  // A figure such as `über 15.000` starts this tier, unless the user has aimed it at its end.
  startsTier(figure, rows) {
    if (!figure.isLower || this.at.field !== "up_to") return false;
    const above = rows[this.at.row - 1]?.up_to;
    const adjoins = above && Math.abs(asNumber(figure.gives.bound) - asNumber(above)) <= 1;
    return adjoins || !(this.isPlaced || this.goesDown);
  }

  // Moves to the cell that a figure is meant for, and returns that cell's column.
  settle(figure, rows) {
    const column = () => this.columns.find(({ field }) => field === this.at.field);
    if (!column()) this.start(this.at.row);
    const above = rows[this.at.row - 1]?.up_to;
    const mayMove = !this.isPlaced && !this.goesDown && this.at.field === "up_to";
    if (mayMove && above && isNoBound(figure.gives.bound, above)) this.advance();
    return column();
  }
}

// An open top tier prints no bound, so the click after the row above is on its base or its price.
function isNoBound(text, above) {
  return hasDecimals(text) && (!hasDecimals(above) || asNumber(text) < asNumber(above));
}

// Two rising figures in one place, as in `1.001 – 4.000`.
export function isRange(figures) {
  const [low, high] = figures.map((figure) => figure.gives.bound);
  return figures.length === 2 && asNumber(low) < asNumber(high) && hasDecimals(high) <= hasDecimals(low);
}
