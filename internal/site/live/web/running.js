// Runs cells, one at a time and in the order asked.

import { cells, sources } from "./cells.js";
import { abandon, ask } from "./client.js";
import { announce, part, say } from "./toolbar.js";

/** @typedef {import("./cell.js").Cell} Cell */

/** A host that has not stopped a cell by now is itself ended. */
const patience = 3000;
const interrupted = new Error("Interrupted.");

/** @type {Cell[]} The first is running. */
let queue = [];
/** @type {Promise<unknown> | undefined} */
let running;

/**
 * @param {Cell[]} more
 * @param {() => Promise<void>} begin makes the page live
 */
export async function run(more, begin) {
  const idle = queue.length === 0;
  for (const cell of more.filter((cell) => !queue.includes(cell, 1))) {
    queue.push(cell);
    if (idle || cell !== queue[0]) cell.setState("waiting");
  }
  if (!idle) return;
  part("stop").ariaDisabled = "false";
  for (; queue.length; queue.shift()) {
    if (cells.includes(queue[0]) && !(await (running = runOne(queue[0], begin)))) dropWaiting();
  }
  running = undefined;
  part("stop").ariaDisabled = "true";
}

function dropWaiting() {
  queue.slice(1).forEach((cell) => cell !== queue[0] && cell.setState("idle"));
  queue = queue.slice(0, 1);
}

/** @type {(why: Error) => void} */
let stopWaiting = () => {};

/**
 * @param {Cell} cell
 * @param {() => Promise<void>} begin
 * @returns {Promise<boolean>} whether it succeeded
 */
async function runOne(cell, begin) {
  let last = "";
  let cleared = false;
  /** @param {Live.Output} [output] */
  const show = (output) => {
    if (!cleared) cell.clear();
    if (output) cell.show(output);
    [cleared, last] = [true, output?.text ?? last];
  };
  cell.setState("running");
  cell.element.closest("details")?.setAttribute("open", "");
  let failure, clock;
  try {
    await new Promise((resolve, reject) => ((stopWaiting = reject), begin().then(resolve, reject)));
    const started = Date.now();
    say(`Running cell ${cell.number}`);
    clock = setInterval(() => say(`Cell ${cell.number} has run for ${Math.round((Date.now() - started) / 1000)} s. If it never ends, press Stop.`), 10_000);
    const report = await ask("run", sources(cell), show);
    cell.ran ||= report?.Kind !== "compile error";
    failure = report?.Text;
  } catch (error) {
    failure = error === interrupted ? interrupted.message : `This cell could not be run: ${/** @type {Error} */ (error).message}.`;
  }
  clearInterval(clock);
  show(failure ? { kind: "print", stream: "error", text: failure } : undefined);
  cell.setState(failure ? "failed" : "done");
  say(`Cell ${cell.number} ${failure ? "failed" : "has run"}`);
  announce(last.slice(0, 1000));
  return !failure;
}

/** Ends the cell that is running, and drops those that wait. */
export function stop() {
  if (!running) return;
  dropWaiting();
  stopWaiting(interrupted);
  ask("stop", {}).catch(() => {}); // the cell's own request fails too
  const force = setTimeout(() => abandon(interrupted), patience);
  running.finally(() => clearTimeout(force));
}
