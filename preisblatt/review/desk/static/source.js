// The pane with the sheet: its figures can be clicked, and its colours follow each trial.

import { byId, element } from "./dom.js";
import { request, showError, state } from "./frame.js";
import { all, bringIntoView, ids, marksOf } from "./review.js";

// In rising order of alarm.
const TONES = ["plain", "confirmed", "unconfirmed", "corrected", "problem"];

// In characters: what the pane shows of a line.
const LINE_WIDTH = 84;

// Sets the tab stops of each table in a text so that its figures stand under their headings.
function alignColumns(scroller) {
  const runs = [[]];
  for (const line of all(scroller, ".lines td")) {
    if (line.textContent.includes("\t")) runs.at(-1).push(line);
    else if (runs.at(-1).length) runs.push([]);
  }
  for (const run of runs) {
    const rows = run.map((line) => line.textContent.split("\t"));
    const size = Math.max(...rows.flatMap((cells) => cells.slice(0, -1).map((c) => c.length))) + 2;
    const fits = rows.every((cells) => (cells.length - 1) * size + cells.at(-1).length <= LINE_WIDTH);
    if (fits) run.forEach((line) => (line.style.tabSize = size));
  }
}

export class Source {
  #figures = {};
  #tones = {};

  // `onFigures` gets the figures at a clicked place, and returns false if it needs just one.
  constructor(sheet, onFigures) {
    Object.assign(this, { sheet, onFigures });
    this.scroller = sheet.querySelector(".scroller");
    this.account = sheet.querySelector(".account");
    this.scroller.addEventListener("click", (event) => this.#onClick(event));
    document.addEventListener("keydown", ({ key }) => key === "Escape" && this.#closeChooser());
  }

  // The sheet is shown at once, and gets its figures when it has been read, which OCR makes slow.
  async load() {
    const standing = this.account.textContent;
    const waiting = (this.account.textContent = "Reading the sheet's figures …");
    const answer = await request(`${state.url}/figures`).catch(showError);
    if (!answer) return;
    const drawn = new DOMParser().parseFromString(answer.source, "text/html");
    const { scrollTop, scrollLeft } = this.scroller;
    const marked = (name) => all(this.scroller, `.${name}`).map((mark) => mark.dataset.marks);
    const outlined = ["selected", "related"].map((name) => [name, marked(name).join(" ")]);
    this.scroller.replaceChildren(...drawn.querySelector(".scroller").children);
    alignColumns(this.scroller);
    this.scroller.scrollTo(scrollLeft, scrollTop);
    for (const [name, marks] of outlined) {
      marksOf(this.sheet, marks).forEach((mark) => mark.classList.add(name));
    }
    this.#figures = answer.figures;
    for (const mark of all(this.scroller, "[data-marks]")) {
      const texts = this.#figuresAt(mark).map((figure) => figure.text);
      if (texts.length) mark.dataset.figure = texts.join(" | ");
    }
    this.colour(this.#tones);
    for (const picture of all(this.scroller, ".page:has(.mark:not(.plain)) img")) picture.loading = "eager";
    if (this.account.textContent === waiting) this.account.textContent = standing;
    this.scroller.classList.add("ready");
  }

  colour(tones) {
    this.#tones = tones;
    for (const mark of all(this.scroller, "[data-marks]")) {
      const own = ids(mark.dataset.marks).map((id) => TONES.indexOf(tones[id] ?? "plain"));
      mark.classList.remove(...TONES);
      mark.classList.add(TONES[Math.max(...own)]);
    }
  }

  // Outlines a value's place and dashes its twins. It scrolls only if the place is out of sight.
  point({ shows, also = [], account = "" }) {
    all(this.sheet, ".selected, .related").forEach((old) => old.classList.remove("selected", "related"));
    const own = marksOf(this.sheet, shows.join(" "));
    own.forEach((mark) => mark.classList.add("selected"));
    marksOf(this.sheet, also.join(" ")).forEach((mark) => mark.classList.add("related"));
    this.account.textContent = account;
    const view = this.scroller.getBoundingClientRect();
    const isOut = ({ top, bottom, left, right }) =>
      top < view.top || bottom > view.bottom || left < view.left || right > view.right;
    if (own.some((mark) => isOut(mark.getBoundingClientRect()))) bringIntoView(this.scroller, own);
  }

  #figuresAt(mark) {
    return ids(mark.dataset.marks).flatMap((id) => this.#figures[id] ?? []);
  }

  #onClick(event) {
    this.#closeChooser();
    const mark = event.target.closest("[data-marks]");
    const figures = mark ? this.#figuresAt(mark) : [];
    if (!figures.length) return;
    event.stopPropagation();
    if (this.onFigures(figures, mark) === false) this.#openChooser(figures, mark, event);
  }

  #openChooser(figures, mark, { clientX }) {
    const chooser = byId("chooser");
    const offer = (figure) => {
      const onclick = () => {
        this.#closeChooser();
        this.onFigures([figure], mark);
      };
      return element("button", { className: "button", role: "menuitem", onclick }, figure.text);
    };
    chooser.replaceChildren(...figures.map(offer));
    chooser.hidden = false;
    chooser.style.left = `${Math.min(clientX, innerWidth - chooser.offsetWidth)}px`;
    // Above the place, as the figures to click next stand in it or below it.
    chooser.style.top = `${Math.max(mark.getBoundingClientRect().top - chooser.offsetHeight - 2, 0)}px`;
    chooser.firstChild.focus();
  }

  #closeChooser() {
    byId("chooser").hidden = true;
  }
}
