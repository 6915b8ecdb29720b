/** Runs the core, one task at a time. The page ends it for Stop, and after a trap. */

import init, { Core } from "./core.js";
import { connect, send, setAlone } from "./host.js";
import type { Completions, Lesson, Outcome, Request, State, Task } from "./messages.js";

let running: Core | undefined;

function carryOut(core: Core, task: Task): Outcome {
  switch (task.kind) {
    case "complete":
      return { kind: "completions", found: JSON.parse(core.complete(task.typed)) as Completions };
    case "share":
      return { kind: "script", script: core.script() };
    case "start":
      core.start(task.journal, task.showsPage);
      break;
    case "keep":
      core.keep();
      break;
    case "look":
      break;
    case "open":
      core.open(task.name, task.page);
      break;
    case "run":
      if (task.mayGoOn && Core.is_unfinished(task.typed)) return { kind: "unfinished" };
      core.run(task.typed);
  }
  return { kind: "done", state: JSON.parse(core.state()) as State, lessons: JSON.parse(core.lessons()) as Lesson[] };
}

async function answer({ task, size, files, isAlone }: Request): Promise<Outcome> {
  if (task.kind === "start") connect((await init({ module_or_path: task.module })).run_waiting);
  setAlone(isAlone);
  running ??= Core.create();
  running.resize(size.columns, size.rows);
  for (const [path, bytes] of files) running.put_file(path, bytes);
  return carryOut(running, task);
}

onmessage = ({ data }: MessageEvent<Request>) => {
  answer(data).then(send, (error: unknown) => {
    send({ kind: "trap", isTooDeep: /too deep|call stack|recursion|out of bounds/i.test(String(error)) });
  });
};
