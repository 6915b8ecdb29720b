// The site's figures on the manual's page on speed. It needs `web/build` and `cargo build --release` first.

import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { ROOT, launch, open } from "./site.js";

const RUNS = 5;
const median = times => times.toSorted((a, b) => a - b)[Math.floor(times.length / 2)];

/** Turns every page, and gives every solution. */
const statements = readdirSync(join(ROOT, "lessons")).flatMap(file =>
  readFileSync(join(ROOT, "lessons", file), "utf8").split("\n## ").flatMap((page, number) => [
    number === 0 ? `:lesson ${file.replace(".md", "")}` : ":next",
    ...[...page.matchAll(/^solution: (.*)$/gm)].map(([, solution]) => `:answer ${solution}`),
  ]));

async function natively() {
  const env = { LAMDEN_HOME: mkdtempSync(join(tmpdir(), "lamden-")) };
  const program = spawn(join(ROOT, "target/release/lamden-repl"), ["--converse", "--json"], { env });
  const [answers, times] = [createInterface({ input: program.stdout })[Symbol.asyncIterator](), []];
  for (const statement of ["1", ...statements]) {
    const start = performance.now();
    program.stdin.write(`${statement}\n`);
    await answers.next();
    times.push(performance.now() - start);
  }
  program.stdin.end();
  return times.slice(1);
}

/** From Enter until the answer is in the document and laid out. What was typed is on the screen before that. */
async function inPage(typed) {
  const [log, box] = [document.querySelector("#log"), document.querySelector("textarea")];
  box.value = typed;
  await new Promise(resolve => setTimeout(resolve, 40));
  return new Promise(resolve => {
    const start = performance.now();
    box.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
    const observer = new MutationObserver(() => {
      const time = performance.now() - start;
      observer.disconnect();
      resolve(time);
    });
    observer.observe(log, { attributeFilter: ["aria-busy"] });
  });
}

const site = await launch();
const [loads, own, theirs] = [[], [], []];
for (let run = 0; run < RUNS; run++) {
  const [first, second] = [await site.visitor(), await site.visitor()];
  const linked = await first.newPage();
  await linked.addInitScript(() => {
    new MutationObserver(() => (window.drawn ??= document.querySelector(".derivation") && performance.now())).observe(document, { subtree: true, childList: true });
  });
  await linked.goto(`${site.url}#run=:derive two^c`);
  loads.push(await (await linked.waitForFunction(() => window.drawn)).jsonValue());
  await first.close();
  const [page, times] = [await open(second, site.url), []];
  for (const statement of statements) times.push(await page.evaluate(inPage, statement));
  await second.close();
  own.push(times);
  theirs.push(await natively());
}
await site.close();

const rows = statements.map((typed, at) => ({ typed, at, page: median(own.map(run => run[at])), native: median(theirs.map(run => run[at])) }));
console.log(`From the start of loading to the tree of :derive twoᶜ: ${median(loads).toFixed(0)} ms`);
for (const side of ["page", "native"]) {
  const times = rows.map(row => row[side]);
  console.log(`${side}: of ${rows.length} statements the median takes ${median(times).toFixed(1)} ms, and the slowest ${Math.max(...times).toFixed(1)} ms`);
}
for (const { typed, at, page, native } of rows.toSorted((a, b) => b.page - a.page).slice(0, 3)) console.log(`- ${at}, ${typed}: ${page.toFixed(1)} against ${native.toFixed(1)} ms`);
