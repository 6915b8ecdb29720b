/** What can be done to a typeset derivation: step through it, move about in it, fold it and point at it. */

import { all, byId, nearest } from "./dom.js";

const remark = byId("remark", HTMLElement);

function rules(figure: HTMLElement): HTMLElement[] {
  return all(figure, "button.rule");
}

/** How many bars it shows, if it is being stepped through. */
function stepOf(figure: HTMLElement): number | undefined {
  return figure.dataset.step === undefined ? undefined : Number(figure.dataset.step);
}

/** Says what there is to say of a judgement, under the answers. */
function describe(step: Element | null | undefined, isOpen = false): void {
  const said = step?.querySelector<HTMLTemplateElement>(":scope > template")?.content.cloneNode(true);
  if (isOpen) said?.childNodes[1]?.remove();
  remark.replaceChildren(said ?? "");
}

function choose(figure: HTMLElement, step: Element | null | undefined): void {
  all(figure, ".current").forEach(old => old.classList.remove("current"));
  step?.classList.add("current");
  step?.querySelector(":scope > .conclusion")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  describe(step, stepOf(figure) === 0);
}

/** Shows the first `count` bars; or with none given, the whole tree at rest. */
export function reveal(figure: HTMLElement, count?: number): void {
  if (count === undefined) delete figure.dataset.step;
  else figure.dataset.step = String(count);
  for (const part of all(figure, "[data-due]")) part.classList.toggle("later", Number(part.dataset.due) > (count ?? Infinity));
  const current = rules(figure).find(rule => Number(rule.dataset.due) === Math.max(count ?? Infinity, 1));
  choose(figure, current?.parentElement);
}

export function isStepping(figure: HTMLElement): boolean {
  return stepOf(figure) !== undefined;
}

/** Forward from rest starts again at the conclusion, and past the last bar comes to rest. */
export function step(figure: HTMLElement, by: 1 | -1): void {
  const [now, total] = [stepOf(figure), rules(figure).length];
  const next = now === undefined ? (by > 0 ? 0 : total - 1) : Math.max(now + by, 0);
  reveal(figure, next > total || total === 0 ? undefined : next);
}

export function explore(figure: HTMLElement): void {
  reveal(figure);
  choose(figure, all(figure, "section > .step").at(-1));
}

function fold(step: Element | null | undefined): void {
  const rule = step?.querySelector(":scope > .rule");
  if (step?.querySelector(":scope > .premises > .step") && rule) rule.ariaExpanded = String(!step.classList.toggle("folded"));
}

/** ← and → step. ↑ and ↓ move to a premise or a conclusion, and then ← and → move aside. */
function press(figure: HTMLElement, key: string): boolean {
  const current = figure.querySelector(".current");
  const isExploring = current !== null && !isStepping(figure);
  const judgements = all(figure, ".step").filter(own => own.offsetParent !== null);
  if (key === "ArrowLeft" || key === "ArrowRight") {
    const by = key === "ArrowLeft" ? -1 : 1;
    const sibling = by < 0 ? current?.previousElementSibling : current?.nextElementSibling;
    if (isExploring) choose(figure, sibling ?? judgements.at((judgements.findIndex(own => own === current) + by) % judgements.length));
    else step(figure, by);
  } else if ((key === "ArrowUp" || key === "ArrowDown") && isExploring) {
    const next = key === "ArrowUp" ? current.querySelector(":scope:not(.folded) > .premises > .step") : current.parentElement?.closest(".step");
    choose(figure, next ?? current);
  } else if (key === "ArrowUp" || key === "ArrowDown") {
    explore(figure);
  } else if (key === "Enter" || key === " ") {
    const opener = current?.querySelector<HTMLElement>(":scope > * > .opener, :scope > .premises > div:not(.step) > .opener");
    if (opener) opener.click();
    else fold(current);
  } else if (key === "Home" || key === "End") {
    reveal(figure, key === "Home" ? 0 : undefined);
  } else {
    return false;
  }
  return true;
}

export function watchTrees(log: HTMLElement): void {
  log.addEventListener("click", event => fold(nearest(event, "button.rule")?.parentElement));
  log.addEventListener("keydown", event => {
    const figure = nearest(event, ".derivation");
    if (figure && !event.altKey && !event.ctrlKey && !event.metaKey && press(figure, event.key)) event.preventDefault();
  });
  log.addEventListener("pointerover", event => {
    const [name, judgement] = [nearest(event, "abbr"), nearest(event, ".conclusion")?.parentElement];
    all(log, ".pointed").forEach(old => old.classList.remove("pointed"));
    judgement?.classList.add("pointed");
    if (name) remark.replaceChildren(`${name.textContent} = ${name.dataset.meaning ?? ""}`);
    else if (judgement) describe(judgement);
  });
}

/** Keeps the remark's room for as long as there is anything to point at, so that nothing moves under the pointer. */
export function makeRoomForRemarks(log: HTMLElement): void {
  remark.classList.toggle("in-use", log.querySelector(".derivation, abbr") !== null);
  remark.replaceChildren();
}
