/** What the core imports. It runs in the worker. */

import type { CoreEvent, Outcome, Reply } from "./messages.js";

type Promising = (exported: () => void) => () => Promise<void>;

const SPARE_CALLS = 200;

let events: CoreEvent[] = [];
let alone = false;
let runWaiting: () => unknown = () => undefined;

export function connect(exported: () => void): void {
  const promising = (WebAssembly as { promising?: Promising }).promising?.(exported);
  // The core sees that a call which threw has left no result, and throws in its turn.
  runWaiting = promising ? () => promising().catch(() => undefined) : exported;
}

/** Each fresh stack also takes a little of the first. Firefox reports it as a fault if that runs out inside a promise. */
export function onFreshStack(): void {
  if (hasRoomFor(SPARE_CALLS)) runWaiting();
}

function hasRoomFor(calls: number): boolean {
  try {
    return calls === 0 || hasRoomFor(calls - 1);
  } catch {
    return false;
  }
}

export function setAlone(isAlone: boolean): void {
  alone = isAlone;
}

export function isAlone(): boolean {
  return alone;
}

export function seed(): number {
  return Math.floor(Math.random() * 2 ** 32);
}

/** In microseconds. `performance.now()` is finer, but stands still while a computer sleeps. */
export function now(): number {
  return Date.now() * 1000;
}

export function emit(json: string): void {
  events.push(JSON.parse(json) as CoreEvent);
}

/** Any statement may run until it is stopped, so the page first gets all that came before it. */
export function startStatement(): void {
  if (events.length > 0) send();
}

export function send(outcome?: Outcome): void {
  postMessage({ events, outcome } satisfies Reply);
  events = [];
}
