// The host's helpers: the worker of the tools, and one for each process.
// The page starts and ends them, since Firefox can deadlock when a worker does.

let lastHelper = 0;

/**
 * @param {string} script
 * @returns {Promise<{port: MessagePort, end(): void}>}
 */
function startHelper(script) {
  const [helper, { port1: port, port2: theirs }] = [++lastHelper, new MessageChannel()];
  postMessage({ kind: "start", helper, script, port: theirs }, { transfer: [theirs] });
  const end = () => {
    port.onmessage = null;
    port.close();
    postMessage({ kind: "end", helper });
  };
  return new Promise((resolve, reject) => {
    port.onmessage = ({ data }) => (data === "ready" ? resolve({ port, end }) : reject(new Error(data)));
  });
}

/** @type {Awaited<ReturnType<typeof startHelper>> | undefined} */
let tools;

/** @type {Live.Machine["runTool"]} */
export async function runTool(step) {
  const { port } = (tools ??= await startHelper("tools.js"));
  port.postMessage(step, [...new Set(Object.values(step.files).map(({ buffer }) => buffer))]);
  return new Promise((resolve) => (port.onmessage = ({ data }) => resolve(data)));
}

/** @type {ReturnType<typeof startHelper> | undefined} It loads while the next cell is written and built. */
let spare;

/** @type {Live.Machine["spawn"]} */
export function spawn(process, tell) {
  const start = () => startHelper("process.js");
  const taken = spare?.catch(start) ?? start();
  spare = undefined;
  let kill = () => {};
  /** @type {Promise<Live.Ending>} */
  const ended = new Promise((resolve, reject) => {
    kill = () => resolve({ code: -1 });
    /** @param {{port: MessagePort}} helper */
    const begin = ({ port }) => {
      port.onmessage = ({ data }) => {
        if (data.kind !== "ended") tell(data);
        else if (data.failure) reject(new Error(data.failure));
        else resolve(data);
      };
      port.postMessage(process);
    };
    taken.then(begin).catch(reject);
  });
  const dismiss = () => {
    taken.then(({ end }) => end(), () => {});
    (spare ??= start()).catch(() => {}); // whoever takes it tries again
  };
  return { ended: ended.finally(dismiss), kill };
}
