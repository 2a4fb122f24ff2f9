// The page's cells, in order, kept in step with the learner's records.

import { Cell, newName } from "./cell.js";
import { ask } from "./client.js";
import * as store from "./store.js";
import { lesson, make, part } from "./toolbar.js";

/** @type {Cell[]} */
export let cells = [];
/** @type {import("./cell.js").Page} */
let page;

/** @param {import("./cell.js").Page} owner */
export function findCells(owner) {
  page = owner;
  const elements = /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".iqbook-cell"));
  cells = Array.from(elements, (element, index) => new Cell(page, index, element));
  relabel();
  addEventListener("iqbook-stored", relabel);
}

/** Numbers the cells as a notebook would, prose included, and marks what is solved. */
export function relabel() {
  const records = store.all();
  let added = 0;
  for (const cell of cells) {
    cell.number = cell.given.number + (cell.added ? ++added : added);
    cell.relabel(records);
  }
  const goals = [...new Set(lesson.cells.flatMap(({ goal }) => goal ?? []))];
  part("solved").textContent = `Solved: ${goals.filter((goal) => records[goal]).length} of ${goals.length}`;
}

const edits = () => JSON.stringify(Object.entries(store.all()).filter(([name]) => name.startsWith(`cells/${lesson.name}/`)));
let arranged = "[]"; // the edits that the cells were last laid out from

export const editsHaveChanged = () => edits() !== arranged;

/** Gives each cell its editor and its latest text. The host decides which edit belongs where. */
export async function arrange() {
  const editors = await import("./editor.js");
  while (editsHaveChanged()) {
    const asked = edits();
    const placed = await ask("arrange", { originals: lesson.cells.map(({ cell }) => cell) });
    if (asked !== edits()) continue; // the learner has typed meanwhile
    arranged = asked;
    layOut(placed);
  }
  cells.forEach((cell) => cell.makeEditable(editors));
  relabel();
}

/** @param {Live.Placed[]} placed */
function layOut(placed) {
  const [before, records] = [cells, store.all()];
  cells = [];
  for (const one of placed) {
    let cell = before.find(({ index, added }) => index === one.index && added === one.added);
    if (!cell) {
      cell = new Cell(page, one.index, make("div", { className: "iqbook-cell" }), one.added);
      const above = cells[cells.length - 1].element;
      (above.closest(".iqbook-spoiler") ?? above).after(cell.element);
    }
    cell.place(one, records);
    cells.push(cell);
  }
  for (const gone of before.filter((cell) => !cells.includes(cell))) {
    if (gone.element.contains(document.activeElement)) cells.find(({ index }) => index === gone.index)?.runButton.focus();
    gone.element.remove();
  }
}

/**
 * @param {Cell} above
 * @param {string} source
 */
export async function addCell(above, source) {
  const name = newName();
  new Cell(page, above.index, make("div", {}), name).save(source);
  await arrange();
  return /** @type {Cell} */ (cells.find(({ added }) => added === name));
}

/**
 * Returns the cells as the host takes them.
 * @param {Cell} cell the one that asks
 */
export function sources(cell) {
  return { cells: cells.map(({ source, number, given, ran }) => ({ source, number, heading: given.heading, ran })), at: cells.indexOf(cell) };
}
