/** The page's side of the worker: it queues tasks, and replaces a worker that is stopped or has trapped. */

import type { Journal } from "./journal.js";
import type { CoreEvent, Outcome, Reply, Size, Task } from "./messages.js";
import type { Storage } from "./storage.js";

export type Shown = Extract<CoreEvent, { kind: "answer" | "download" }>;

export interface Screen {
  size: () => Size;
  show: (event: Shown) => void;
  warn: (message: string) => void;
}

/** `bundle.js` fills in the text of `worker.ts`, so that a new worker needs nothing from the server. */
declare const WORKER: string;
const WORKER_ADDRESS = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));

export class Session {
  private worker: Worker | undefined;
  private queue: Promise<unknown>;
  /** Ends the task that is running, if one is. */
  private finish: ((outcome: Outcome) => void) | undefined;
  private stops = 0;
  /** How many events have come. A task that sent none has left no trace, and can be done again. */
  private taken = 0;
  private mayHoldResults = false;

  /** No task begins before `module` has come. The first worker shows the lesson's page, if `showsPage`. */
  constructor(
    private readonly module: Promise<WebAssembly.Module>,
    private readonly storage: Storage,
    private readonly journal: Journal,
    private readonly screen: Screen,
    private showsPage: boolean,
  ) {
    this.queue = module;
  }

  /** `begin` is called when the task's turn comes. One that is still waiting when Stop is pressed is dropped. */
  ask(task: Task, begin?: () => void): Promise<Outcome> {
    const stops = this.stops;
    const outcome = this.queue.then((): Outcome | Promise<Outcome> => {
      if (this.stops !== stops) return { kind: "dropped" };
      begin?.();
      return this.carryOut(task);
    });
    this.queue = outcome.catch(() => undefined);
    return outcome;
  }

  stop(): void {
    if (!this.finish) return;
    this.stops++;
    this.finish({ kind: "stopped" });
  }

  private async carryOut(task: Task): Promise<Outcome> {
    const started = this.worker ? undefined : await this.start();
    if (started && started.kind !== "done") return started;
    const [mayHoldResults, taken] = [this.mayHoldResults, this.taken];
    this.mayHoldResults ||= task.kind === "run" || task.kind === "open";
    const outcome = await this.send(task);
    // To free an earlier statement's result may be what went too deep. A new worker has none.
    if (outcome.kind === "trap" && mayHoldResults && this.taken === taken) return this.carryOut(task);
    while (this.worker && this.storage.isBehind) {
      this.storage.isBehind = false;
      await this.send({ kind: "keep" });
    }
    return outcome;
  }

  private async start(): Promise<Outcome> {
    const journal = this.journal.text;
    const outcome = await this.send({ kind: "start", module: await this.module, journal, showsPage: this.showsPage });
    if (outcome.kind === "trap" && journal !== undefined) {
      this.screen.warn("This tab's session could not be made again, so it starts from your stored work.");
      this.journal.text = undefined;
      return this.start();
    }
    // A new visit that was cut short has only a part of its journal.
    if (outcome.kind !== "done") this.journal.text = journal;
    else [this.journal.text, this.showsPage] = [this.journal.text ?? "", false];
    return outcome;
  }

  private send(task: Task): Promise<Outcome> {
    const files = this.storage.forWorker(!this.worker);
    const worker = (this.worker ??= new Worker(WORKER_ADDRESS));
    return new Promise(resolve => {
      this.finish = outcome => {
        this.finish = undefined;
        if (outcome.kind === "trap" || outcome.kind === "stopped" || outcome.kind === "dropped") {
          worker.onmessage = worker.onerror = null;
          worker.terminate();
          [this.worker, this.mayHoldResults] = [undefined, false];
        }
        resolve(outcome);
      };
      // A worker catches the core's traps, so this one never ran.
      worker.onerror = () => {
        this.screen.warn("The browser, or this server's security policy, would not let the program start its worker.");
        this.finish?.({ kind: "dropped" });
      };
      worker.onmessage = ({ data: { events, outcome } }: MessageEvent<Reply>) => {
        events.forEach(event => this.take(event));
        if (outcome) this.finish?.(outcome);
      };
      void this.storage.isAlone().then(isAlone => worker.postMessage({ task, size: this.screen.size(), files, isAlone }));
    });
  }

  private take(event: CoreEvent): void {
    this.taken++;
    if (event.kind === "download") this.storage.hold(event.name, new TextEncoder().encode(event.text));
    if (event.kind === "journal") this.journal.add(event.line);
    else if (event.kind === "stored") this.storage.keepFromWorker(event.path, event.text);
    else this.screen.show(event);
  }
}
