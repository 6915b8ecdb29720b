/** What the core imports. It runs in the worker. */

import type { CoreEvent, Outcome, Reply } from "./messages.js";

type Promising = (exported: () => void) => () => Promise<void>;

/** Past so many statements of a task, events go in batches, so that a long script cannot flood the page. */
const PROMPT_STATEMENTS = 200;
const BATCH_MILLISECONDS = 100;

let events: CoreEvent[] = [];
let [count, lastSent] = [0, 0];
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
  events.push(JSON.parse(json) as CoreEvent);
}

/** A statement may run until it is stopped, so the page first gets what came before it. */
export function startStatement(): void {
  if (events.length > 0 && (++count < PROMPT_STATEMENTS || performance.now() - lastSent > BATCH_MILLISECONDS)) send();
}

export function send(outcome?: Outcome): void {
  postMessage({ events, outcome } satisfies Reply);
  [events, lastSent] = [[], performance.now()];
  if (outcome) count = 0;
}
