// The worker in which the compiler and the linker run, one at a time. It keeps every file that it is given.

import { mount } from "./files.js";
import { free } from "./free.js";
import { runGo } from "./go.js";
import { port } from "./port.js";

const decoder = new TextDecoder();
let printed = "";
/** @type {Live.Content | null} */
let written = null;
const add = mount({}, (_, bytes) => (printed += decoder.decode(bytes, { stream: true })), (_, content) => void (written = content));

// Go makes an array for each read, and has copied it by the next, since a tool reads on one goroutine.
const { fs } = /** @type {any} */ (globalThis);
const { read } = fs;
let lastRead = new Uint8Array(0);
fs.read = (/** @type {number} */ fd, /** @type {Live.Bytes} */ into, /** @type {unknown[]} */ ...rest) => {
  free(lastRead);
  read(fd, (lastRead = into), ...rest);
};

/** @type {WebAssembly.Memory | undefined} Every run has the same, so that the tab does not grow until the browser collects the others. */
let memory;

/** @param {Live.Step} step */
async function run({ tool, args, env, files, leastPages }) {
  Object.entries(files).forEach(([path, content]) => add(path, content));
  memory ??= new WebAssembly.Memory({ initial: leastPages });
  new Uint8Array(memory.buffer).fill(0);
  [printed, written] = ["", null];
  return runGo(tool, args, env, memory);
}

port.onmessage = async ({ data }) => {
  const code = await run(data).catch((error) => ((printed = `Go's tools could not go on in this browser: ${error}`), 2));
  port.postMessage({ code, printed, written }, written instanceof Uint8Array ? [written.buffer] : []);
};
