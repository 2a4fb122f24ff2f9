// The worker in which package host runs. It lends that what Go cannot do: download, and start a process.

import "./wasm_exec.js";
import { decompress } from "fzstd";
import { mount } from "./files.js";

/** @type {Map<string, Promise<Uint8Array>>} Those that have begun, and that nothing has taken. */
const downloads = new Map();
let [wanted, received] = [0, 0];

/** @param {number} bytes */
function advance(bytes) {
  received += bytes;
  postMessage({ kind: "progress", text: `Getting the compiler and the library: ${Math.round(wanted / 1e6)} MB`, fraction: received / wanted });
  if (received === wanted) wanted = received = 0;
}

/** @param {string} name HASH-BYTES.zst */
async function receive(name) {
  const bytes = new Uint8Array(parseInt(name.split("-")[1]));
  let [at, trouble] = [0, "it could not be downloaded. Connect to the network, and try again"];
  wanted += bytes.length;
  try {
    const response = await fetch(new URL(`../${name}`, import.meta.url));
    if (response.status === 404) trouble = "the site no longer has it, as there is a newer one. Reload the page; your work is kept";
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
function begin(name) {
  const bytes = downloads.get(name) ?? receive(name);
  downloads.set(name, bytes);
  bytes.catch(() => downloads.delete(name));
  return bytes;
}

/** @returns {Promise<Worker>} */
function startWorker() {
  const worker = new Worker(new URL("process.js", import.meta.url), { type: "module" });
  return new Promise((resolve, reject) => {
    worker.onmessage = () => resolve(worker);
    worker.onerror = () => reject(new Error("a part of the page could not be loaded. Connect to the network, or reload it"));
  });
}

/** @type {Promise<Worker> | undefined} It loads while the last one works. */
let spare;

/** @type {Live.Machine} */
const machine = {
  download: (name) => begin(name).then(decompress).finally(() => downloads.delete(name)),
  spawn(process, tell) {
    const taken = spare?.catch(startWorker) ?? startWorker();
    spare = undefined;
    let kill = () => {};
    /** @type {Promise<Live.Ending>} */
    const ended = new Promise((resolve, reject) => {
      kill = () => resolve({ code: -1 });
      taken.then((worker) => {
        worker.onmessage = ({ data }) => {
          if (data.kind !== "ended") tell(data);
          else if (data.failure) reject(new Error(data.failure));
          else resolve(data);
        };
        worker.postMessage(process);
        (spare = startWorker()).catch(() => {});
      }).catch(reject);
    });
    const dismiss = () => taken.then((worker) => ((worker.onmessage = null), worker.terminate()), () => {});
    return { ended: ended.finally(dismiss), kill };
  },
};

/** @param {string} name */
async function boot(name) {
  mount({}, (_, bytes) => console.error(new TextDecoder().decode(bytes)), () => {});
  Object.assign(globalThis, { machine });
  const go = new Go();
  const { instance } = await WebAssembly.instantiate(/** @type {Live.Bytes} */ (await machine.download(name)), go.importObject);
  go.run(instance).then(() => reportError(new Error("it crashed")), reportError);
}

/** @type {Promise<void> | undefined} */
let booted;

addEventListener("message", async ({ data }) => {
  booted ??= boot(data.host).catch(reportError);
  data.ahead?.forEach(begin);
  await booted;
  machine.handle?.(data);
});
