/** Joins the page's parts to the session. */

import { type Bookmark, listLessons, listSheet, offerActions, showMenu, watchLooks } from "./controls.js";
import { all, byId, downloadLink, make, nearest } from "./dom.js";
import { Input } from "./input.js";
import { Journal } from "./journal.js";
import { STALE, fetchLessonsAgain, linkTo, obtainLesson, readLink } from "./links.js";
import { echo, flush, isProjecting, lastEntry, log, refit, say, scrollEntry, scrollLog, settle, show, size, treeInView } from "./log.js";
import type { Outcome, State, Task } from "./messages.js";
import { Session, type Shown } from "./session.js";
import { keepOffline, loadCore } from "./start.js";
import { step } from "./parts.js";
import { isStepping, isWalked } from "../../src/render/export/stepping.js";
import { STATE, Storage } from "./storage.js";
import { ask, retireGoals, watchTrees } from "./trees.js";

/** One byte more than the core takes, so that it can say so. */
const LARGEST_FILE = 16 * 2 ** 20 + 1;
/** A statement that takes longer is shown while it works. */
const MOMENT_MILLISECONDS = 150;
/** For so long after a task, its write may yet be replaced by one that another tab made at the same moment. */
const RACE_MILLISECONDS = 2000;

const link = readLink();
const stop = byId("stop", HTMLButtonElement);
const isGuest = link.run !== undefined;
let state: State = { lesson: null, rules: [], isUnsubmitted: false };
let [pending, isAsked, raceEnds] = [0, false, 0];
/** The page at which each lesson was last seen, and the lesson that the last statement ended. */
const pages = new Map<string, number>();
let closed: Bookmark | undefined;
/** While the Answer button tries a bare `:answer`: what to do in place of showing its error. */
let askForAnswer: (() => void) | undefined;
/** The remote's presses take turns, since each depends on what the last one showed. */
let presses = Promise.resolve();

const storage = new Storage(isGuest, warn);
const module = loadCore();
const staleLessons = fetchLessonsAgain(storage);
const session = new Session(staleLessons.then(() => module), storage, new Journal(isGuest), { size, show: showEvent, warn }, link.lesson === undefined);
const input = new Input(storage, typed => void enter(typed), async typed => {
  const outcome = await session.ask({ kind: "complete", typed });
  return outcome.kind === "completions" ? outcome.found : undefined;
});

function warn(message: string): void {
  say("unknown", message);
}

function complain(message: string): void {
  say("", make("span", "fails", "error: "), message);
}

function showEvent(event: Shown): void {
  if (askForAnswer && event.kind === "answer" && event.isError) askForAnswer();
  else show(event, isAsked);
}

function offerStop(isWorking: boolean): void {
  stop.disabled = !document.body.classList.toggle("working", isWorking);
}

/** Does a task in its turn, with Stop on offer if it is slow, and brings the buttons up to date. */
async function work(task: Task, begin?: () => void): Promise<Outcome> {
  let notice: number | undefined;
  pending++;
  log.ariaBusy = "true";
  const outcome = await session.ask(task, () => {
    begin?.();
    notice = setTimeout(() => {
      offerStop(true);
      if (begin) settle();
    }, MOMENT_MILLISECONDS);
  });
  clearTimeout(notice);
  if (outcome.kind === "done") {
    const left = outcome.state.lesson ? undefined : state.lesson?.name;
    if (begin) closed = left !== undefined && pages.has(left) ? { name: left, page: pages.get(left) } : undefined;
    state = outcome.state;
    if (state.lesson?.page) pages.set(state.lesson.name, state.lesson.page);
    listLessons(outcome.lessons, state.lesson?.name);
    listSheet(state, pages.get(state.sheet?.name ?? ""));
    offerActions(state, closed);
  }
  log.ariaBusy = String(--pending > 0);
  if (pending === 0) offerStop(false);
  return outcome;
}

async function carryOut(task: Task, shown: string, isUsers = true): Promise<Outcome> {
  const outcome = await work(task, () => {
    [isAsked, raceEnds] = [isUsers, Infinity];
    echo(shown);
  });
  raceEnds = performance.now() + RACE_MILLISECONDS;
  if (outcome.kind === "done") {
    if (!flush()) settle();
    if (state.rules.length === 0) retireGoals(log);
  } else if (outcome.kind === "dropped") {
    if (shown.trim() !== "") say("unknown", make("span", "code", shown.replace(/\n.*/s, " …")), " was waiting, and was not run.");
  } else if (outcome.kind === "stopped") {
    warn("Stopped. What had finished is kept, and the rest was not run.");
  } else if (outcome.kind === "trap") {
    const reason = outcome.isTooDeep ? "this nests too deep for a browser" : "this is more than the program can do in a browser's memory";
    complain(`${reason}. What had finished is kept, and the terminal program can go further.`);
  }
  // The worker has gone, perhaps with definitions that only the journal has. A new one stores them.
  if (outcome.kind === "stopped" || outcome.kind === "trap") void work({ kind: "look" });
  return outcome;
}

function run(typed: string): Promise<Outcome> {
  return carryOut({ kind: "run", typed, mayGoOn: false }, typed);
}

async function enter(typed: string): Promise<void> {
  input.remember(typed);
  const outcome = await carryOut({ kind: "run", typed, mayGoOn: true }, typed);
  if (outcome.kind === "unfinished") input.goOn(typed);
  else if (outcome.kind === "dropped") input.putBack(typed);
}

async function openFiles(files: FileList | null | undefined): Promise<void> {
  showMenu(false);
  const chosen = [...(files ?? [])];
  // One may load another.
  for (const file of chosen) storage.add(file.name, new Uint8Array(await file.slice(0, LARGEST_FILE).arrayBuffer()));
  for (const { name } of chosen) await carryOut({ kind: "open", name, page: undefined }, name, false);
}

function reopen({ name, page }: Bookmark): Promise<Outcome> {
  showMenu(false);
  return carryOut({ kind: "open", name, page }, "");
}

/** Hands in what the box holds. With nothing there, it opens the exercise's proof, or else waits for the answer. */
async function answer(): Promise<void> {
  const typed = input.text.trim();
  if (typed !== "") {
    // Another command is no answer, and stays.
    if (typed.startsWith(":") && !typed.startsWith(":answer")) input.set(input.text);
    else input.enter(typed.startsWith(":") ? typed : `:answer ${typed}`);
    return;
  }
  let isMissing = false as boolean;
  await work({ kind: "run", typed: ":answer", mayGoOn: false }, () => {
    echo("");
    askForAnswer = () => (isMissing = true);
  });
  askForAnswer = undefined;
  if (isMissing) input.offer(":answer");
  else flush();
}

async function click(statement: string): Promise<void> {
  showMenu(false);
  input.withdraw();
  input.focusUnlessTouched();
  const rule = state.rules.find(({ name }) => name === statement);
  if (statement === ":answer") {
    await answer();
  } else if (rule && input.text.startsWith(`${statement} `)) {
    input.enter();
  } else if (rule?.asks) {
    input.offer(statement);
    ask(rule.asks);
    refit();
  } else {
    await run(statement);
  }
}

async function openPart(statement: string): Promise<HTMLElement | undefined> {
  await run(statement);
  return all(lastEntry(), ".derivation").at(-1);
}

async function share(): Promise<void> {
  const outcome = await work({ kind: "share" }, () => echo(""));
  if (outcome.kind !== "script") return;
  const anchor = make("a", "", "this link");
  anchor.href = linkTo(outcome.script);
  anchor.target = "_blank";
  showMenu(false);
  const isCopied = await Promise.resolve().then(() => navigator.clipboard.writeText(anchor.href)).then(() => true, () => false);
  say("", "Your definitions, settings, last answers and open proof are in ", anchor, isCopied ? ", which has been copied." : ".");
}

function download(name: string): void {
  const text = storage.text(STATE + name);
  showMenu(false);
  echo("");
  if (text === undefined) {
    say("faint", "There is nothing to download yet.");
    return;
  }
  downloadLink(name, text).click();
  say("", "In the terminal, ", make("span", "code", `:load ${name}`), " adds this to your work there. To bring that work here, open its file of the same name.");
}

/** A presenter's remote goes on with a tree that is being stepped through, then a tall answer, then the page's trees, then the lesson. */
async function remote(by: 1 | -1): Promise<void> {
  const tree = treeInView();
  if (tree && isStepping(tree)) return step(tree, by, openPart);
  if (scrollEntry(by)) return;
  const trees = all(lastEntry(), ".derivation:not(:has([data-run^=':goal ']))");
  const due = by > 0 ? trees.find(own => !isWalked(own)) : trees.filter(isWalked).at(-1);
  if (due) await step(due, by, openPart);
  else if (state.lesson) await run(by > 0 ? ":next" : ":back");
  else if (closed && by < 0) await reopen(closed);
  else if (tree && !closed) await step(tree, by, openPart);
}

function stepByButton(by: 1 | -1): void {
  const tree = treeInView() ?? all(log, ".derivation").at(-1);
  if (tree) void step(tree, by, openPart);
}

function press(event: KeyboardEvent): void {
  const isIdle = input.text === "" && !nearest(event, "[role=toolbar]");
  const arrows = isIdle ? ({ ArrowRight: 1, ArrowLeft: -1 } as const)[event.key] : undefined;
  const paging = event.ctrlKey || nearest(event, "nav") ? undefined : ({ PageDown: 1, PageUp: -1 } as const)[event.key];
  const by = isProjecting() ? (paging ?? arrows) : undefined;
  const tree = arrows === undefined ? undefined : treeInView();
  if (event.defaultPrevented || event.altKey || event.metaKey) return;
  if (event.key === "Escape" || (event.ctrlKey && event.key === "c" && pending > 0 && getSelection()?.isCollapsed)) {
    if (pending > 0) session.stop();
    showMenu(false);
    input.set(input.text);
  } else if (by !== undefined) {
    presses = presses.then(() => remote(by));
  } else if (paging !== undefined) {
    scrollLog(paging);
  } else if (arrows !== undefined && tree && !nearest(event, "nav, pre, figure, .rules, .columns")) {
    void step(tree, arrows, openPart);
  } else {
    // Typing goes to the box, wherever the focus was.
    if (event.key.length === 1 && event.key !== " " && !event.ctrlKey && !nearest(event, "#statement")) input.set(input.text);
    return;
  }
  event.preventDefault();
}

async function follow(): Promise<void> {
  if (link.lesson !== undefined) {
    try {
      const { name, isStale } = await obtainLesson(link.lesson, storage, await staleLessons);
      await carryOut({ kind: "open", name, page: link.page }, "", false);
      if (isStale) warn(STALE);
    } catch (error) {
      echo("");
      complain(`cannot open the lesson ${link.lesson}: ${error instanceof Error ? error.message : "it is not there"}`);
    }
  }
  byId("loading", HTMLElement).remove();
  // That has moved what is below it.
  refit();
  if (link.run !== undefined) await carryOut({ kind: "run", typed: link.run, mayGoOn: false }, link.run, false);
  // A reload should come back to where the visitor has got to.
  else history.replaceState(null, "", location.pathname);
}

function listen(): void {
  const chooser = byId("files", HTMLInputElement);
  byId("open", HTMLElement).onclick = () => chooser.click();
  chooser.onchange = () => void openFiles(chooser.files).then(() => (chooser.value = ""));
  byId("share", HTMLElement).onclick = () => void share();
  stop.onclick = () => {
    session.stop();
    input.focusUnlessTouched();
  };
  addEventListener("click", event => {
    const button = nearest(event, "[data-run], [data-download], [data-open], [data-by]");
    const code = nearest(event, "#log .code")?.textContent.trim();
    // Dragging over a goal or a command selects it.
    if (!button?.matches("button") && !getSelection()?.isCollapsed) return;
    const { run: statement, download: file, open: name, page, by } = button?.dataset ?? {};
    if (statement) void click(statement);
    else if (file) download(file);
    else if (name) void reopen({ name, page: page === undefined ? undefined : Number(page) });
    else if (by) stepByButton(by === "1" ? 1 : -1);
    // A command in the text is offered, and not run, unless it is a way about a tree.
    else if (code && /^:zoom( \d+)? of \d+$/.test(code)) void run(code);
    else if (code?.startsWith(":")) input.set(code);
  });
  addEventListener("keydown", press);
  addEventListener("dragover", event => event.preventDefault());
  addEventListener("drop", event => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void openFiles(event.dataTransfer.files);
  });
  addEventListener("hashchange", () => location.reload());
  addEventListener("resize", refit);
  document.fonts.addEventListener("loadingdone", refit);
  storage.watch(() => {
    if (performance.now() < raceEnds) void work({ kind: "keep" });
  });
  watchTrees(log, openPart);
  watchLooks(() => {
    refit();
    input.focusUnlessTouched();
  });
}

listen();
byId("guest", HTMLElement).hidden = !isGuest;
await carryOut({ kind: "look" }, "", false);
if (link.lesson === undefined && (await staleLessons).some(path => path === state.lesson?.name)) {
  warn(STALE);
}
void keepOffline();
await follow();
