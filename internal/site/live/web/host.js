// The worker in which package host runs. It lends that what Go cannot do: download, and start other programs.

import { begin, compile, download } from "./downloads.js";
import { mount } from "./files.js";
import { free } from "./free.js";
import { runGo } from "./go.js";
import { runTool, spawn } from "./helpers.js";

const add = mount({}, (_, bytes) => console.error(new TextDecoder().decode(bytes)));

/** @type {Live.Machine} */
const machine = { download, compile, free, add, runTool, spawn, started() {} };
Object.assign(globalThis, { machine });

/**
 * @param {string} name
 * @returns {Promise<(message: unknown) => void>} what takes the page's messages
 */
async function boot(name) {
  const module = await compile(name);
  return new Promise((resolve) => {
    machine.started = resolve;
    runGo(module, ["host"], {}).then(() => reportError(new Error("the part that draws has crashed. Try again, with less in the figure")), reportError);
  });
}

/** @type {ReturnType<typeof boot> | undefined} */
let booted;

addEventListener("message", ({ data }) => {
  booted ??= boot(data.host);
  data.ahead.forEach(begin);
  booted.then((handle) => handle(data)).catch(reportError);
});
