// A teacher's handout. It is too large for the storage that the records are in, and so is in a database.

import { part, warn } from "./toolbar.js";

/** A change to this tells other tabs. */
const signal = "iqbook-handout";

/** @type {{file: Blob, label: Live.Label} | undefined} */
export let handout;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
const answerTo = (request) => new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: () => reject(request.error) }));

/** @param {IDBTransactionMode} mode */
async function shelf(mode) {
  const opening = indexedDB.open("iqbook", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore("files");
  return (await answerTo(opening)).transaction("files", mode).objectStore("files");
}

/** @param {typeof handout} found */
function use(found) {
  handout = found;
  part("hand-in").hidden = !handout;
  part("owner").textContent = handout ? `Handout for ${handout.label.name || "you"}` : "";
}

export async function findHandout() {
  const kept = await shelf("readonly").then((files) => answerTo(files.get("handout"))).catch(() => undefined);
  if (kept) use(kept);
}

/** @param {NonNullable<typeof handout>} given */
export async function keepHandout(given) {
  use(given);
  try {
    const files = await shelf("readwrite");
    files.put(given, "handout");
    await new Promise((oncomplete, onabort) => Object.assign(files.transaction, { oncomplete, onabort }));
    localStorage.setItem(signal, String(Date.now()));
  } catch {
    warn("handout", "This browser cannot keep your handout. Open it again on each lesson's page, or your flags will not be those that your teacher knows.");
  }
}

addEventListener("storage", ({ key }) => key === signal && findHandout());
