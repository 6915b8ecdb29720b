/** The page's side of the worker: it queues tasks, and replaces a worker that is stopped or has trapped. */

import type { CoreEvent, Outcome, Reply, Size, Task } from "./messages.js";
import type { Storage } from "./storage.js";

export type Shown = Extract<CoreEvent, { kind: "answer" | "download" }>;

function newWorker(): Worker {
  return new Worker(new URL("worker.js", import.meta.url), { type: "module" });
}

export class Session {
  private worker: Worker | undefined;
  /** The first one loads while the core is compiled. */
  private spare: Worker | undefined = newWorker();
  private queue: Promise<unknown> = Promise.resolve();
  /** Ends the task that is running, if one is. */
  private finish: ((outcome: Outcome) => void) | undefined;
  private restoring = "";
  private stops = 0;

  constructor(
    private readonly module: Promise<WebAssembly.Module>,
    private readonly storage: Storage,
    private readonly size: () => Size,
    private readonly show: (event: Shown) => void,
  ) {}

  start(showsPage: boolean): Promise<Outcome> {
    return this.inTurn(async () => this.send({ kind: "start", module: await this.module, restoring: undefined, showsPage }));
  }

  /** `begin` is called when the task's turn comes. One that is still waiting when Stop is pressed never runs. */
  ask(task: Task, begin?: () => void): Promise<Outcome> {
    const stops = this.stops;
    return this.inTurn(async () => {
      if (this.stops !== stops) return { kind: "stopped" };
      begin?.();
      if (!this.worker) await this.restore();
      return this.worker ? this.send(task) : { kind: "stopped" };
    });
  }

  stop(): void {
    if (!this.finish) return;
    this.stops++;
    this.finish({ kind: "stopped" });
  }

  private inTurn(work: () => Promise<Outcome>): Promise<Outcome> {
    const outcome = this.queue.then(work);
    this.queue = outcome.catch(() => undefined);
    return outcome;
  }

  /** If the drawing and the proof cannot be made again, the next try has the settings alone. */
  private async restore(): Promise<void> {
    const outcome = await this.send({ kind: "start", module: await this.module, restoring: this.restoring, showsPage: false });
    if (outcome.kind !== "done") this.restoring = this.restoring.replace(/^(?!:set ).*\n/gm, "");
  }

  private send(task: Task): Promise<Outcome> {
    const files = this.storage.forWorker(!this.worker);
    const worker = (this.worker ??= this.spare ?? newWorker());
    this.spare = undefined;
    return new Promise(resolve => {
      this.finish = outcome => {
        this.finish = undefined;
        if (outcome.kind === "trap" || outcome.kind === "stopped") {
          worker.onmessage = worker.onerror = null;
          worker.terminate();
          this.worker = undefined;
        }
        resolve(outcome);
      };
      worker.onerror = () => this.finish?.({ kind: "trap", isTooDeep: false });
      worker.onmessage = ({ data: { events, outcome } }: MessageEvent<Reply>) => {
        events.forEach(event => this.take(event));
        if (outcome) this.finish?.(outcome);
      };
      worker.postMessage({ task, size: this.size(), files });
    });
  }

  private take(event: CoreEvent): void {
    if (event.kind === "restoring") this.restoring = event.script;
    else if (event.kind === "stored") this.storage.keep(event.path, event.text);
    else this.show(event);
  }
}
