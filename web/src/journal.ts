/** This tab's own session, as lines that the core writes and replays. A new worker starts from them, and so does a reload. */

import { PREFIX } from "./storage.js";

const KEY = `${PREFIX}journal`;
/** A script adds lines far faster than they could all be stored again. */
const SAVING_MILLISECONDS = 200;

export class Journal {
  /** There is none until a new visit has started. */
  text: string | undefined;
  private timer: number | undefined;

  constructor(private readonly isGuest: boolean) {
    const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    try {
      if (!isGuest && arrival?.type !== "navigate") this.text = sessionStorage.getItem(KEY) ?? undefined;
    } catch {
      // Then a reload is a new visit.
    }
    addEventListener("pagehide", () => this.save());
  }

  add(line: string): void {
    this.text = this.text ? `${this.text}\n${line}` : line;
    this.timer ??= setTimeout(() => this.save(), SAVING_MILLISECONDS);
  }

  private save(): void {
    this.timer = undefined;
    if (this.isGuest) return;
    try {
      sessionStorage.removeItem(KEY);
      if (this.text !== undefined) sessionStorage.setItem(KEY, this.text);
    } catch {
      // With no journal a reload starts from the stored files, which is better than from an old one.
    }
  }
}
