// Has offline.js keep this page.

import { lesson, note } from "./toolbar.js";

/** A service worker that has not started by now is not going to. */
const patience = 10_000;
const site = new URL("../../", import.meta.url).href;

const notKept = () => note("offline", "This browser will not keep a copy of this lesson, so it needs the network. A copy needs a site on https or on this machine, and some room.");

/** Resolves once all that is loaded from now on will be kept, or cannot be. */
export function keepOffline() {
  return Promise.race([start(), new Promise((_, reject) => setTimeout(reject, patience))]).catch(notKept);
}

async function start() {
  const { serviceWorker } = navigator;
  serviceWorker.onmessage = notKept;
  const registered = serviceWorker.register(site + "offline.js");
  if (serviceWorker.controller) return void registered.catch(() => {}); // with no network, the one that we have will do
  const controlled = new Promise((resolve) => (serviceWorker.oncontrollerchange = resolve));
  await registered;
  (await serviceWorker.ready).active?.postMessage([]);
  await controlled;
  const loaded = [location.href, ...performance.getEntriesByType("resource").map(({ name }) => name)];
  loaded.filter((address) => address.startsWith(site)).forEach((address) => fetch(address).then((response) => response.blob()).catch(notKept));
}

/** Drops the copies of earlier editions, unless this page may itself be one. */
export async function forgetEarlierEditions() {
  const current = await fetch(new URL("page.js", import.meta.url), { method: "HEAD", cache: "no-store" }).catch(() => undefined);
  if (current?.ok) navigator.serviceWorker?.controller?.postMessage(lesson.all);
}
