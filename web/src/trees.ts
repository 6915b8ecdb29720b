/** What can be done to a typeset derivation: move about in it, fold it, point at it and choose its goals. */

import { choose, fold, isStepping, openerOf, reveal } from "../../src/render/export/stepping.js";
import { all, byId, nearest } from "./dom.js";
import { chooseTree, describe, type Opener, step } from "./parts.js";

const remark = byId("remark", HTMLElement);

export function explore(figure: HTMLElement): void {
  reveal(figure);
  choose(figure, all(figure, "section > .step").at(-1));
}

/** ← and → step. ↑ and ↓ move to a premise or a conclusion, and then ← and → move aside. */
function press(figure: HTMLElement, key: string, open: Opener): boolean {
  const current = figure.querySelector(".current");
  const isExploring = current !== null && !isStepping(figure);
  const judgements = all(figure, ".step").filter(own => own.offsetParent !== null);
  if (key === "ArrowLeft" || key === "ArrowRight") {
    const by = key === "ArrowLeft" ? -1 : 1;
    const sibling = by < 0 ? current?.previousElementSibling : current?.nextElementSibling;
    if (isExploring) choose(figure, sibling ?? judgements.at((judgements.findIndex(own => own === current) + by) % judgements.length));
    else void step(figure, by, open);
  } else if ((key === "ArrowUp" || key === "ArrowDown") && isExploring) {
    const next = key === "ArrowUp" ? current.querySelector(":scope:not(.folded) > .premises > .step") : current.parentElement?.closest(".step");
    choose(figure, next ?? current);
  } else if (key === "ArrowUp" || key === "ArrowDown") {
    explore(figure);
  } else if (key === "Enter" || key === " ") {
    const opener = openerOf(current);
    if (opener) opener.click();
    else fold(current);
  } else if (key === "Home" || key === "End") {
    reveal(figure, key === "Home" ? 0 : undefined);
  } else {
    return false;
  }
  return true;
}

/** A name that a legend has is explained as it is typeset there. */
function explain(name: HTMLElement): void {
  const text = `${name.textContent} = ${name.dataset.meaning ?? ""}`;
  const gloss = all(name.closest(".answer") ?? name, ".legend li").find(own => own.textContent === text);
  remark.replaceChildren(gloss?.cloneNode(true) ?? text);
}

/** Asks for what the box still lacks. The next answer takes the question away. */
export function ask(question: string): void {
  remark.classList.add("in-use");
  remark.replaceChildren(question);
}

export function watchTrees(log: HTMLElement, open: Opener): void {
  log.addEventListener("focusin", event => chooseTree(nearest(event, ".derivation") ?? undefined));
  log.addEventListener("click", event => fold(nearest(event, "button.rule")?.parentElement));
  log.addEventListener("keydown", event => {
    const figure = nearest(event, ".derivation");
    if (figure && !event.altKey && !event.ctrlKey && !event.metaKey && press(figure, event.key, open)) event.preventDefault();
  });
  log.addEventListener("pointerover", event => {
    const [name, judgement] = [nearest(event, "abbr"), nearest(event, ".conclusion")?.parentElement];
    all(log, ".pointed").forEach(old => old.classList.remove("pointed"));
    judgement?.classList.add("pointed");
    if (name) explain(name);
    else if (judgement) describe(judgement);
  });
}

/** Goals are numbered afresh at each step, so only the latest may be chosen. */
export function retireGoals(log: HTMLElement): void {
  for (const goal of all(log, "[data-run^=':goal ']")) {
    delete goal.dataset.run;
    if (goal instanceof HTMLButtonElement) goal.disabled = true;
  }
}

/** If an answer lists a proof's goals, the whole of each can be clicked, in that list and in the tree. */
export function offerGoals(log: HTMLElement, answer: HTMLElement): void {
  if (answer.querySelector("tr.goal")) retireGoals(log);
  for (const label of all(answer, ".opener[data-run^=':goal ']")) label.closest(".step")?.setAttribute("data-run", label.dataset.run ?? "");
}

/** Keeps the remark's room for as long as there is anything to point at, so that nothing moves under the pointer. */
export function makeRoomForRemarks(log: HTMLElement): void {
  remark.classList.toggle("in-use", log.querySelector(".derivation, abbr") !== null);
  remark.replaceChildren();
  byId("stepper", HTMLElement).hidden = !log.querySelector(".derivation");
}
