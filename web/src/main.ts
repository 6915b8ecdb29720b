/** Joins the page's parts to the session. */

import { listLessons, offerActions, showMenu, watchLooks } from "./controls.js";
import { byId, downloadLink, make, nearest } from "./dom.js";
import { Input } from "./input.js";
import { fetchLesson, linkTo, readLink } from "./links.js";
import { echo, flush, isProjecting, lastTree, log, refit, say, scrollEntry, settle, show, size } from "./log.js";
import type { Outcome, State, Task } from "./messages.js";
import { Session } from "./session.js";
import { STATE, Storage } from "./storage.js";
import { isStepping, step, watchTrees } from "./trees.js";

/** One byte more than the core takes, so that it can say so. */
const LARGEST_FILE = 16 * 2 ** 20 + 1;
/** A statement that takes longer is shown while it works. */
const MOMENT_MILLISECONDS = 150;

const link = readLink();
const stop = byId("stop", HTMLButtonElement);
let state: State = { lesson: null, rules: [] };
let [pending, errors, isAsked] = [0, 0, false];

const storage = new Storage(link.run !== undefined, message => say("unknown", message));
// Not every server calls the file `application/wasm`, which compiling it as it streams would need.
const module = fetch("core_bg.wasm").then(async response => WebAssembly.compile(await response.arrayBuffer()));
const session = new Session(module, storage, size, event => {
  errors += Number(event.kind === "answer" && event.isError);
  show(event, isAsked);
});
const input = new Input(storage, typed => void enter(typed), async typed => {
  const outcome = await session.ask({ kind: "complete", typed });
  return outcome.kind === "completions" ? outcome.found : undefined;
});

function conclude(outcome: Outcome): void {
  if (outcome.kind === "done") {
    state = outcome.state;
    listLessons(outcome.lessons, state.lesson?.name);
    offerActions(state);
    if (!flush()) settle();
  } else if (outcome.kind === "stopped") {
    say("unknown", "Stopped. The session is as it was.");
  } else if (outcome.kind === "trap") {
    const reason = outcome.isTooDeep ? "this nests too deep for a browser" : "this is more than the program can do in a browser's memory";
    say("", make("span", "fails", "error: "), `${reason}. The session is as it was, and the terminal program can go further.`);
  }
}

function offerStop(isWorking: boolean): void {
  stop.disabled = !document.body.classList.toggle("working", isWorking);
}

async function carryOut(task: Task, shown: string, isUsers = true): Promise<Outcome> {
  const mark = (by: number): void => {
    pending += by;
    log.ariaBusy = String(pending > 0);
    if (pending === 0) offerStop(false);
  };
  let notice: number | undefined;
  mark(1);
  const outcome = await session.ask(task, () => {
    isAsked = isUsers;
    echo(shown);
    notice = setTimeout(() => {
      offerStop(true);
      settle();
    }, MOMENT_MILLISECONDS);
  });
  clearTimeout(notice);
  if (notice !== undefined) conclude(outcome);
  mark(-1);
  return outcome;
}

function run(typed: string): Promise<Outcome> {
  return carryOut({ kind: "run", typed, mayGoOn: false }, typed);
}

async function enter(typed: string): Promise<void> {
  input.remember(typed);
  const outcome = await carryOut({ kind: "run", typed, mayGoOn: true }, typed);
  if (outcome.kind === "unfinished") input.goOn(typed);
}

async function openFiles(files: FileList | null | undefined): Promise<void> {
  showMenu(false);
  const chosen = [...(files ?? [])];
  // One may load another.
  for (const file of chosen) storage.add(file.name, new Uint8Array(await file.slice(0, LARGEST_FILE).arrayBuffer()));
  for (const { name } of chosen) await carryOut({ kind: "open", name, page: undefined }, name, false);
}

async function click(button: HTMLElement, statement: string): Promise<void> {
  const before = errors;
  showMenu(false);
  input.focusUnlessTouched();
  await run(statement);
  // The answer has said what is missing, so the user can type the rest.
  if (errors > before && button.classList.contains("may-need-more")) input.set(`${statement} `);
}

async function share(): Promise<void> {
  const outcome = await session.ask({ kind: "share" }, () => echo(""));
  if (outcome.kind !== "script") return;
  const anchor = make("a", "", "this link");
  anchor.href = linkTo(outcome.script);
  anchor.target = "_blank";
  showMenu(false);
  const isCopied = await Promise.resolve().then(() => navigator.clipboard.writeText(anchor.href)).then(() => true, () => false);
  say("", "Your definitions, settings, last drawing and open proof are in ", anchor, isCopied ? ", which has been copied." : ".");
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

/** A presenter's remote goes on with a tree that is being stepped through, then a tall answer, then the lesson or the last tree. */
function remote(by: 1 | -1): void {
  const tree = lastTree();
  if (tree && isStepping(tree)) step(tree, by);
  else if (scrollEntry(by)) return;
  else if (state.lesson) void run(by > 0 ? ":next" : ":back");
  else if (tree) step(tree, by);
}

function press(event: KeyboardEvent): void {
  const isIdle = input.text === "" && !nearest(event, "[role=toolbar]");
  const arrows = isIdle ? ({ ArrowRight: 1, ArrowLeft: -1 } as const)[event.key] : undefined;
  const by = isProjecting() ? (({ PageDown: 1, PageUp: -1 } as const)[event.key] ?? arrows) : undefined;
  const tree = lastTree();
  if (event.defaultPrevented || event.altKey || event.metaKey) return;
  if (event.key === "Escape" || (event.ctrlKey && event.key === "c" && pending > 0 && getSelection()?.isCollapsed)) {
    session.stop();
    showMenu(false);
    input.set(input.text);
  } else if (by !== undefined) {
    remote(by);
  } else if (arrows !== undefined && tree && nearest(event, "#statement")) {
    step(tree, arrows);
  } else {
    // Typing goes to the box, wherever the focus was.
    if (event.key.length === 1 && event.key !== " " && !event.ctrlKey && !nearest(event, "#statement")) input.set(input.text);
    return;
  }
  event.preventDefault();
}

async function follow(): Promise<void> {
  if (link.lesson !== undefined) {
    let name = link.lesson;
    try {
      if (!/^\w+$/.test(name)) {
        const [path, bytes] = await fetchLesson(name);
        storage.add((name = path), bytes);
      }
      await carryOut({ kind: "open", name, page: link.page }, "", false);
    } catch (error) {
      echo("");
      say("", make("span", "fails", "error: "), `cannot open the lesson ${name}: ${error instanceof Error ? error.message : "it is not there"}`);
    }
  }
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
    const [button, code] = [nearest(event, "[data-run], [data-download]"), nearest(event, "#log .code")?.textContent];
    if (button?.dataset.run) void click(button, button.dataset.run);
    else if (button?.dataset.download) download(button.dataset.download);
    // A command in the text is offered, and not run.
    else if (code?.trim().startsWith(":") && getSelection()?.isCollapsed) input.set(code.trim());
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
  watchTrees(log);
  watchLooks(() => {
    refit();
    input.focusUnlessTouched();
  });
}

listen();
byId("guest", HTMLElement).hidden = link.run === undefined;
echo("");
conclude(await session.start(link.lesson === undefined));
byId("loading", HTMLElement).remove();
await follow();
