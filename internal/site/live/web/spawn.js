// Starts processes, each in a worker of its own.

/** @returns {Promise<Worker>} */
function startWorker() {
  const worker = new Worker(new URL("process.js", import.meta.url), { type: "module" });
  return new Promise((resolve, reject) => {
    worker.onmessage = () => resolve(worker);
    worker.onerror = () => reject(new Error("a part of the page could not be loaded. Connect to the network, or reload it"));
  });
}

/** @type {Promise<Worker> | undefined} It loads while the next cell is written and built. */
let spare;

/** @type {Live.Machine["spawn"]} */
export function spawn(process, tell) {
  const taken = spare?.catch(startWorker) ?? startWorker();
  spare = undefined;
  let kill = () => {};
  /** @type {Promise<Live.Ending>} */
  const ended = new Promise((resolve, reject) => {
    kill = () => resolve({ code: -1 });
    /** @param {Worker} worker */
    const begin = (worker) => {
      worker.onmessage = ({ data }) => {
        if (data.kind !== "ended") tell(data);
        else if (data.failure) reject(new Error(data.failure));
        else resolve(data);
      };
      worker.postMessage(process);
    };
    taken.then(begin).catch(reject);
  });
  const dismiss = () => {
    taken.then((worker) => ((worker.onmessage = null), worker.terminate()), () => {});
    (spare ??= startWorker()).catch(() => {}); // whoever takes it tries again
  };
  return { ended: ended.finally(dismiss), kill };
}
