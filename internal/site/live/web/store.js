// The learner's records, which package work describes. They are stored at every key, so no way of leaving the page loses any.

import { warn } from "./toolbar.js";

const prefix = "iqbook/";
/** @type {Map<string, string | null>} Changes that the browser has refused. They last as long as the page. */
const unstored = new Map();
let downloaded = true; // there has been no such change since the work was saved as a file

/** @returns {Record<string, string>} */
export function all() {
  /** @type {Map<string, string | null>} */
  const records = new Map();
  try {
    for (const key of Object.keys(localStorage).sort()) {
      if (key.startsWith(prefix)) records.set(key.slice(prefix.length), localStorage.getItem(key));
    }
  } catch {
    // Storage is refused, which put reports.
  }
  return Object.fromEntries([...new Map([...records, ...unstored])].flatMap(([name, content]) => (content === null ? [] : [[name, content]])));
}

/**
 * @param {string} name
 * @param {string | null} content null forgets the record
 */
export function put(name, content) {
  unstored.set(name, content);
  try {
    for (const [name, content] of unstored) {
      if (content === null) localStorage.removeItem(prefix + name);
      else localStorage.setItem(prefix + name, content);
      unstored.delete(name);
    }
    warn("storage", "");
  } catch {
    downloaded = false;
    warnOfStorage();
  }
  dispatchEvent(new Event("iqbook-stored"));
}

function warnOfStorage() {
  warn("storage", "This browser is not storing your work: its storage is full, or is turned off for this site. Press Save work before you leave the page.");
}

/** Warns now, before there is work to lose, unless there is room for a lesson's worth of edits. */
export function tryStorage() {
  try {
    localStorage.setItem("iqbook-trial", " ".repeat(50_000));
    localStorage.removeItem("iqbook-trial");
  } catch {
    warnOfStorage();
  }
}

export function noteDownloaded() {
  downloaded = true;
}

addEventListener("beforeunload", (event) => {
  if (unstored.size && !downloaded) event.preventDefault();
});
