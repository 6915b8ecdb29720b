/**
 * Keeps one whole release, and opens the site from it without waiting for the network.
 *
 * A release's files are in a folder of their own, which its page names. This script names it too, so a new release is a new
 * script. That takes over only once it has every file. Lessons and all else beside the site are left to the network.
 */

declare const self: ServiceWorkerGlobalScope;
/** `bundle.js` fills these in: the release's folder, and each of its files with its digest. */
declare const RELEASE: string;
declare const FILES: [path: string, integrity: string][];

const SITE = self.registration.scope;
const PAGE = `${SITE}index.html`;
/** Each copy of the site on one host has its own caches. */
const RELEASES = `${SITE}release-`;
const CACHE = SITE + RELEASE;

async function fetchFile(path: string, integrity: string): Promise<[string, Response]> {
  return [path, await fetch(path, { integrity, cache: "no-cache" })];
}

async function store(): Promise<void> {
  const files = await Promise.all(FILES.map(file => fetchFile(...file)));
  // A host may add to a page, so it has no digest. It may also redirect it, which a stored answer must not show.
  const page = await fetch(PAGE, { cache: "no-cache" });
  const text = await page.text();
  if (!text.includes(RELEASE)) throw new Error("the server's page is another release's");
  const cache = await caches.open(CACHE);
  await Promise.all(files.map(file => cache.put(...file)));
  await cache.put(PAGE, new Response(text, { headers: page.headers }));
}

/** The release before this one stays, for a tab that is still loading it. */
async function takeOver(): Promise<void> {
  const others = (await caches.keys()).filter(name => name.startsWith(RELEASES) && name !== CACHE);
  await Promise.all(others.slice(0, -1).map(name => caches.delete(name)));
  await self.clients.claim();
}

async function openPage(event: FetchEvent): Promise<Response> {
  const page = await caches.match(PAGE, { cacheName: CACHE, ignoreVary: true }).catch(() => undefined);
  if (page) return page;
  // Another site on this host may have emptied the caches.
  event.waitUntil(store().catch(() => undefined));
  return fetch(event.request);
}

async function openFile(request: Request): Promise<Response> {
  return (await caches.match(request, { ignoreVary: true }).catch(() => undefined)) ?? fetch(request);
}

self.oninstall = event => event.waitUntil(store().then(() => self.skipWaiting()));
self.onactivate = event => event.waitUntil(takeOver());
self.onfetch = event => {
  const address = event.request.url.replace(/[?#].*/s, "");
  if (event.request.method !== "GET") return;
  if (address === SITE || address === PAGE) event.respondWith(openPage(event));
  else if (address.startsWith(RELEASES)) event.respondWith(openFile(event.request));
};

export {};
