// Gets the site's compressed files, and tells the page how far they have come.

import { decompress } from "fzstd";
import { free } from "./free.js";

/** @type {Map<string, Promise<Uint8Array>>} Those that have begun, and that nothing has taken. */
const downloads = new Map();
let [wanted, received] = [0, 0];

/** @param {number} bytes */
function advance(bytes) {
  received += bytes;
  if (received === wanted) wanted = received = 0;
  postMessage({ kind: "progress", ...(wanted ? { text: `Downloading ${Math.ceil(wanted / 1e6)} MB`, fraction: received / wanted } : { text: "" }) });
}

/** @param {string} name HASH-BYTES.zst */
async function receive(name) {
  const bytes = new Uint8Array(parseInt(name.split("-")[1]));
  let [at, trouble] = [0, "a download failed. Connect to the network, and try again"];
  wanted += bytes.length;
  try {
    const response = await fetch(new URL(`../${name}`, import.meta.url));
    if (response.status === 404) trouble = "the site has changed. Reload the page; your work is kept";
    const reader = response.ok ? response.body?.getReader() : undefined;
    for (let piece; (piece = (await reader?.read())?.value); at += piece.length) {
      bytes.set(piece, at);
      advance(piece.length);
    }
  } catch {
    // It is then short.
  }
  if (at === bytes.length) return bytes;
  advance(bytes.length - at);
  throw new Error(trouble);
}

/** @param {string} name */
export function begin(name) {
  const bytes = downloads.get(name) ?? receive(name);
  downloads.set(name, bytes);
  bytes.catch(() => downloads.delete(name));
  return bytes;
}

/** @type {Live.Machine["download"]} */
export async function download(name) {
  const packed = begin(name);
  downloads.delete(name);
  const bytes = /** @type {Live.Bytes} */ (decompress(await packed));
  free(await packed);
  return bytes;
}

/** @type {Live.Machine["compile"]} */
export async function compile(name) {
  const bytes = await download(name);
  return WebAssembly.compile(bytes).finally(() => free(bytes));
}
