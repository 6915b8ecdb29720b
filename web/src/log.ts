/** The answers: an entry for each thing that was typed, scaled to the room that there is. */

import { all, byId, downloadLink, make } from "./dom.js";
import type { Answer, Size } from "./messages.js";
import type { Shown } from "./session.js";
import { chooseTree, chosenTree } from "./parts.js";
import { bringIntoView, reveal } from "../../src/render/export/stepping.js";
import { explore, makeRoomForRemarks, offerGoals } from "./trees.js";

export const log = byId("log", HTMLElement);

/** Older ones are dropped, so that a long script cannot slow the page down. */
const MOST_ENTRIES = 200;
const MOST_ANSWERS = 400;
const MOST_MARKUP = 400_000;
/** So many of a script's first errors outlast its other answers. */
const MOST_ERRORS = 50;
const LONGEST_ECHO = 2000;
/** Smaller than this, a figure scrolls sideways. A tree stops sooner, since its rules' names are smaller still. */
const SMALLEST_PIXELS = 11;
const SMALLEST_TREE_PIXELS = 12.5;
/** A tree is laid out for at least this width, and then scaled. With less, the core would make an outline and not fold it. */
const NARROWEST_COLUMNS = 48;
/** A projector has so many columns for each of its heights in its width: 80 at 4:3, and 106 at 16:9. */
const PROJECTOR_COLUMNS = 60;
/** A projector's text grows only while its figures can be at least so large beside it. */
const SMALLEST_FIGURE_EMS = 0.8;
/** A projector's text grows until the screen is only so many ems high. */
const FEWEST_LINES = 21;

let entry = byId("welcome", HTMLElement);
let waiting: Answer[] = [];
let lastFlush = 0;
let measured: Size | undefined;
/** Where the last entry was scrolled to; and if the reader has moved since, the entry at the top and how much of it is past. */
let placedAt = 0;
let reading: { article: HTMLElement; past: number } | undefined;
const lengths = new WeakMap<HTMLElement, number>();

log.addEventListener("scroll", () => {
  const article = log.scrollTop === placedAt ? undefined : all(log, "article").find(own => own.offsetTop + own.offsetHeight > log.scrollTop);
  reading = article && { article, past: (log.scrollTop - article.offsetTop) / article.offsetHeight };
});

export function isProjecting(): boolean {
  return document.body.classList.contains("projecting");
}

/** Measuring forces a layout, so it is done only when the room changes. */
export function size(): Size {
  return (measured ??= measure());
}

function measure(): Size {
  const style = getComputedStyle(log);
  const em = parseFloat(style.fontSize);
  const columns = isProjecting() ? (PROJECTOR_COLUMNS * innerWidth) / innerHeight : ((log.clientWidth || innerWidth) * 0.94) / (em * 0.54);
  // The rest is for the box, the buttons and the remark.
  const height = innerHeight * 0.72;
  return {
    columns: Math.max(NARROWEST_COLUMNS, Math.min(150, Math.floor(columns))),
    rows: Math.max(Number(style.getPropertyValue("--fewest-rows")), Math.min(40, Math.floor(height / (em * 0.98)))),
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
  const fresh = worthKeeping(waiting, ({ html }) => html.length, ({ isError }) => isError);
  const parts = fresh.map(part);
  const answers = [...all(entry, ":scope > .answer"), ...parts];
  const kept = new Set(worthKeeping(answers, answer => lengths.get(answer) ?? 0, answer => answer.classList.contains("error")));
  const older = answers.filter(answer => !kept.has(answer));
  older.forEach(old => old.remove());
  if (!entry.isConnected) log.append(entry);
  for (const answer of parts.filter(own => kept.has(own))) {
    offerGoals(log, answer);
    entry.append(answer);
  }
  if ((older.length > 0 || fresh.length < waiting.length) && !entry.querySelector(".cut")) {
    entry.querySelector(".answer")?.before(make("p", "faint cut", "Some earlier answers are not shown."));
  }
  waiting = [];
  chooseTree(undefined);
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
  place();
}

/** Scrolls to the last entry, and in a proof to its goal. */
function place(): void {
  entry.scrollIntoView({ block: entry.offsetHeight >= log.clientHeight && all(entry, ".answer").length < 3 ? "start" : "end" });
  entry.querySelector(".goal[data-run]")?.scrollIntoView({ block: "nearest" });
  [placedAt, reading] = [log.scrollTop, undefined];
}

/** The reader stays where they were: while a tree is stepped through, at its current step. */
export function refit(): void {
  measured = undefined;
  all(log, "article").slice(-20).forEach(fit);
  if (reading?.article.isConnected) log.scrollTop = reading.article.offsetTop + reading.past * reading.article.offsetHeight;
  else place();
  bringIntoView(chosenTree()?.querySelector("[data-step] .current"));
}

export function scrollLog(by: 1 | -1, most = Infinity): void {
  log.scrollBy(0, by * Math.min(most, 0.85 * log.clientHeight));
}

/** Scrolls by most of a screen, and says whether the last entry had more that way. */
export function scrollEntry(by: 1 | -1): boolean {
  const [own, seen] = [entry.getBoundingClientRect(), log.getBoundingClientRect()];
  const beyond = entry.isConnected ? (by > 0 ? own.bottom - seen.bottom : seen.top - own.top) : 0;
  if (beyond > 4) scrollLog(by, beyond);
  return beyond > 4;
}

export function lastEntry(): HTMLElement {
  return entry;
}

/** The one that was last used if it is on the screen, and else the last that is. */
export function treeInView(): HTMLElement | undefined {
  const seen = log.getBoundingClientRect();
  const trees = all(log, ".derivation").filter(tree => {
    const { top, bottom } = tree.getBoundingClientRect();
    return top < seen.bottom && bottom > seen.top;
  });
  return trees.find(tree => tree === chosenTree()) ?? trees.at(-1);
}

/** The first errors; and the last few answers, as many as one entry holds, and at least one. */
function worthKeeping<T>(items: T[], length: (item: T) => number, isError: (item: T) => boolean): T[] {
  let room = MOST_MARKUP;
  const newest = items.slice(-MOST_ANSWERS).reverse().filter((item, age) => (room -= length(item)) >= 0 || age === 0);
  const kept = new Set([...items.filter(isError).slice(0, MOST_ERRORS), ...newest]);
  return items.filter(item => kept.has(item));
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

/** Each figure shrinks to the width. On a projector it also grows to it, and the whole entry grows or shrinks to the height. */
function fit(article: HTMLElement): void {
  const figures = all(article, "figure").slice(-40);
  /** Gives the smallest figure's scale. */
  const fitFigures = (most: number): number => {
    figures.forEach(figure => (figure.style.fontSize = ""));
    const em = parseFloat(getComputedStyle(article).fontSize);
    const least = (figure: HTMLElement): number => Math.min(1, (figure.matches(".derivation") ? SMALLEST_TREE_PIXELS : SMALLEST_PIXELS) / em);
    const widest = (figure: HTMLElement): number => Math.max(...all(figure, "section").map(section => section.offsetWidth));
    const scales = figures.map(figure => Math.max(least(figure), Math.min(most, (0.97 * figure.clientWidth) / widest(figure))));
    figures.forEach((figure, index) => (figure.style.fontSize = scales[index] === 1 ? "" : `${scales[index] ?? 1}em`));
    // What does not fit starts with its conclusion in view.
    const wide = figures.filter((figure, index) => scales[index] === least(figure));
    wide.forEach(figure => (figure.scrollLeft = (figure.scrollWidth - figure.clientWidth) / 2));
    return Math.min(...scales);
  };
  article.style.fontSize = "";
  makeRoomForRules(article);
  const isTooTall = (): boolean => isProjecting() && article.offsetHeight > log.clientHeight + 1;
  const largest = isProjecting() ? innerHeight / FEWEST_LINES / parseFloat(getComputedStyle(log).fontSize) : 1;
  for (const scale of [1.65, 1.5, 1.35, 1.22, 1.1].filter(own => own <= largest)) {
    article.style.fontSize = `${scale}em`;
    if (fitFigures(Math.max(1, 1.5 / scale)) < SMALLEST_FIGURE_EMS) continue;
    if (!isTooTall() && all(article, "pre, .rules, .columns").every(own => own.scrollWidth <= own.clientWidth)) return;
  }
  article.style.fontSize = "";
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
