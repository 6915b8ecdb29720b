/** The answers: an entry for each thing that was typed, scaled to the room that there is. */

import { all, byId, downloadLink, make } from "./dom.js";
import type { Answer, Size } from "./messages.js";
import type { Shown } from "./session.js";
import { explore, makeRoomForRemarks, reveal } from "./trees.js";

export const log = byId("log", HTMLElement);

/** Older ones are dropped, so that a long script cannot slow the page down. */
const MOST_ENTRIES = 200;
const MOST_ANSWERS = 400;
const MOST_MARKUP = 400_000;
const LONGEST_ECHO = 2000;
/** Smaller than this, a figure scrolls sideways. */
const SMALLEST_PIXELS = 11;
/** A tree is laid out for at least this width, and then scaled. */
const NARROWEST_COLUMNS = 66;
const PROJECTOR_COLUMNS = 104;

let entry = byId("welcome", HTMLElement);
let waiting: Answer[] = [];
let lastFlush = 0;
let measured: Size | undefined;
const lengths = new WeakMap<HTMLElement, number>();

export function isProjecting(): boolean {
  return document.body.classList.contains("projecting");
}

/** Measuring forces a layout, so it is done only when the room changes. */
export function size(): Size {
  return (measured ??= measure());
}

function measure(): Size {
  const em = parseFloat(getComputedStyle(log).fontSize);
  // The rest is for the box, the buttons and the remark.
  const height = innerHeight * 0.72;
  return {
    columns: Math.max(isProjecting() ? PROJECTOR_COLUMNS : NARROWEST_COLUMNS, Math.min(150, Math.floor(((log.clientWidth || innerWidth) * 0.94) / (em * 0.54)))),
    rows: Math.max(28, Math.min(40, Math.floor(height / (em * 0.98)))),
  };
}

/** Starts an entry. */
export function echo(typed: string): void {
  flush();
  entry = make("article", "");
  if (typed.trim() !== "") entry.append(make("p", "typed", typed.length > LONGEST_ECHO ? `${typed.slice(0, LONGEST_ECHO)} …` : typed));
}

export function say(className: string, ...content: (string | Node)[]): void {
  flush();
  entry.append(make("p", className, ...content));
  settle();
}

/** A download starts by itself only if the user asked for it. */
export function show(event: Shown, isAsked: boolean): void {
  if (event.kind === "download") {
    const link = downloadLink(event.name, event.text);
    say("", link);
    if (isAsked) link.click();
  } else if (waiting.push(event) === 1) {
    // A script's answers wait for a few times as long as the last ones took, so that keys and Stop get their turn.
    setTimeout(flush, Math.max(20, 4 * lastFlush));
  }
}

/** Puts the answers that have come on the page, and says whether there were any. */
export function flush(): boolean {
  const latest = waiting.at(-1);
  if (!latest) return false;
  const start = performance.now();
  const fresh = newest(waiting, ({ html }) => html.length);
  const parts = fresh.map(part);
  const answers = [...all(entry, ":scope > .answer"), ...parts];
  const kept = newest(answers, answer => lengths.get(answer) ?? 0);
  const older = answers.slice(0, -kept.length);
  older.forEach(old => old.remove());
  entry.append(...parts);
  if ((older.length > 0 || fresh.length < waiting.length) && !entry.querySelector(".cut")) {
    entry.querySelector(".answer")?.before(make("p", "faint cut", "Some earlier answers are not shown."));
  }
  waiting = [];
  entry.classList.toggle("page", latest.role === "page");
  settle();
  lastFlush = performance.now() - start;
  const figure = parts.at(-1)?.querySelector<HTMLElement>(".derivation");
  if (figure && (latest.role === "walk" || latest.role === "explore")) {
    if (latest.role === "walk") reveal(figure, 0);
    else explore(figure);
    figure.focus({ preventScroll: true });
  }
  return true;
}

/** Shows the statement itself, while it has no answer yet. */
export function settle(): void {
  if (!entry.isConnected && entry.hasChildNodes()) log.append(entry);
  while (log.childElementCount > MOST_ENTRIES) log.firstElementChild?.remove();
  makeRoomForRemarks(log);
  fit(entry);
  entry.scrollIntoView({ block: entry.offsetHeight >= log.clientHeight && all(entry, ".answer").length < 3 ? "start" : "end" });
}

export function refit(): void {
  measured = undefined;
  all(log, "article").slice(-20, -1).forEach(fit);
  settle();
}

/** Scrolls by most of a screen, and says whether the last entry had more that way. */
export function scrollEntry(by: 1 | -1): boolean {
  const [own, seen] = [entry.getBoundingClientRect(), log.getBoundingClientRect()];
  const beyond = entry.isConnected ? (by > 0 ? own.bottom - seen.bottom : seen.top - own.top) : 0;
  if (beyond > 4) log.scrollBy(0, by * Math.min(beyond, 0.85 * seen.height));
  return beyond > 4;
}

export function lastTree(): HTMLElement | undefined {
  return all(entry, ".derivation").at(-1);
}

/** The last few, as many as one entry holds, and at least one. */
function newest<T>(items: T[], length: (item: T) => number): T[] {
  let room = MOST_MARKUP;
  return items.slice(-MOST_ANSWERS).reverse().filter((item, age) => (room -= length(item)) >= 0 || age === 0).reverse();
}

function part({ html, verdict, isError }: Answer): HTMLElement {
  const answer = make("div", isError ? "answer error" : "answer");
  answer.innerHTML = html;
  lengths.set(answer, html.length);
  if (verdict !== null) answer.dataset.verdict = verdict;
  // A tree is one stop for Tab, and the arrows move inside it.
  all(answer, "abbr, button").forEach(inner => (inner.tabIndex = -1));
  all(answer, "pre, .rules, .columns, figure").forEach(scrolling => (scrolling.tabIndex = 0));
  return answer;
}

/** Each figure shrinks to the width. On a projector it also grows to it, and the whole entry shrinks to the height. */
function fit(article: HTMLElement): void {
  const figures = all(article, "figure").slice(-40);
  const fitFigures = (most: number): void => {
    figures.forEach(figure => (figure.style.fontSize = ""));
    const least = Math.min(1, SMALLEST_PIXELS / parseFloat(getComputedStyle(article).fontSize));
    const widest = (figure: HTMLElement): number => Math.max(...all(figure, "section").map(section => section.offsetWidth));
    const scales = figures.map(figure => Math.max(least, Math.min(most, (0.97 * figure.clientWidth) / widest(figure))));
    figures.forEach((figure, index) => (figure.style.fontSize = scales[index] === 1 ? "" : `${scales[index] ?? 1}em`));
    // What does not fit starts with its conclusion in view.
    const wide = figures.filter((_, index) => scales[index] === least);
    wide.forEach(figure => (figure.scrollLeft = (figure.scrollWidth - figure.clientWidth) / 2));
  };
  article.style.fontSize = "";
  makeRoomForRules(article);
  const isTooTall = (): boolean => isProjecting() && article.offsetHeight > log.clientHeight + 1;
  for (const most of isProjecting() ? [1.5, 1.25, 1] : [1]) {
    fitFigures(most);
    if (!isTooTall()) return;
  }
  for (const scale of [0.92, 0.85, 0.78, 0.7]) {
    article.style.fontSize = `${scale}em`;
    fitFigures(1);
    if (!isTooTall()) return;
  }
  // It will be scrolled anyway.
  article.style.fontSize = "0.85em";
  fitFigures(1);
}

/** A rule's name hangs beside its bar and has no width of its own, so its tree gets a margin to hold it. */
function makeRoomForRules(article: HTMLElement): void {
  const trees = all(article, "section > .step, .rules > .step").slice(-80);
  const overhang = (tree: HTMLElement): number => {
    const right = Math.max(0, ...all(tree, ".rule").map(rule => rule.getBoundingClientRect().right));
    return Math.max(0, right - tree.getBoundingClientRect().right) / parseFloat(getComputedStyle(tree).fontSize);
  };
  trees.map(tree => [tree, overhang(tree)] as const).forEach(([tree, ems]) => (tree.style.marginRight = `${ems}em`));
}
