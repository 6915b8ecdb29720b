/** The text box: history, completion and symbols. */

import { byId, fillToolbar, make } from "./dom.js";
import type { Completions } from "./messages.js";
import { STATE, type Storage } from "./storage.js";

const HISTORY = `${STATE}history.json`;
const MOST_HISTORY = 200;
const LONGEST_ENTRY = 5000;
const MOST_CANDIDATES = 60;
const IME_KEY = 229;

const SYMBOLS: Record<string, string> = {
  "λ": "lambda", "↦": "maps to", "⊔": "join", "⊥": "bottom", "↓": "has the value", "⊑": "below", "⊢": "turnstile",
  "ᶜ": "Church numeral", "Ω": "Omega", "Δ": "Delta", "⇒": "gives by value", "≃": "equal", "∅": "empty", "∪": "union",
  "×": "times", "→": "arrow", "∧": "and", "⊤": "top", "Λ": "type lambda", "∀": "for all", ":": "colon",
  "(": "open bracket", ")": "close bracket", "{": "open brace", "}": "close brace",
};

const box = byId("statement", HTMLTextAreaElement);
const candidates = byId("candidates", HTMLElement);

export class Input {
  /** How far back in the history the box is, and what it held before. */
  private back = 0;
  private draft = "";
  private offered = "";

  constructor(
    private readonly storage: Storage,
    private readonly submit: (typed: string) => void,
    private readonly complete: (typed: string) => Promise<Completions | undefined>,
  ) {
    box.addEventListener("keydown", event => {
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- Safari marks the Enter that ends an IME's input in no other way.
      if (!event.isComposing && event.keyCode !== IME_KEY && this.press(event)) event.preventDefault();
    });
    box.addEventListener("input", () => this.changed());
    byId("run", HTMLElement).onclick = () => this.enter();
    const tab = this.button("⇥", () => void this.tab(), "complete");
    const earlier = this.button("↑", () => this.recall(1), "earlier statement");
    const symbols = Object.entries(SYMBOLS).map(([symbol, name]) => this.button(symbol, () => this.insert(symbol), name));
    fillToolbar(byId("symbols", HTMLElement), [tab, earlier, ...symbols]);
  }

  get text(): string {
    return box.value;
  }

  set(text: string): void {
    box.value = text;
    this.changed();
    // Taking the focus forces a layout, even where it already is.
    if (document.activeElement !== box) box.focus();
  }

  /** Takes back the start of a statement that a button left, if nothing was added to it. */
  withdraw(): void {
    if (box.value !== this.offered) return;
    box.value = "";
    this.changed();
  }

  /** Leaves the start of a statement for the user to finish. */
  offer(start: string): void {
    this.offered = `${start} `;
    this.set(this.offered + box.value);
  }

  /** A phone's keyboard would cover the answer. */
  focusUnlessTouched(): void {
    if (matchMedia("(pointer: fine)").matches) box.focus();
  }

  remember(typed: string): void {
    const history = this.history();
    if (typed.trim() === "" || typed.length > LONGEST_ENTRY || history.at(-1) === typed) return;
    this.storage.keep(HISTORY, JSON.stringify([...history, typed].slice(-MOST_HISTORY)));
  }

  /** Takes back a statement that needs another line. */
  goOn(typed: string): void {
    const history = this.history();
    if (history.at(-1) === typed) this.storage.keep(HISTORY, JSON.stringify(history.slice(0, -1)));
    this.set(`${typed}\n${box.value}`);
  }

  /** Takes back a statement that was not run. */
  putBack(typed: string): void {
    this.set(box.value === "" ? typed : `${box.value}\n${typed}`);
  }

  private history(): string[] {
    try {
      const stored: unknown = JSON.parse(this.storage.text(HISTORY) ?? "[]");
      return Array.isArray(stored) ? stored.filter(entry => typeof entry === "string") : [];
    } catch {
      return [];
    }
  }

  private button(label: string, act: () => void, name?: string): HTMLButtonElement {
    const button = make("button", "", label);
    if (name) button.ariaLabel = button.title = name;
    button.onclick = act;
    // The box keeps the focus, and a phone its keyboard.
    button.onmousedown = event => event.preventDefault();
    return button;
  }

  /** Whether the key was taken. Tab moves on unless the cursor is at the end of a word. */
  private press({ key, shiftKey, altKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
    const [before, after] = [box.value.slice(0, box.selectionStart), box.value.slice(box.selectionEnd)];
    if (shiftKey || altKey || ctrlKey || metaKey) return false;
    if (key === "Enter") this.enter();
    else if (key === "Tab" && /\S$|^:\w+ $/.test(before) && !candidates.hasChildNodes()) void this.tab();
    else if (key === "ArrowUp" && !before.includes("\n")) this.recall(1);
    else if (key === "ArrowDown" && !after.includes("\n")) this.recall(-1);
    else return false;
    return true;
  }

  enter(typed = box.value): void {
    this.back = 0;
    this.set("");
    this.submit(typed);
  }

  private recall(by: number): void {
    const history = this.history();
    if (this.back === 0) this.draft = box.value;
    this.back = Math.max(0, Math.min(history.length, this.back + by));
    this.set(history[history.length - this.back] ?? this.draft);
  }

  private insert(text: string, from = box.selectionStart): void {
    box.setRangeText(text, from, box.selectionEnd, "end");
    this.changed();
    box.focus();
  }

  private async tab(): Promise<void> {
    const [whole, typed] = [box.value, box.value.slice(0, box.selectionStart)];
    const found = await this.complete(typed);
    if (!found || box.value !== whole) return;
    const shared = found.candidates.reduce<string[] | undefined>((start, { replacement }) => {
      const own = Array.from(replacement);
      return start?.slice(0, start.concat("").findIndex((letter, index) => letter !== own[index])) ?? own;
    }, undefined);
    if (shared?.length) this.insert(shared.join(""), found.before.length);
    if (found.candidates.length === 1) return;
    const offered = found.candidates.slice(0, MOST_CANDIDATES).map(({ display, replacement }) =>
      this.button(display, () => {
        this.insert(replacement, found.before.length);
        if (replacement.startsWith("\\")) void this.tab();
      }));
    candidates.replaceChildren();
    fillToolbar(candidates, offered);
    if (offered.length === 0) candidates.append("Nothing completes that.");
  }

  private changed(): void {
    candidates.replaceChildren();
    box.classList.toggle("filled", box.value !== "");
    const rows = box.value.split("\n", 8).length;
    if (box.rows !== rows) box.rows = rows;
  }
}
