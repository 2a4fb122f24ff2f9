// The worker in which the compiler and the linker run, one at a time. It keeps every file that it is given.

import { mount } from "./files.js";
import { runGo } from "./go.js";

const decoder = new TextDecoder();
let printed = "";
/** @type {Live.Content | null} */
let written = null;
const add = mount({}, (_, bytes) => (printed += decoder.decode(bytes, { stream: true })), (_, content) => void (written = content));

/** @type {WebAssembly.Memory | undefined} Every run has the same, so that the tab does not grow until the browser collects the others. */
let memory;

addEventListener("message", async (/** @type {MessageEvent<Live.Step>} */ { data: { tool, args, env, files, leastPages } }) => {
  Object.entries(files).forEach(([path, content]) => add(path, content));
  memory ??= new WebAssembly.Memory({ initial: leastPages });
  new Uint8Array(memory.buffer).fill(0);
  [printed, written] = ["", null];
  const code = await runGo(tool, args, env, memory).catch((error) => ((printed = `Go's tools could not go on in this browser: ${error}`), 2));
  postMessage({ code, printed, written });
});
