// The service worker. It keeps a copy of all that a live page loads, so that the lesson works with no network.

const keeper = /** @type {Live.Keeper} */ (/** @type {unknown} */ (self));
const { scope } = keeper.registration;
/** What is here is named by its content, and so never changes. */
const live = scope + "live/";
const kept = () => caches.open("iqbook " + scope);

/** @param {Live.KeeperEvent} event */
async function answer(event) {
  const { request } = event;
  const address = request.url.replace(/[?#].*/, "");
  const copy = await kept().then((cache) => cache.match(address), () => undefined);
  if (copy && address.startsWith(live)) return copy;
  try {
    const response = await fetch(request.url, { cache: "no-cache", redirect: request.redirect });
    if (response.status === 200 && !response.redirected) event.waitUntil(keep(address, response.clone()));
    return copy && response.status >= 500 ? copy : response;
  } catch {
    return copy ?? Response.error();
  }
}

/**
 * @param {string} address
 * @param {Response} response
 */
async function keep(address, response) {
  try {
    await (await kept()).put(address, response);
  } catch {
    for (const page of await keeper.clients.matchAll()) page.postMessage("not kept");
  }
}

/** @param {string[]} current The files and folders of the site's present edition. */
async function forgetOthers(current) {
  const cache = await kept();
  for (const { url } of await cache.keys()) {
    if (url.startsWith(live) && !current.includes(url.slice(live.length).split("/")[0])) await cache.delete(url);
  }
}

keeper.addEventListener("install", (event) => event.waitUntil(keeper.skipWaiting()));
keeper.addEventListener("message", (event) => {
  event.waitUntil(keeper.clients.claim().then(() => (event.data.length ? forgetOthers(event.data) : undefined)));
});
keeper.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(scope)) event.respondWith(answer(event));
});
