/** What outlives a worker: the terminal's stored files, which all tabs share, and this tab's other files. */

import { byId, make } from "./dom.js";
import type { Files } from "./messages.js";

export const STATE = "/state/";
/** Each copy of the site on one host has its own work. */
export const PREFIX = `lamden-repl:${new URL(".", location.href).pathname}:`;
/** The files that the core merges, entry by entry. */
const MERGED = [`${STATE}progress.json`, `${STATE}session.json`];
/** A lesson up to this size is stored too, so that a reload can open it again. */
const LARGEST_LESSON = 200_000;
const ADDRESS = location.href;
const LESSON = /\.(md|markdown)$/i;

/** A page that is not served over HTTPS has neither. */
const { locks, storage: manager } = navigator as Partial<Navigator>;

/** A frame may forbid new tabs too, but a link's address can still be copied. */
function showFramed(fact: string): void {
  const [notice, link] = [byId("framed", HTMLElement), make("a", "", "Open in a tab")];
  [link.href, link.target] = [ADDRESS, "_blank"];
  notice.replaceChildren(`${fact} `, link);
  notice.hidden = false;
}

export class Storage {
  /** Whether a write was held back, since it would have replaced another tab's. */
  isBehind = false;
  private readonly files = new Map<string, Uint8Array>();
  /** The paths that the worker has not been given. */
  private readonly fresh = new Set<string>();
  /** The stored files, as this tab last saw them. */
  private readonly texts = new Map<string, string>();
  private hasAskedToPersist = false;

  /** A guest's session neither reads nor changes what the browser has stored. */
  constructor(private isGuest: boolean, private readonly warn: (message: string) => void) {
    // A browser gives a frame on another site its own storage, and some empty that when they close.
    if (!isGuest && parent !== window && !frameElement) showFramed("Work in this frame may not be kept.");
    // Every tab holds this until it is closed, so that they can be counted.
    if (!isGuest) locks?.request(PREFIX, { mode: "shared" }, () => new Promise(() => undefined)).catch(() => undefined);
  }

  /** Whether it is certain that no other tab has this storage open. */
  async isAlone(): Promise<boolean> {
    if (this.isGuest) return true;
    const found = await locks?.query().catch(() => undefined);
    return found?.held?.filter(({ name }) => name === PREFIX).length === 1;
  }

  /** Calls back when another tab has stored work. */
  watch(changed: () => void): void {
    addEventListener("storage", ({ key }) => {
      if (!this.isGuest && MERGED.some(path => key === PREFIX + path)) changed();
    });
  }

  text(path: string): string | undefined {
    return this.withBrowser(() => localStorage.getItem(PREFIX + path)) ?? this.texts.get(path);
  }

  /** With no text, it is removed. */
  keep(path: string, text: string | null): void {
    if (text === null) {
      this.texts.delete(path);
      this.files.delete(path);
    } else {
      this.remember(path, text);
    }
    this.withBrowser(() => {
      if (text === null) localStorage.removeItem(PREFIX + path);
      else localStorage.setItem(PREFIX + path, text);
    });
  }

  /** The worker wrote this from its copy, which is as old as its task. */
  keepFromWorker(path: string, text: string | null): void {
    if (MERGED.includes(path) && this.text(path) !== this.texts.get(path)) {
      this.isBehind = true;
      return;
    }
    this.keep(path, text);
    if (MERGED.includes(path) && !this.isGuest && !this.hasAskedToPersist) {
      this.hasAskedToPersist = true;
      manager?.persist().catch(() => undefined);
    }
  }

  /** A file that the user has opened. */
  add(path: string, bytes: Uint8Array): void {
    const text = LESSON.test(path) && bytes.length <= LARGEST_LESSON ? new TextDecoder().decode(bytes) : "";
    if (text !== "" && !text.includes("\uFFFD")) this.keep(path, text);
    // An earlier copy would take this one's place.
    else if (LESSON.test(path)) this.keep(path, null);
    this.hold(path, bytes);
  }

  /** A file that lasts as long as the page. */
  hold(path: string, bytes: Uint8Array): void {
    this.files.set(path, bytes);
    this.fresh.add(path);
  }

  /** The stored lessons that came from this site. One that was dropped on the page has a bare name. */
  linkedLessons(): string[] {
    return this.paths().filter(path => path.startsWith("/") && LESSON.test(path));
  }

  /** Every file for a new worker, and else those that have changed, here or in another tab. */
  forWorker(isNew: boolean): Files {
    for (const path of this.paths()) {
      const text = this.text(path);
      if (text === undefined || text === this.texts.get(path)) continue;
      this.remember(path, text);
      this.fresh.add(path);
    }
    const wanted = [...this.files].filter(([path]) => isNew || this.fresh.has(path));
    this.fresh.clear();
    return wanted;
  }

  private paths(): string[] {
    const keys = this.withBrowser(() => Object.keys(localStorage)) ?? [];
    return keys.filter(key => key.startsWith(PREFIX)).map(key => key.slice(PREFIX.length));
  }

  private remember(path: string, text: string): void {
    this.texts.set(path, text);
    this.files.set(path, new TextEncoder().encode(text));
  }

  private withBrowser<T>(use: () => T): T | undefined {
    if (this.isGuest) return undefined;
    try {
      return use();
    } catch {
      this.isGuest = true;
      if (parent === window) this.warn("This browser will not store your work. Download your definitions and progress before you leave.");
      else showFramed("Your work cannot be kept in this frame.");
      return undefined;
    }
  }
}
