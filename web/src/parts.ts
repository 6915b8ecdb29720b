/** Steps through a derivation into its parts and back, and says what there is to say of the current judgement. */

import { advance, listener, openerOf, reveal, ruleOf, stops } from "../../src/render/export/stepping.js";
import { byId } from "./dom.js";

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

/** Says what there is to say of a judgement, under the answers. */
export function describe(step: Element | null | undefined, isOpen = false): void {
  const said = step?.querySelector<HTMLTemplateElement>(":scope > template")?.content.cloneNode(true);
  if (isOpen) said?.childNodes[1]?.remove();
  remark.replaceChildren(...(said ? [said] : []));
}

listener.onChoice = (figure, step) => {
  chosen = figure;
  describe(step, figure.dataset.step === "0");
};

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

/** Past either end, a part goes back to its stub, and any other tree comes to rest. */
export async function step(figure: HTMLElement, by: 1 | -1, open: Opener): Promise<void> {
  if (isOpening) return;
  const count = advance(figure, by);
  if (count !== undefined) {
    const stop = stops(figure)[count - 1];
    if (stop && by > 0 && !ruleOf(stop)) await enter(stop, open);
    return;
  }
  const stub = stubs.get(figure);
  const whole = stub?.closest<HTMLElement>(".derivation");
  if (stub && whole?.isConnected) goTo(whole, Math.max(0, stops(whole).indexOf(stub) + Number(by > 0)));
}
