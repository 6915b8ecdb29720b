// Work is kept through Stop, reloads, links and a second tab. It needs `web/build` and `cargo build` first.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after } from "node:test";
import { ENDLESS, ROOT, box, button, choose, downloaded, folder, idle, last, launch, native, open, press, type, visiting } from "./site.js";

const RELEASED = join(ROOT, "tests/released/2fd2898");
const released = JSON.parse(readFileSync(join(RELEASED, "browser.json"), "utf8"));
const HANDOUT = released.localStorage["lamden-repl:/:/handout.md"];
const FUEL = ":set fuel 18446744073709551615";
const served = { "handout.md": HANDOUT };
const site = await launch(served);
after(site.close);
const visit = visiting(site);
const SHEET = `${site.url}#lesson=handout.md`;

async function send(page, typed) {
  await box(page).fill(typed);
  await box(page).press("Enter");
}

/** Pastes the statements with an endless one after them, and gives up on that once the others are answered. */
async function hang(page, ...statements) {
  await send(page, [FUEL, ...statements, "6000 + 7", ENDLESS].join("\n"));
  await page.waitForSelector(".working");
  await last(page).getByText("6007").waitFor();
}

async function reload(page) {
  await page.reload();
  await idle(page);
}

/** The integer that a name stands for, if it is defined. */
async function valueOf(page, name) {
  const digits = (await type(page, `0 + ${name}`)).match(/\b\d+$/)?.[0];
  return digits && Number(digits);
}

async function shared(page, context) {
  await press(page, "Share as a link");
  return open(context, await last(page).getByRole("link", { name: "this link" }).getAttribute("href"));
}

/** The submission, and the marks that the terminal program gives it. */
async function handIn(page) {
  const [home, { text }] = [folder(), await downloaded(page, () => type(page, ":submit answers.lam"))];
  writeFileSync(join(home, "answers.lam"), text);
  const [heads, cells] = native(home, "--grade", join(RELEASED, "sheet.md"), join(home, "answers.lam")).trim().split(/\r?\n/).map(row => row.split(","));
  const marks = ["second", "plus", "double", "delta"].map(id => [id, Number(cells[heads.indexOf(id)])]);
  return { text, marks: Object.fromEntries(marks) };
}

visit("Stop keeps every pasted definition, however many came before", async (page, context) => {
  await hang(page, ...Array.from({ length: 600 }, (_, n) => `d${n} = ${n}`));
  await press(page, "Stop");
  assert.match(await last(page).innerText(), /Stopped\. What had finished is kept/);
  assert.deepEqual([await valueOf(page, "d0"), await valueOf(page, "d599")], [0, 599]);
  assert.equal(await valueOf(await open(context, site.url), "d599"), 599);
});

visit("Stop puts waiting statements back in the box", async page => {
  await hang(page);
  await send(page, "a = 1");
  await send(page, "b = 2");
  await press(page, "Stop");
  assert.equal(await box(page).inputValue(), "a = 1\nb = 2");
  assert.match(await last(page).innerText(), /b = 2\s*was waiting, and was not run/);
  assert.equal(await valueOf(page, "a"), undefined);
});

visit("Stop keeps the result for :all, and a lemma's signature", async page => {
  const stopAfter = async statement => {
    await type(page, FUEL, statement);
    await send(page, ENDLESS);
    await page.waitForSelector(".working");
    await press(page, "Stop");
  };
  const whole = await type(page, "expᶜ 2ᶜ 9ᶜ", ":all");
  await stopAfter("expᶜ 2ᶜ 9ᶜ");
  assert.equal(await type(page, ":all"), whole);
  await stopAfter("same : id ↓ u ↦ u");
  assert.match(await type(page, "same = ↦-intro var"), /holds/);
});

visit("Stop and a reload take in nothing of another tab's", async (page, context) => {
  await type(page, "f = 1");
  await type(await open(context, site.url), "f = 2", "g = 3", ":lesson church");
  for (const interrupt of [() => hang(page).then(() => press(page, "Stop")), () => reload(page)]) {
    await interrupt();
    assert.deepEqual([await valueOf(page, "f"), await valueOf(page, "g")], [1, undefined]);
    assert.match(await type(page, ":next"), /no lesson is open/);
  }
});

visit("an idle tab puts back no old definition, and a reset spares the other tab's work", async (page, context) => {
  await type(page, "f = 1");
  const other = await open(context, site.url);
  await type(page, "f = 2");
  await type(other, ":lesson church", "g = 3");
  assert.equal(await valueOf(await open(context, site.url), "f"), 2);
  await type(other, ":reset");
  const next = await open(context, site.url);
  assert.deepEqual([await valueOf(next, "f"), await valueOf(next, "g")], [2, undefined]);
});

visit("a reset in the only tab forgets earlier visits too", async (page, context) => {
  await type(page, "f = 1");
  await page.goto("about:blank");
  await page.goto(site.url);
  await idle(page);
  assert.equal(await valueOf(page, "f"), 1);
  await type(page, ":reset");
  assert.equal(await valueOf(await open(context, site.url), "f"), undefined);
});

visit("a slow task does not overwrite what another tab stored meanwhile", async (page, context) => {
  const other = await open(context, site.url);
  // The worker gets its copy of the files, and then waits.
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (request) {
      Worker.prototype.postMessage = post;
      window.release = () => post.call(this, request);
    };
  });
  await send(page, "f = 1");
  await page.waitForFunction(() => window.release);
  await type(other, "g = 2");
  await other.close();
  await page.waitForFunction(() => JSON.stringify(localStorage).includes("g = 2"));
  await page.evaluate(() => window.release());
  await idle(page);
  const next = await open(context, site.url);
  assert.deepEqual([await valueOf(next, "f"), await valueOf(next, "g")], [1, 2]);
});

visit("Submit and the downloads have the other tab's answers", async (_, context) => {
  const [page, other] = [await open(context, SHEET), await open(context, SHEET)];
  await type(page, ":answer second: ⊥ ↦ z ↦ z");
  await type(other, "theirs = λn. 2 × n", ":answer double: theirs");
  assert.match((await downloaded(page, () => press(page, "Download progress"))).text, /double: theirs/);
  assert.match((await downloaded(page, () => press(page, "Download definitions"))).text, /theirs = /);
  assert.deepEqual((await handIn(page)).marks, { second: 1, plus: 0, double: 1, delta: 0 });
});

visit("a reload fetches a corrected question, or says that it could not", async (_, context) => {
  const sheet = value => `# Sums\n\nWhich term gives ${value}?\n\n\`\`\`exercise\nid: sum\nkind: term\ncheck: :assert answer ⇒ ${value}\nhint: Add.\nhandout: all checks\n\`\`\`\n`;
  served["sums.md"] = sheet(41);
  const page = await open(context, `${site.url}#lesson=sums.md`);
  assert.match(await type(page, ":answer 40 + 1"), /Right/);
  served["sums.md"] = sheet(42);
  await reload(page);
  assert.match(await page.getByRole("log").innerText(), /gives 42/);
  assert.doesNotMatch(await page.getByRole("log").innerText(), /Solved before/);
  delete served["sums.md"];
  await reload(page);
  assert.match(await page.getByRole("log").innerText(), /gives 42.*could not be fetched again/s);
});

visit("a half-built proof outlives a reload", async (_, context) => {
  const page = await open(context, `${SHEET}&page=4`);
  await type(page, ":answer", "↦-intro", "↦-elim v", "sub");
  await reload(page);
  assert.equal(await page.locator("#sign").innerText(), "prove>");
  assert.match(await last(page).innerText(), /goal/);
  assert.match(await type(page, "var", "sub", "var"), /Right/);
  assert.equal((await handIn(page)).marks.delta, 3);
});

visit("a reload with no room for the journal starts from the stored work", async page => {
  await type(page, "f = 1");
  await reload(page);
  await page.evaluate(() => {
    const set = Storage.prototype.setItem;
    Storage.prototype.setItem = function (key, text) {
      if (this === sessionStorage) throw new DOMException("full", "QuotaExceededError");
      set.call(this, key, text);
    };
  });
  await type(page, "f = 2");
  await reload(page);
  assert.equal(await valueOf(page, "f"), 2);
});

for (const statements of [[":check id ↓ u ↦ u"], [":steps id K"], ["20 + 22"], [":tables id"], ["f = λn. n + 1", ":table f on 0..2"], [":prove id id ↓ u ↦ u", "↦-elim u ↦ u"]]) {
  visit(`a link shows what its maker saw after ${statements.at(-1)}`, async (page, context) => {
    const answers = own => own.locator(".answer").evaluateAll(all => all.map(answer => answer.textContent));
    await type(page, ...statements);
    const seen = (await answers(page)).at(-1);
    if (statements[0].startsWith("f =")) await type(page, "f = λn. 7");
    const shown = await answers(await shared(page, context));
    assert.ok(shown.includes(seen), `${seen} is not among ${shown.join("\n")}`);
  });
}

visit("a saved file has its new contents, also after Stop", async page => {
  await choose(page, { name: "other.lam", mimeType: "text/plain", buffer: Buffer.from("f = 1\n") });
  await type(page, "f = 2", ":save other.lam", "f = 3", ":load other.lam");
  assert.equal(await valueOf(page, "f"), 2);
  await hang(page, "f = 4");
  await press(page, "Stop");
  await type(page, ":load other.lam");
  assert.equal(await valueOf(page, "f"), 2);
});

visit("settings, the theme and the projector outlive a reload and the tab", async (page, context) => {
  const other = await open(context, site.url);
  await type(page, ":set depth 7");
  await type(other, ":set steps 9");
  await press(page, "Dark");
  await press(page, "Projector");
  await reload(page);
  const next = await open(context, site.url);
  for (const own of [page, next]) {
    assert.match(await type(own, ":set depth"), /7/);
    assert.equal(await own.locator("html").getAttribute("data-theme"), "dark");
    assert.equal(await button(own, "Projector").getAttribute("aria-pressed"), "true");
  }
  assert.match(await type(next, ":set steps"), /9/);
});

visit("homework that is not submitted gets a warning, and storage is asked to last", async (_, context) => {
  await context.addInitScript(() => navigator.storage && (navigator.storage.persist = async () => (window.wasAsked = true)));
  const page = await open(context, SHEET);
  const isWarned = () => page.getByText("may clear them").isVisible();
  assert.equal(await isWarned(), false);
  await type(page, ":answer second: ⊥ ↦ z ↦ z");
  assert.deepEqual([await isWarned(), await page.evaluate(() => window.wasAsked)], [true, true]);
  await press(page, "Submit");
  await reload(page);
  assert.equal(await isWarned(), false);
  await type(page, ":answer double: λn. n + n", ":lesson stop");
  await reload(page);
  assert.equal(await isWarned(), true);
  assert.match((await downloaded(page, () => press(page, "Save a copy"))).text, /:answer double/);
  assert.equal(await isWarned(), false);
});

visit("what release 2fd2898 stored opens whole, and so does its link", async (page, context) => {
  await page.evaluate(stored => {
    localStorage.clear();
    // It was stored by a site at the top of its host.
    const moved = text => text.replace(":/:", ":/course/:").replace("/handout.md", "/course/handout.md");
    for (const [key, text] of Object.entries(stored)) localStorage.setItem(moved(key), moved(text));
  }, released.localStorage);
  await page.close();
  const next = await open(context, site.url);
  assert.match(await last(next).innerText(), /Doubling.*Solved before/s);
  await box(next).press("ArrowUp");
  assert.equal(await box(next).inputValue(), ":derive double 21");
  assert.equal(await valueOf(next, "double 21"), 42);
  assert.deepEqual((await handIn(next)).marks, { second: 1, plus: 0, double: 1, delta: 0 });
  assert.match(await last(await open(context, site.url + released.link)).innerText(), /double 21 ⇒ 42/);
});

/** Right answers, whose helpers clash, and a wrong one. `n` tells one answer from another. */
const EXERCISES = {
  second: { marks: 1, right: n => [":value v = ⊥", `:value s${n} = v ↦ z ↦ z`, `:answer second: s${n}`], wrong: "u ↦ ⊥ ↦ u" },
  plus: { marks: 2.5, right: n => ["H = λa b g z. a g (b g z)", `p${n} = H`, `:answer plus: p${n}`], wrong: "λa b. a" },
  double: { marks: 1, right: n => ["H = λn. n + n", `:answer double: λn${n}. H n${n}`] },
  delta: { marks: 3, right: () => [":answer delta: ↦-intro; ↦-elim v; sub; var; sub; var"], wrong: "var" },
};

const NAMES = ["d0", "d1", "d2"];

for (const seed of [1, 2, 3]) {
  visit(`two tabs lose nothing, and the marks agree with every “Right.” (seed ${seed})`, async (first, context) => {
    let state = seed * 7919;
    const pick = items => items[(state = (state * 48271) % 2147483647) % items.length];
    // Every definition, oldest first, and the latest right answers.
    const [made, right, story] = [[], {}, []];
    /** A new visit has the latest meaning of each name. If a reset took that back, it may have an earlier one. */
    const arrive = async () => {
      const tab = { page: await open(context, SHEET), names: {} };
      for (const name of NAMES) {
        const own = made.filter(entry => entry.name === name);
        const allowed = own.at(-1)?.isReset ? [undefined, ...own.filter(entry => !entry.isReset).map(entry => entry.value)] : [own.at(-1)?.value];
        tab.names[name] = await valueOf(tab.page, name);
        assert.ok(allowed.includes(tab.names[name]), `${name} is ${tab.names[name]} after ${story}`);
      }
      return tab;
    };
    const define = (tab, value) => {
      const name = pick(NAMES);
      made.push({ name, value, tab });
      tab.names[name] = value;
      return `${name} = ${value}`;
    };
    const agrees = async ({ page, names }, when) => {
      for (const name of NAMES) assert.equal(await valueOf(page, name), names[name], `${name} after ${when}`);
    };
    await first.close();
    const tabs = [await arrive(), await arrive()];
    for (let n = 100; n < 130; n++) {
      const [index, act, id] = [pick([0, 1]), pick(["define", "define", "right", "right", "wrong", "reset", "stop", "reload", "return"]), pick(Object.keys(EXERCISES))];
      const tab = tabs[index];
      story.push(`${index} ${act}`);
      if (act === "define") {
        await type(tab.page, define(tab, n));
      } else if (act === "right") {
        assert.match(await type(tab.page, ...EXERCISES[id].right(n)), /Right\.|That passes the open checks/, story.join());
        right[id] = n;
      } else if (act === "wrong" && EXERCISES[id].wrong) {
        assert.doesNotMatch(await type(tab.page, `:answer ${id}: ${EXERCISES[id].wrong}`), /Right\.|That passes/);
        await type(tab.page, ":abort");
      } else if (act === "reset") {
        await type(tab.page, ":reset");
        made.filter(entry => entry.tab === tab).forEach(entry => (entry.isReset = true));
        tab.names = {};
      } else if (act === "stop") {
        await hang(tab.page, define(tab, n));
        await press(tab.page, "Stop");
      } else if (act === "reload") {
        await reload(tab.page);
      } else if (act === "return") {
        await tab.page.close();
        tabs[index] = await arrive();
      }
      if (["reset", "stop", "reload"].includes(act)) await agrees(tab, story.join());
    }
    const wanted = Object.fromEntries(Object.entries(EXERCISES).map(([id, { marks }]) => [id, id in right ? marks : 0]));
    for (const tab of [...tabs, await arrive()]) {
      await agrees(tab, story.join());
      const { text, marks } = await handIn(tab.page);
      assert.deepEqual(marks, wanted, text);
      for (const id of Object.keys(right).filter(id => id !== "delta")) assert.match(text, new RegExp(`:answer ${id}: .*${right[id]}`));
    }
  });
}
