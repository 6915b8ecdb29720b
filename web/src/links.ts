/** What an address asks for, after its `#` or its `?`. */

import type { Storage } from "./storage.js";

/** A slow server must not keep a student from the copy that the browser has. */
const FETCH_AGAIN_MILLISECONDS = 5000;

export const STALE = "This lesson could not be fetched again, so this is the copy from your last visit.";

export interface Link {
  /** Statements. They run as a guest's. */
  run: string | undefined;
  /** A built-in lesson's name, or the address of a file on this site. */
  lesson: string | undefined;
  page: number | undefined;
}

export function readLink(): Link {
  // A `+` in a term is a plus.
  const fields = new URLSearchParams(`${location.search.slice(1)}&${location.hash.slice(1).replaceAll("+", "%2B")}`);
  const page = Number(fields.get("page"));
  return {
    run: fields.has("run") ? fields.getAll("run").join("\n") : undefined,
    lesson: fields.get("lesson") ?? undefined,
    page: Number.isInteger(page) && page > 0 && page < 10_000 ? page : undefined,
  };
}

export function linkTo(script: string): string {
  return new URL(`${location.pathname}#run=${encodeURIComponent(script)}`, location.href).href;
}

/** A lesson file's path and bytes. Nothing is ever fetched from another site. */
async function fetchLesson(address: string, signal?: AbortSignal): Promise<[string, Uint8Array]> {
  const url = new URL(address, location.href);
  if (url.origin !== location.origin || url.protocol !== location.protocol) throw new Error("it is not on this site");
  if (!/(?<!\.lagda)\.(md|markdown)$/i.test(url.pathname)) throw new Error("a lesson is a .md file");
  // To a sandboxed frame, even this site is another origin.
  const here: RequestInit = origin === "null" ? { redirect: "error" } : { mode: "same-origin" };
  const response = await fetch(url, { ...here, cache: "no-cache", signal }).catch(() => {
    throw new Error("the server cannot be reached, and this browser has no copy");
  });
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return [url.pathname, new Uint8Array(await response.arrayBuffer())];
}

/** The name under which the core can open a link's lesson. `stale` is what `fetchLessonsAgain` gave. */
export async function obtainLesson(address: string, storage: Storage, stale: string[]): Promise<{ name: string; isStale: boolean }> {
  if (/^\w+$/.test(address)) return { name: address, isStale: false };
  const url = new URL(address, location.href);
  const name = url.pathname;
  const hasCopy = url.origin === location.origin && storage.linkedLessons().includes(name);
  if (hasCopy && url.search === "") return { name, isStale: stale.includes(name) };
  try {
    storage.add(...(await fetchLesson(address, hasCopy ? AbortSignal.timeout(FETCH_AGAIN_MILLISECONDS) : undefined)));
    return { name, isStale: false };
  } catch (error) {
    if (!hasCopy) throw error;
    return { name, isStale: true };
  }
}

/** A lesson may have been corrected since it was stored. Gives the paths of those that could not be fetched. */
export async function fetchLessonsAgain(storage: Storage): Promise<string[]> {
  const stale: string[] = [];
  await Promise.all(storage.linkedLessons().map(async path => {
    try {
      storage.add(...(await fetchLesson(path, AbortSignal.timeout(FETCH_AGAIN_MILLISECONDS))));
    } catch {
      stale.push(path);
    }
  }));
  return stale;
}
