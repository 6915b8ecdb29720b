/** What outlives a worker: the terminal's stored files, and the files that the user has opened. */

import type { Files } from "./messages.js";

export const STATE = "/state/";
/** Each copy of the site on one host has its own work. */
const PREFIX = `lamden-repl:${new URL(".", location.href).pathname}:`;
/** A lesson up to this size is stored too, so that a reload can open it again. */
const LARGEST_LESSON = 200_000;

export class Storage {
  private readonly files = new Map<string, Uint8Array>();
  /** The paths that the worker has not been given. */
  private readonly fresh = new Set<string>();
  private readonly texts = new Map<string, string>();

  /** A guest's session neither reads nor changes what the browser has stored. */
  constructor(private isGuest: boolean, private readonly warn: (message: string) => void) {}

  text(path: string): string | undefined {
    return this.texts.get(path);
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

  add(path: string, bytes: Uint8Array): void {
    const text = /\.(md|markdown)$/i.test(path) && bytes.length <= LARGEST_LESSON ? new TextDecoder().decode(bytes) : "";
    if (text !== "" && !text.includes("\uFFFD")) this.keep(path, text);
    this.files.set(path, bytes);
    this.fresh.add(path);
  }

  /** Every file for a new worker, and else those that have changed, here or in another tab. */
  forWorker(isNew: boolean): Files {
    this.withBrowser(() => {
      for (const key of Object.keys(localStorage).filter(key => key.startsWith(PREFIX))) {
        const [path, text] = [key.slice(PREFIX.length), localStorage.getItem(key) ?? ""];
        if (text === this.texts.get(path)) continue;
        this.remember(path, text);
        this.fresh.add(path);
      }
    });
    const wanted = [...this.files].filter(([path]) => isNew || this.fresh.has(path));
    this.fresh.clear();
    return wanted;
  }

  private remember(path: string, text: string): void {
    this.texts.set(path, text);
    this.files.set(path, new TextEncoder().encode(text));
  }

  private withBrowser(use: () => void): void {
    if (this.isGuest) return;
    try {
      use();
    } catch {
      this.isGuest = true;
      this.warn("This browser will not store your work. Download your definitions and progress before you leave.");
    }
  }
}
