// Runs a Go program in this worker.

import "./wasm_exec.js";

/**
 * @param {WebAssembly.Module} module
 * @param {string[]} argv
 * @param {Record<string, string>} env
 * @param {WebAssembly.Memory} [memory] for a module that has none of its own; it must be all zeros
 * @returns {Promise<number>} its exit code
 */
export async function runGo(module, argv, env, memory) {
  let code = 0;
  const go = Object.assign(new Go(), { argv, env, exit: (/** @type {number} */ status) => (code = status) });
  await go.run(await WebAssembly.instantiate(module, { ...go.importObject, ...(memory && { host: { memory } }) }));
  go._scheduledTimeouts.forEach((timer) => clearTimeout(timer));
  return code;
}
