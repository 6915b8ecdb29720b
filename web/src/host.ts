/** What the core imports. It runs in the worker. */

import type { CoreEvent, Outcome, Reply } from "./messages.js";

type Promising = (exported: () => void) => () => Promise<void>;

/** A task's first events go at once. After those they go in batches, so that a long script cannot flood the page. */
const PROMPT_EVENTS = 200;
const BATCH_MILLISECONDS = 100;

let events: CoreEvent[] = [];
let [count, lastSent] = [0, 0];
let hasStored = false;
let runWaiting: () => unknown = () => undefined;

export function connect(exported: () => void): void {
  const promising = (WebAssembly as { promising?: Promising }).promising?.(exported);
  // The core sees that a call which threw has left no result, and throws in its turn.
  runWaiting = promising ? () => promising().catch(() => undefined) : exported;
}

export function onFreshStack(): void {
  runWaiting();
}

export function seed(): number {
  return Math.floor(Math.random() * 10_000);
}

export function emit(json: string): void {
  const event = JSON.parse(json) as CoreEvent;
  events.push(event);
  hasStored ||= event.kind === "stored" && event.path.endsWith("progress.json");
  if (++count < PROMPT_EVENTS || performance.now() - lastSent > BATCH_MILLISECONDS) send();
}

/** Whether progress has been stored since this was last asked. */
export function takeProgress(): boolean {
  const had = hasStored;
  hasStored = false;
  return had;
}

export function send(outcome?: Outcome): void {
  postMessage({ events, outcome } satisfies Reply);
  [events, lastSent] = [[], performance.now()];
  if (outcome) count = 0;
}
