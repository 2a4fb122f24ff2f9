// A worker that runs one Go program: a transmitter or a cell.
// It is then ended, which frees its memory, and is how a loop is stopped.

import { mount } from "./files.js";
import { runGo } from "./go.js";
import { port } from "./port.js";

// A flood of text is sent in batches. Until then each piece goes at once, as no timer runs during a loop.
const sentSingly = 2000;
const batchLength = 64 << 10;

const decoders = [new TextDecoder(), new TextDecoder(), new TextDecoder()];
let batch = { kind: "print", stream: 1, text: "" };
let sent = 0;
let copies = 0; // that are running, and are not heard

function flush() {
  if (batch.text && ++sent) port.postMessage(batch);
  batch = { ...batch, text: "" };
}

/**
 * @param {number} stream
 * @param {Uint8Array} bytes
 */
function print(stream, bytes) {
  if (copies) return;
  if (stream !== batch.stream) flush();
  batch.stream = stream;
  batch.text += decoders[stream].decode(bytes, { stream: true });
  // Go writes a crash a few characters at a time.
  const whole = stream === 1 || batch.text.endsWith("\n");
  if ((sent < sentSingly && whole) || batch.text.length > batchLength) flush();
}

/** @param {object} ending */
function end(ending) {
  flush();
  port.postMessage({ kind: "ended", ...ending });
}

/** @param {Error} error */
function crash({ name, message }) {
  const overflow = /call stack|too much recursion/.test(message);
  end(overflow ? { code: 2, overflow } : { failure: `${name}: ${message}` });
}

addEventListener("error", (event) => {
  event.preventDefault();
  crash(event.error);
});

port.onmessage = async (/** @type {MessageEvent<Live.Process>} */ { data: { program, args, env, files } }) => {
  mount(files, print, (path, content) => {
    flush();
    port.postMessage({ kind: "file", path, content }, content instanceof Uint8Array ? [content.buffer] : []);
    return path.startsWith("/spool/");
  });
  try {
    const module = await WebAssembly.compile(await program.arrayBuffer());
    /** @param {Record<string, string>} env For the lesson scratch, whose check runs the cell's program twice. */
    const runCopy = (env) => (copies++, runGo(module, args, env).finally(() => copies--));
    Object.assign(globalThis, { runCopy });
    end({ code: await runGo(module, args, env) });
  } catch (error) {
    crash(/** @type {Error} */ (error));
  }
};
