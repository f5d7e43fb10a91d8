// Keeps one whole release for offline use. A new one takes over only once all of it is stored.

declare const self: ServiceWorkerGlobalScope;
declare const RELEASE: string;
declare const ASSETS: string[];

const { scope } = self.registration;
// Several copies of the site may share an origin, and so its caches.
const CACHE_PREFIX = `menagerie ${scope} `;
const CACHE = CACHE_PREFIX + RELEASE;

async function download(url: string, cache: RequestCache): Promise<Response> {
  const response = await fetch(url, { cache });
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return response;
}

/** An asset's name fixes its contents, so the copy that the page has just fetched will do. */
function downloadAsset(url: string): Promise<Response> {
  return download(url, "force-cache").catch(() => download(url, "reload"));
}

async function install(): Promise<void> {
  const page = await (await download("index.html", "reload")).text();
  if (!page.includes(RELEASE)) throw new Error("index.html is of another release");
  const cache = await caches.open(CACHE);
  await Promise.all(ASSETS.map(async (url) => cache.put(url, await downloadAsset(url))));
  const headers = { "Content-Type": "text/html; charset=utf-8" };
  await cache.put(scope, new Response(page, { headers }));
  await self.skipWaiting();
}

async function answer(request: Request, isPage: boolean): Promise<Response> {
  // A tab that is still on an older release finds its own assets in that release's cache.
  const stored = isPage ? caches.match(scope, { cacheName: CACHE }) : caches.match(request.url);
  return (await stored) ?? fetch(request);
}

async function dropOtherReleases(): Promise<void> {
  const tabs = await self.clients.matchAll();
  if (tabs.length > 1 || self.registration.installing || self.registration.waiting) return;
  for (const name of await caches.keys()) {
    if (name.startsWith(CACHE_PREFIX) && name !== CACHE) await caches.delete(name);
  }
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const address = event.request.url.replace(/[?#].*/, "");
  const isPage = address === scope || address === `${scope}index.html`;
  if (isPage || address.startsWith(`${scope}assets/`)) {
    event.respondWith(answer(event.request, isPage));
  }
});

// A page tells its release, and hears which one is current.
self.addEventListener("message", (event) => {
  event.source?.postMessage(RELEASE);
  if (event.data === RELEASE) event.waitUntil(dropOtherReleases());
});

export {};
