/** Downloads all that a tab will need, so that it outlives its connection and its release, and has the site kept for next time. */

import { byId, make } from "./dom.js";
import { showCause, showLoading } from "./loading.js";

/** `bundle.js` fills this in. A server that compresses does not say it. */
declare const CORE_BYTES: number;

const STALLED_MILLISECONDS = 15_000;
const CORE = new URL("core_bg.wasm", byId("script", HTMLScriptElement).src);

/** Gives the core. If it cannot, it says why, and never settles. */
export async function loadCore(): Promise<WebAssembly.Module> {
  for (const font of document.fonts) font.load().catch(() => undefined);
  try {
    if (!("WebAssembly" in window)) throw new Error("This browser has WebAssembly turned off, and the program needs it.");
    // Not every server calls the file `application/wasm`, which compiling it as it streams would need.
    const module = await WebAssembly.compile(await download()).catch((error: unknown) => {
      throw new Error(`This browser cannot run the program: ${String(error)}`);
    });
    const { fault } = document.documentElement.dataset;
    if (fault) throw new Error(fault);
    showLoading("Starting…");
    return module;
  } catch (error) {
    showCause(error instanceof Error ? error.message : String(error));
    byId("statement", HTMLTextAreaElement).disabled = true;
    return new Promise(() => undefined);
  }
}

async function download(): Promise<ArrayBuffer> {
  const [chunks, bar] = [[] as BlobPart[], make("progress", "")];
  let [received, timer] = [0, 0];
  const advance = (bytes: number): void => {
    received += bytes;
    [bar.value, bar.ariaLabel] = [received / CORE_BYTES, "Download"];
    showLoading(`Loading… ${Math.floor(100 * bar.value)}% `, bar);
    clearTimeout(timer);
    timer = setTimeout(() => showCause(`The download has stalled at ${Math.floor(100 * bar.value)}%.`), STALLED_MILLISECONDS);
  };
  let response: Response;
  try {
    advance(0);
    // The browser's cache may have a copy that was cut short.
    response = await fetch(CORE, { cache: "no-cache" });
    const reader = response.ok ? response.body?.getReader() : undefined;
    for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
      chunks.push(part.value);
      advance(part.value.length);
    }
  } catch {
    throw new Error(`The program could not be downloaded: ${whyNoAnswer(received)}.`);
  } finally {
    clearTimeout(timer);
  }
  if (!response.ok) throw new Error(`The program could not be downloaded: the server answered ${response.status}.`);
  if (received !== CORE_BYTES) throw new Error("The program could not be downloaded: what came was cut short, or was another file, such as a network's sign-in page.");
  return new Blob(chunks).arrayBuffer();
}

function whyNoAnswer(received: number): string {
  if (location.protocol === "file:") return "this page must come from a web server, and not from a file";
  if (!navigator.onLine) return "there is no connection";
  if (received > 0) return "the connection was lost";
  if (origin === "null") return `the server cannot be reached, or this frame may not read from it. Open ${location.href} in a tab of its own`;
  return "the server cannot be reached";
}

/** The service worker answers with the page of the release that it has. */
function offerUpdate(): void {
  const own = byId("script", HTMLScriptElement).getAttribute("src") ?? "";
  fetch("index.html").then(async page => (byId("updated", HTMLElement).hidden = !page.ok || (await page.text()).includes(own))).catch(() => undefined);
}

/** A browser has no service workers over plain HTTP, or in a frame that has no storage. The page then needs its server to open. */
export async function keepOffline(): Promise<void> {
  try {
    const workers = navigator.serviceWorker;
    workers.oncontrollerchange = offerUpdate;
    // A new release may have taken over while this one was starting.
    if (workers.controller) offerUpdate();
    byId("update", HTMLElement).onclick = () => location.reload();
    // To register again is not to look for a new release.
    await (await workers.register("service-worker.js", { updateViaCache: "none" })).update();
  } catch {
    // The next visit tries again.
  }
}
