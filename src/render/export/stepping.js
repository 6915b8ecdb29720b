// Shows a derivation one bar at a time, from its conclusion up. The site imports this, and an exported page has it inside.

/**
 * Whoever wants to know which judgement is the current one.
 * @type {{ onChoice: (figure: HTMLElement, step: Element | null | undefined) => void }}
 */
export const listener = { onChoice: () => undefined };

/** @type {(root: ParentNode, selector: string) => HTMLElement[]} */
export const all = (root, selector) => [...root.querySelectorAll(selector)].filter(own => own instanceof HTMLElement);

/** @type {(figure: HTMLElement) => boolean} */
export const isStepping = figure => figure.dataset.step !== undefined;

/**
 * Whether it has been stepped through to its end.
 * @type {(figure: HTMLElement) => boolean}
 */
export const isWalked = figure => figure.classList.contains("walked");

/** @type {(step: Element | null) => HTMLElement | undefined} */
export const openerOf = step => step ? all(step, ":scope > * > .opener, :scope > .premises > div:not(.step) > .opener")[0] : undefined;

/** @type {(step: Element) => HTMLElement | undefined} */
export const ruleOf = step => all(step, ":scope > .rule")[0];

/** @type {(step: Element | null | undefined) => void} */
export const bringIntoView = step => step?.querySelector(":scope > .conclusion")?.scrollIntoView({ block: "nearest", inline: "nearest" });

/** @type {(figure: HTMLElement, step: Element | null | undefined) => void} */
export function choose(figure, step) {
  all(figure, ".current").forEach(old => old.classList.remove("current"));
  step?.classList.add("current");
  listener.onChoice(figure, step);
  bringIntoView(step);
}

/** @type {(step: Element | null | undefined) => void} */
export function fold(step) {
  const rule = step && ruleOf(step);
  if (step?.querySelector(":scope > .premises > .step") && rule) rule.ariaExpanded = String(!step.classList.toggle("folded"));
}

/**
 * The judgements that stepping stops at, in order. A part that is drawn apart comes where it is first used.
 * @type {(figure: HTMLElement) => HTMLElement[]}
 */
export function stops(figure) {
  /** @type {(label: Element | null) => string | undefined} */
  const nameIn = label => label?.textContent?.match(/^𝒟[₀-₉]+/u)?.[0];
  const roots = all(figure, "section > .step");
  const drawn = new Map(roots.slice(0, -1).map(root => [nameIn(root.querySelector(":scope > .conclusion")), root]));
  // A lecture goes on to its next page, and not into all that this one leaves out.
  const entersStubs = !figure.closest(".projecting .page");
  /** @type {Set<HTMLElement>} */
  const found = new Set();
  /** @type {(step: HTMLElement) => void} */
  const visit = step => {
    if (ruleOf(step)) {
      found.add(step);
      all(step, ":scope:not(.folded) > .premises > .step").forEach(visit);
      return;
    }
    const part = drawn.get(nameIn(step.querySelector(":scope > .premises > div, :scope > .conclusion")) ?? "");
    if (part && !found.has(part) && part !== step) visit(part);
    else if (entersStubs && openerOf(step)?.dataset.run?.startsWith(":zoom")) found.add(step);
  };
  // The cases of an induction stand side by side, with no name. A part may also be used only on another sheet.
  roots.filter(root => root === roots.at(-1) || !nameIn(root.querySelector(":scope > .conclusion"))).forEach(visit);
  roots.filter(root => !found.has(root) && !figure.querySelector(".folded")).forEach(visit);
  return [...found];
}

/**
 * Shows as far as so many stops; or with none given, the whole tree at rest.
 * @type {(figure: HTMLElement, count?: number) => void}
 */
export function reveal(figure, count) {
  const passed = stops(figure);
  const shown = new Set(["0", ...passed.slice(0, count).map(stop => ruleOf(stop)?.dataset.due)]);
  if (count === undefined) delete figure.dataset.step;
  else figure.dataset.step = String(count);
  for (const part of all(figure, "[data-due]")) part.classList.toggle("later", count !== undefined && !shown.has(part.dataset.due));
  choose(figure, count === undefined ? undefined : passed[Math.max(count - 1, 0)]);
}

/**
 * Forward from rest starts at the conclusion. It gives the number of stops now shown, or nothing if the tree has come to rest.
 * @type {(figure: HTMLElement, by: 1 | -1) => number | undefined}
 */
export function advance(figure, by) {
  const [own, current] = [stops(figure), figure.querySelector(".current")];
  // What was current may since have been folded away.
  const now = figure.dataset.step === "0" ? 0 : own.map(stop => stop.contains(current)).lastIndexOf(true) + 1;
  const next = isStepping(figure) ? now + by : by > 0 ? 0 : own.length - 1;
  const count = next >= 0 && next <= own.length && own.length > 0 ? next : undefined;
  reveal(figure, count);
  figure.classList.toggle("walked", count === undefined && by > 0);
  return count;
}

/**
 * Makes an exported page into slides: the keys step through each sheet's trees, and then turn to the next.
 * @type {() => void}
 */
export function present() {
  const [root, sheets] = [document.documentElement, all(document, "article")];
  const inView = () => sheets.find(sheet => sheet.getBoundingClientRect().bottom > innerHeight / 3) ?? root;
  /** @type {(figure: HTMLElement | undefined) => void} */
  const count = figure => {
    const most = figure ? stops(figure).length : 0;
    all(document, "output").forEach(own => (own.textContent = most > 0 ? `${figure?.dataset.step ?? most}/${most}` : ""));
  };
  /** @type {(by: 1 | -1) => void} */
  const turn = by => {
    const [sheet, trees] = [inView(), all(inView(), ".derivation")];
    const due = by > 0 ? trees.find(own => !isWalked(own)) : trees.filter(own => own.dataset.step !== "0").at(-1);
    if (due && advance(due, by) !== undefined) return;
    if (due && by > 0) return turn(by);
    const { top, bottom } = sheet.getBoundingClientRect();
    const beyond = by > 0 ? bottom - innerHeight : -top;
    if (beyond > 50) return scrollBy(0, by * Math.min(beyond, 0.8 * innerHeight));
    const next = sheets[sheets.indexOf(sheet) + by];
    if (!next) return;
    trees.forEach(own => reveal(own));
    for (const own of all(next, ".derivation").reverse()) {
      own.classList.toggle("walked", by < 0);
      reveal(own, by > 0 ? 0 : undefined);
    }
    count(all(next, ".derivation")[0]);
    next.scrollIntoView();
  };
  const flip = () => {
    const isDark = root.style.colorScheme ? root.style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    root.style.colorScheme = isDark ? "light" : "dark";
  };
  const fit = () => {
    for (const figure of all(document, "figure:has(section)")) {
      figure.style.fontSize = "";
      const widest = Math.max(...all(figure, "section").map(section => section.offsetWidth));
      figure.style.fontSize = `${Math.min(1, figure.clientWidth / widest)}em`;
    }
  };
  /** @type {(count?: number) => void} */
  const revealAll = count => all(inView(), ".derivation").reverse().forEach(own => {
    own.classList.toggle("walked", count === undefined);
    reveal(own, count);
  });
  const [forward, back] = [() => turn(1), () => turn(-1)];
  /** @type {Record<string, (() => void) | undefined>} */
  const keys = { ArrowRight: forward, PageDown: forward, ArrowLeft: back, PageUp: back, Home: () => revealAll(0), End: () => revealAll(), t: flip };
  addEventListener("keydown", event => {
    const act = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key];
    if (act) event.preventDefault();
    act?.();
  });
  addEventListener("resize", fit);
  addEventListener("beforeprint", () => all(document, ".derivation").forEach(own => reveal(own)));
  all(document, "button.rule").forEach(rule => rule.addEventListener("click", () => fold(rule.parentElement)));
  all(document, "footer button").forEach(button => button.addEventListener("click", flip));
  listener.onChoice = count;
  fit();
  count(all(inView(), ".derivation")[0]);
}
