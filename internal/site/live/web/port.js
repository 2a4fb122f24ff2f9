// A helper's line to the host.

postMessage("loaded");

/** @type {MessagePort} */
export const port = await new Promise((resolve) => addEventListener("message", ({ ports }) => resolve(ports[0])));

port.postMessage("ready");
