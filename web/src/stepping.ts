/** Shows a derivation one bar at a time, from its conclusion up, into its parts and back. */

import { all, byId } from "./dom.js";

/** Runs the statement that opens a part, and gives its figure. */
export type Opener = (statement: string) => Promise<HTMLElement | undefined>;

const remark = byId("remark", HTMLElement);
/** For a part that stepping has opened: its figure by its stub, and the way back. */
const parts = new WeakMap<HTMLElement, HTMLElement>();
const stubs = new WeakMap<HTMLElement, HTMLElement>();
let chosen: HTMLElement | undefined;
let isOpening = false;

/** The tree that was last used, until another answer comes. */
export function chosenTree(): HTMLElement | undefined {
  return chosen;
}

export function chooseTree(figure: HTMLElement | undefined): void {
  chosen = figure;
}

export function isStepping(figure: HTMLElement): boolean {
  return figure.dataset.step !== undefined;
}

/** Whether it has been stepped through to its end. */
export function isWalked(figure: HTMLElement): boolean {
  return figure.classList.contains("walked");
}

export function openerOf(step: Element | null): HTMLElement | undefined {
  return step?.querySelector<HTMLElement>(":scope > * > .opener, :scope > .premises > div:not(.step) > .opener") ?? undefined;
}

/** Says what there is to say of a judgement, under the answers. */
export function describe(step: Element | null | undefined, isOpen = false): void {
  const said = step?.querySelector<HTMLTemplateElement>(":scope > template")?.content.cloneNode(true);
  if (isOpen) said?.childNodes[1]?.remove();
  remark.replaceChildren(...(said ? [said] : []));
}

export function choose(figure: HTMLElement, step: Element | null | undefined): void {
  chosen = figure;
  all(figure, ".current").forEach(old => old.classList.remove("current"));
  step?.classList.add("current");
  describe(step, figure.dataset.step === "0");
  bringIntoView(step);
}

export function bringIntoView(step: Element | null | undefined): void {
  step?.querySelector(":scope > .conclusion")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function ruleOf(step: HTMLElement): HTMLElement | null {
  return step.querySelector(":scope > .rule");
}

/** The judgements that stepping stops at, in order. A part that is drawn apart comes where it is first used. */
function stops(figure: HTMLElement): HTMLElement[] {
  const nameIn = (label: Element | null): string | undefined => label?.textContent.match(/^𝒟[₀-₉]+/u)?.[0];
  const roots = all(figure, "section > .step");
  const drawn = new Map(roots.slice(0, -1).map(root => [nameIn(root.querySelector(":scope > .conclusion")), root]));
  // A lecture goes on to its next page, and not into all that this one leaves out.
  const entersStubs = !figure.closest(".projecting .page");
  const found = new Set<HTMLElement>();
  const visit = (step: HTMLElement): void => {
    if (ruleOf(step)) {
      found.add(step);
      all(step, ":scope:not(.folded) > .premises > .step").forEach(visit);
      return;
    }
    const part = drawn.get(nameIn(step.querySelector(":scope > .premises > div, :scope > .conclusion")) ?? "");
    if (part && !found.has(part) && part !== step) visit(part);
    else if (entersStubs && openerOf(step)?.dataset.run?.startsWith(":zoom")) found.add(step);
  };
  // The cases of an induction stand side by side, with no name.
  roots.filter(root => root === roots.at(-1) || !nameIn(root.querySelector(":scope > .conclusion"))).forEach(visit);
  return [...found];
}

/** Shows as far as so many stops; or with none given, the whole tree at rest. */
export function reveal(figure: HTMLElement, count?: number): void {
  const passed = stops(figure);
  const shown = new Set(["0", ...passed.slice(0, count).map(stop => ruleOf(stop)?.dataset.due)]);
  if (count === undefined) delete figure.dataset.step;
  else figure.dataset.step = String(count);
  for (const part of all(figure, "[data-due]")) part.classList.toggle("later", count !== undefined && !shown.has(part.dataset.due));
  choose(figure, count === undefined ? undefined : passed[Math.max(count - 1, 0)]);
}

function goTo(figure: HTMLElement, count: number): void {
  if (document.activeElement?.closest(".derivation")) figure.focus({ preventScroll: true });
  figure.closest(".answer")?.scrollIntoView({ block: "nearest" });
  reveal(figure, count);
}

async function enter(stub: HTMLElement, open: Opener): Promise<void> {
  isOpening = true;
  const known = parts.get(stub);
  const part = known?.isConnected ? known : await open(openerOf(stub)?.dataset.run ?? "");
  isOpening = false;
  if (!part) return;
  parts.set(stub, part);
  stubs.set(part, stub);
  goTo(part, 0);
}

/** Forward from rest starts at the conclusion. Past either end, a part goes back to its stub, and any other tree comes to rest. */
export async function step(figure: HTMLElement, by: 1 | -1, open: Opener): Promise<void> {
  if (isOpening) return;
  const [own, current] = [stops(figure), figure.querySelector(".current")];
  // What was current may since have been folded away.
  const now = figure.dataset.step === "0" ? 0 : own.map(stop => stop.contains(current)).lastIndexOf(true) + 1;
  const next = isStepping(figure) ? now + by : by > 0 ? 0 : own.length - 1;
  if (next >= 0 && next <= own.length && own.length > 0) {
    reveal(figure, next);
    const stop = own[next - 1];
    if (stop && by > 0 && !ruleOf(stop)) await enter(stop, open);
    return;
  }
  reveal(figure);
  figure.classList.toggle("walked", by > 0);
  const stub = stubs.get(figure);
  const whole = stub?.closest<HTMLElement>(".derivation");
  if (stub && whole?.isConnected) goTo(whole, Math.max(0, stops(whole).indexOf(stub) + Number(by > 0)));
}
