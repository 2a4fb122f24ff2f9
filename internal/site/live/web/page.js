// A lesson's page. Until the reader touches a cell, it only adds buttons.

import { handIn, loadWork, openCapture, resetLesson, saveWork } from "./carrying.js";
import { addCell, arrange, cells, editsHaveChanged, findCells, relabel, sources } from "./cells.js";
import { ask } from "./client.js";
import { findHandout } from "./handout.js";
import { forgetEarlierEditions, keepOffline } from "./keeping.js";
import * as running from "./running.js";
import { tryStorage } from "./store.js";
import { part, say, warn } from "./toolbar.js";

/** @typedef {import("./cell.js").Cell} Cell */

/**
 * Returns a function that does the work once, unless that fails.
 * @param {() => Promise<void>} work
 */
function once(work) {
  /** @type {Promise<void> | undefined} */
  let done;
  return () => (done ??= work().catch((error) => ((done = undefined), Promise.reject(error))));
}

const makeEditable = once(async () => {
  tryStorage();
  await Promise.all([keepOffline(), findHandout()]);
  await arrange();
});

const goLive = once(async () => {
  say("Getting the compiler", 0);
  await makeEditable();
  part("start").hidden = true;
  await ask("prepare", {});
  say("Ready");
  warn("failure", "");
  void forgetEarlierEditions();
});

/**
 * Does what the reader asked, and says so if it cannot be done.
 * @param {() => Promise<unknown>} work
 */
function attempt(work) {
  warn("failure", "");
  work().catch(({ message }) => {
    say("");
    warn("failure", `That could not be done: ${message.replace(/\.$/, "")}.`);
  });
}

/** @param {() => Promise<unknown>} work */
const withEditors = (work) => attempt(() => makeEditable().then(work));

/** @param {Cell[]} some */
const run = (some) => void running.run(some, goLive);

/**
 * Runs a cell, and moves on to its result, from where a screen reader goes on with the lesson.
 * @param {Cell} cell
 */
function runAndMoveOn(cell) {
  run([cell]);
  cell.element.closest("details")?.setAttribute("open", "");
  cell.result.focus({ preventScroll: true });
  cell.runButton.scrollIntoView({ block: "center" });
}

/** @type {{cell: Cell, typed: string} | undefined} The cell whose editor the reader is waiting for. */
let clicked;

/**
 * Keeps a key for that editor, if it is one that types.
 * @param {{typed: string}} early
 * @param {KeyboardEvent} event
 */
function typeEarly(early, { key, shiftKey, ctrlKey, metaKey }) {
  if (ctrlKey || metaKey) return false;
  if (key === "Backspace") early.typed = early.typed.slice(0, -1);
  else if (key === "Enter" && !shiftKey) early.typed += "\n";
  else if (key.length === 1) early.typed += key;
  else return false;
  return true;
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const target = /** @type {Element} */ (event.target);
  const at = cells.findIndex(({ element }) => element.contains(target));
  if (at >= 0 && target === cells[at].code && cells[at] === clicked?.cell && typeEarly(clicked, event)) {
    event.preventDefault();
    event.stopPropagation(); // as an editor does
    return;
  }
  if (at < 0 || event.key !== "Enter") return;
  const inResult = cells[at].result.contains(target);
  if (event.shiftKey && cells[at + Number(inResult)]) runAndMoveOn(cells[at + Number(inResult)]);
  else if (event.ctrlKey || event.metaKey) run([cells[at]]);
  else if (target === cells[at].code) attempt(goLive);
  else return;
  event.preventDefault();
}

/** @param {MouseEvent} event */
function onClick({ target, clientX: x, clientY: y }) {
  const cell = cells.find(({ code, editor }) => !editor && code.contains(/** @type {Node} */ (target)));
  if (!cell || !getSelection()?.isCollapsed) return; // the reader may only be copying
  const below = y - cell.code.getBoundingClientRect().top;
  const early = (clicked = { cell, typed: "" });
  attempt(goLive);
  withEditors(async () => {
    const at = cell.editor?.posAtCoords({ x, y: cell.code.getBoundingClientRect().top + below }) ?? 0;
    cell.editor?.dispatch({ changes: { from: at, insert: early.typed }, selection: { anchor: at + early.typed.length } });
  });
}

/** @param {File[]} files */
async function take(files) {
  if (/\.(json|zip)$/i.test(files[0].name)) return loadWork(files[0]);
  runAndMoveOn(await openCapture(files));
}

/**
 * @param {string} name of a button, and of its file input
 * @param {(files: File[]) => Promise<void>} use
 */
function offerChoice(name, use) {
  const input = /** @type {HTMLInputElement} */ (part(`${name}-file`));
  part(name).onclick = () => input.click();
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    input.value = "";
    if (files.length) withEditors(() => use(files));
  };
}

/** Shows the work of an earlier visit, or of another tab. */
function catchUp() {
  relabel();
  if (editsHaveChanged()) withEditors(arrange);
}

function start() {
  findCells({
    run: (cell) => run([cell]),
    stop: running.stop,
    rearrange: () => attempt(arrange),
    members: (cell, name) => ask("complete", { ...sources(cell), name }).catch(() => null),
    addBelow: (above) =>
      withEditors(async () => {
        const { editor, source } = await addCell(above, "%%\n");
        editor?.dispatch({ selection: { anchor: source.length } });
        editor?.focus();
        editor?.dom.scrollIntoView({ block: "center" });
      }),
  });
  part("start").onclick = () => (attempt(goLive), part("run-all").focus());
  part("run-all").onclick = () => withEditors(async () => run(cells));
  part("stop").onclick = running.stop;
  part("reset").onclick = () => withEditors(resetLesson);
  part("save").onclick = () => withEditors(saveWork);
  part("hand-in").onclick = () => withEditors(handIn);
  offerChoice("load", ([file]) => loadWork(file));
  offerChoice("capture", async (files) => runAndMoveOn(await openCapture(files)));
  addEventListener("keydown", onKey, { capture: true });
  addEventListener("click", onClick);
  // These are heard before an editor hears them, which would paste the file in.
  for (const type of /** @type {const} */ (["dragover", "drop"])) {
    const onDrag = (/** @type {DragEvent} */ event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      const files = [...event.dataTransfer.files];
      if (type === "drop" && files.length) withEditors(() => take(files));
    };
    addEventListener(type, onDrag, { capture: true });
  }
  addEventListener("storage", catchUp);
  addEventListener("pageshow", catchUp);
  [part("still").hidden, part("toolbar").hidden] = [true, false];
  catchUp();
  void findHandout();
}

if (globalThis.WebAssembly && globalThis.Worker) start();
