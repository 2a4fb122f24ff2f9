// Asks things of the host, and starts it when there is none.

import { handout } from "./handout.js";
import * as store from "./store.js";
import { lesson, say } from "./toolbar.js";

/** @type {Map<string, File>} The reader's own captures. They go to workers, and no further. */
export const dropped = new Map();

/** @type {Map<number, {resolve(answer: any): void, reject(error: Error): void, show?(output: Live.Output): void}>} */
const waiting = new Map();
/** @type {Worker | undefined} */
let worker;
/** @type {Map<number, Worker>} See helpers.js. */
const helpers = new Map();
let lastID = 0;
let fetchedAhead = false;

const notLoaded = "a part of the page could not be loaded. Connect to the network, or reload it";

/** @param {string} script */
const startWorker = (script) => new Worker(new URL(script, import.meta.url), { type: "module" });

/** @param {{helper: number, script: string, port: MessagePort}} wanted */
function startHelper({ helper, script, port }) {
  const started = startWorker(script);
  started.onmessage = () => started.postMessage(null, [port]);
  started.onerror = () => port.postMessage(notLoaded);
  helpers.set(helper, started);
}

/** @param {number} helper */
function endHelper(helper) {
  helpers.get(helper)?.terminate();
  helpers.delete(helper);
}

/** @param {Live.Event} event */
function hear(event) {
  const asker = waiting.get(event.id);
  if (event.kind === "store") store.put(event.name, event.content);
  else if (event.kind === "start") startHelper(event);
  else if (event.kind === "end") endHelper(event.helper);
  else if (event.kind === "progress") say(event.text, event.fraction);
  else if (event.kind === "print" || event.kind === "show") asker?.show?.(event);
  else {
    waiting.delete(event.id);
    if (event.kind === "done") asker?.resolve(JSON.parse(event.text));
    else asker?.reject(new Error(event.text));
  }
}

/**
 * Ends the host, and all that it is doing. It holds none of the learner's work.
 * @param {Error} why
 */
export function abandon(why) {
  worker?.terminate();
  [...helpers.keys()].forEach(endHelper);
  [worker, fetchedAhead] = [undefined, false];
  waiting.forEach(({ reject }) => reject(why));
  waiting.clear();
}

/**
 * @template {keyof Live.Verbs} Verb
 * @param {Verb} verb
 * @param {Live.Verbs[Verb][0]} details
 * @param {(output: Live.Output) => void} [show]
 * @returns {Promise<Live.Verbs[Verb][1]>}
 */
export function ask(verb, details, show) {
  if (!worker) {
    worker = startWorker("host.js");
    worker.onmessage = ({ data }) => hear(data);
    worker.onerror = ({ message }) => abandon(new Error(message?.replace(/^.*Error: /, "") ?? notLoaded));
  }
  const { name, host, catalogue, transmitter, captures, needs } = lesson;
  const ahead = !fetchedAhead && (verb === "prepare" || verb === "run");
  fetchedAhead ||= ahead;
  const edition = handout && `${handout.label.made} ${handout.file.size}`;
  const request = JSON.stringify({ lesson: name, catalogue, transmitter, captures, edition, records: store.all(), ...details });
  const files = { dropped: [...dropped.values()], handout: handout?.file, offered: "offered" in details && details.offered };
  worker.postMessage({ id: ++lastID, verb, request, host, ...files, ahead: ahead ? needs : [] });
  return new Promise((resolve, reject) => waiting.set(lastID, { resolve, reject, show }));
}

// A browser may keep a page that has been left, for its Back button, and this one holds most of a gigabyte.
addEventListener("pagehide", () => abandon(new Error("the page was left")));
