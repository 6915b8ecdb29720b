// Drives the built site in Chromium. It needs `web/build` and `cargo build` first.

import assert from "node:assert/strict";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { ENDLESS, ROOT, SITE, box, choose, downloaded, folder, idle, last, launch, native, open, press, siteFiles, type, visiting } from "./site.js";

const HOSTILE = `<img src=x onerror="window.hacked=1"><script>window.hacked=1</script>"'><b id=planted>`;
const site = await launch({
  "sheets/one.md": readFileSync(join(ROOT, "tests/homework/sheet.md")),
  "hostile.md": `# \`${HOSTILE}\`\n\n\`${HOSTILE}\` a ${HOSTILE} [b](javascript:window.hacked=1)\n\n| ${HOSTILE} |\n|---|\n| \`${HOSTILE}\` |\n\n\`\`\`lam error\n${HOSTILE}\n\`\`\`\n`,
});
after(site.close);
const visit = visiting(site);

test("the site is at most 2.2 MB gzipped", t => {
  const bytes = siteFiles().reduce((sum, name) => sum + gzipSync(readFileSync(join(SITE, name))).length, 0);
  t.diagnostic(`${bytes} bytes`);
  assert.ok(bytes <= 2_200_000, `${bytes}`);
});

for (const name of readdirSync(join(ROOT, "tests/cases"))) {
  visit(`${name} gets the verdicts that it gets natively`, async page => {
    const path = join(ROOT, "tests/cases", name);
    const wanted = native(folder(), "--json", path).trim().split("\n").map(line => JSON.parse(line).verdict).filter(Boolean);
    await choose(page, path);
    assert.deepEqual(await last(page).locator(".error").allInnerTexts(), []);
    assert.deepEqual(await last(page).locator("[data-verdict]").evaluateAll(all => all.map(own => own.dataset.verdict)), wanted);
    assert.ok(wanted.length > 0 && !(await last(page).innerText()).includes("for a browser"));
  });
}

visit("a lesson is taken to its end, and a reload keeps the work", async page => {
  await type(page, "mine = K id");
  await page.getByRole("button", { name: "Self-application" }).click();
  await idle(page);
  await type(page, "", "", ":answer", "↦-intro");
  await press(page, "↦-elim");
  assert.equal(await box(page).inputValue(), "↦-elim ");
  await type(page, "↦-elim v");
  await press(page, "goal 2");
  assert.match(await last(page).innerText(), /▶ goal 2/);
  for (const rule of ["sub", "var", "sub", "var"]) await press(page, rule);
  assert.match(await last(page).innerText(), /Right\./);
  assert.match(await type(page, "", ":answer fails: bot |-> bot", "", "", ":answer w"), /not yet/);
  await page.reload();
  await idle(page);
  assert.match(await last(page).innerText(), /\(6\/9\)/);
  assert.match(await type(page, ":answer u ↦ v ↦ w ⊔ u ⊔ v", "", "", "", ""), /3\/3 solved/);
  assert.match(await page.locator("#lessons .done").innerText(), /Self-application/);
  assert.match(await type(page, ":check mine ↓ ⊥ ↦ u ↦ u"), /holds/);
});

visit("an induction is done by clicking, and a reload keeps its hypothesis", async page => {
  const rules = () => page.locator("#rules button").allInnerTexts();
  await type(page, ":prove ∀ n. fact n ⇒ n!");
  assert.ok(!(await rules()).includes("ih"));
  for (const rule of ["induction n", "reduce", "int", "reduce", "op", "int"]) await press(page, rule);
  await page.reload();
  await idle(page);
  assert.match(await last(page).innerText(), /given ih\s+∅ ⊢ fact k ⇒ k!/);
  await press(page, "ih");
  assert.match(await last(page).innerText(), /holds: the kernel accepted your derivation/);
});

visit("a refutation is done by clicking, and a rule that needs a value asks for it", async page => {
  await type(page, ":prove ¬ λx. x ↓ ⊥ ↦ ⊥ ↦ ⊥");
  for (const rule of ["row", "beyond"]) await press(page, rule);
  assert.equal((await box(page).inputValue()).trim(), "beyond");
  await type(page, "beyond ⊥");
  for (const rule of ["≤-var", "⊑-row"]) await press(page, rule);
  assert.match(await last(page).innerText(), /holds: the kernel accepted/);
});

visit("every lesson's pages show, and practice is what the terminal poses", async page => {
  for (const name of await page.locator("#lessons button").evaluateAll(all => all.map(own => own.dataset.lesson))) {
    await type(page, `:lesson ${name}\n${":next\n".repeat(7)}:lesson stop`);
    assert.deepEqual([await last(page).locator("h2", { hasText: /\(\d\/\d+\)/ }).count(), await last(page).locator(".error").count()], [8, 0], name);
  }
  const term = native(folder(), "-e", ":practice finding 41").match(/^ {4}(.*)$/m)[1];
  assert.ok((await type(page, ":practice finding 41")).includes(term));
});

visit("Stop keeps definitions, settings, the drawing and the open proof", async page => {
  await type(page, "mine = K id", ":set fuel 18446744073709551615", ":derive mine", ":prove id id ↓ u ↦ u", "↦-elim u ↦ u", "↦-intro");
  await box(page).fill(ENDLESS);
  await box(page).press("Enter");
  await page.waitForSelector(".working");
  await press(page, "Stop");
  assert.match(await last(page).innerText(), /Stopped/);
  assert.match(await type(page, ":zoom"), /mine ↓/);
  assert.match(await type(page, "var", "↦-intro", "var"), /holds: the kernel accepted your derivation/s);
  assert.match(await type(page, ":set fuel"), /18446744073709551615/);
});

visit("deep work is done or refused, and the session goes on", async page => {
  await type(page, "mine = 7");
  assert.match(await type(page, ":assert Z (λr n. if n = 0 then 0 else n + r (n − 1)) 2000 ⇒ 2001000"), /holds/);
  assert.match(await type(page, ":assert 5000ᶜ ↓ Dᶜ 5000"), /holds/);
  assert.match(await type(page, `${"(".repeat(9000)}1${")".repeat(9000)}`), /too deep for a browser/);
  assert.match(await type(page, "mine + 1"), /8$/);
});

visit("a browser that has no fresh stacks refuses deep work, and goes on", async (_, context) => {
  await context.addInitScript(() => {
    window.Blob = class extends Blob {
      constructor(parts, options) {
        super(options?.type === "text/javascript" ? ["delete WebAssembly.promising;", ...parts] : parts, options);
      }
    };
  });
  const page = await open(context, site.url);
  assert.match(await type(page, "mine = 7", ":assert 300ᶜ ↓ Dᶜ 300"), /holds/);
  assert.match(await type(page, ":assert 50000ᶜ ↓ Dᶜ 50000"), /too deep for a browser/);
  assert.match(await type(page, "mine + 1"), /8$/);
});

visit("a long script and a huge answer leave the page small", async page => {
  await choose(page, { name: "many.lam", mimeType: "text/plain", buffer: Buffer.from(":derive twoᶜ\n".repeat(3000) + "41 + 1\n") });
  const shown = await last(page).innerText();
  assert.match(shown.slice(0, 100), /not shown/);
  assert.match(shown.slice(-100), /42\s*Loaded many.lam/);
  assert.match(await type(page, "expᶜ 2ᶜ 16ᶜ", ":all"), /too long for a page/);
  assert.ok((await page.locator("#log *").count()) < 100_000);
});

visit("a shared link runs as a guest, and leaves the visitor's work alone", async (page, context) => {
  await type(page, "a = 1 + 1", ":derive a + 3");
  await press(page, "Share as a link");
  const address = await page.getByRole("link", { name: "this link" }).getAttribute("href");
  await type(page, "a = 5");
  const stored = await page.evaluate(() => JSON.stringify(localStorage));
  const guest = await open(context, `${address}%0A:lesson%20tables%204%0A:solution%0A:reset%0A:save%20x.lam`);
  await guest.getByText("One solution").waitFor();
  assert.match(await last(guest).innerText(), /a \+ 3 ⇒ 5/);
  await type(guest, "a = 9");
  assert.equal(await page.evaluate(() => JSON.stringify(localStorage)), stored);
  assert.match(await type(await open(context, site.url), "a"), /5$/m);
});

visit("a link names a lesson's page, or a file on this site and no other", async (page, context) => {
  await type(page, "a = 5");
  const lesson = await open(context, `${site.url}#lesson=church&page=4`);
  await lesson.getByText("(4/12)").waitFor();
  assert.match(await type(lesson, "a"), /5$/m);
  const sheet = await open(context, `${site.url}?lesson=sheets/one.md&page=3`);
  await sheet.getByText("Doubling").waitFor();
  await sheet.reload();
  await idle(sheet);
  assert.match(await type(sheet, ":answer λn. 2 × n"), /Right/);
  assert.match((await downloaded(sheet, () => type(sheet, ":submit me.lam"))).text, /:answer double: λn. 2 × n/);
  await (await open(context, `${site.url}#lesson=//elsewhere.invalid/x.md`)).getByText("not on this site").waitFor();
});

visit("an export is a download, the same as the terminal's", async page => {
  // An export follows the screen, and this tree needs no short names on either.
  const derive = ":derive λx. λy. x";
  const [home, file] = [folder(), await downloaded(page, () => type(page, derive, ":export k.svg"))];
  native(home, "-e", derive, "-e", `:export ${join(home, "k.svg")}`);
  assert.deepEqual(file, { name: "k.svg", text: readFileSync(join(home, "k.svg"), "utf8") });
});

visit("an export has the names that the page showed", async page => {
  const names = text => [...new Set(text.match(/[γt][₀-₉]+/g))].sort();
  const shown = names(await type(page, ":derive twoᶜ"));
  const file = await downloaded(page, () => type(page, ":export two.svg"));
  assert.ok(shown.includes("t₁"), shown.join(" "));
  assert.deepEqual(names(file.text.replace(/<[^>]*>|\n/g, "")), shown);
});

visit("work moves between the terminal and the page", async page => {
  for (const name of ["session.json", "progress.json"]) await choose(page, join(ROOT, "tests/released/54042e0/home", name));
  assert.match(await type(page, "b = sum 3", "b"), /6$/m);
  assert.match(await page.locator("#lessons").innerText(), /page 4\/12, 1\/5 solved/);
  const [home, other] = [folder(), folder()];
  for (const name of ["Download definitions", "Download progress"]) {
    const file = await downloaded(page, () => press(page, name));
    writeFileSync(join(home, file.name), file.text);
  }
  const asked = ["-e", ":assert b = 6", "-e", ":lesson"];
  assert.match(native(home, "--resume", ...asked), /holds.*page 4\/12, 1\/5 solved/s);
  assert.match(native(other, "-e", `:load ${home}/session.json`, "-e", `:load ${home}/progress.json`, ...asked), /holds.*page 4\/12/s);
});

visit("text from the box, a link, a file or a lesson stays text", async (page, context) => {
  await type(page, HOSTILE, `:help ${HOSTILE}`, `:save ${HOSTILE.replaceAll("/", "")}`, `:lesson ${HOSTILE}`);
  const dropped = await page.evaluateHandle(text => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "<b id=planted>.lam"));
    return transfer;
  }, HOSTILE);
  await page.dispatchEvent("main", "drop", { dataTransfer: dropped });
  await page.getByText("was loaded, with").waitFor();
  const links = [`#run=${encodeURIComponent(HOSTILE)}`, "#lesson=hostile.md", `#lesson=${encodeURIComponent(HOSTILE)}`];
  for (const own of [page, ...(await Promise.all(links.map(link => open(context, site.url + link))))]) {
    await own.getByText("onerror").first().waitFor();
    assert.equal(await own.locator("#log :is(img, script, b, #planted, a[href^=javascript])").count(), 0);
    assert.equal(await own.evaluate(() => window.hacked), undefined);
  }
});

visit("a tree folds, steps, and says what is pointed at", async page => {
  const bars = () => last(page).locator("button.rule:visible").count();
  await type(page, ":derive twoᶜ");
  await last(page).locator(".conclusion", { hasText: "f x ↓ v" }).hover();
  assert.equal(await page.locator("#remark u").innerText(), "(f x)");
  await last(page).locator("abbr", { hasText: "γ₂" }).first().hover();
  assert.equal(await page.locator("#remark").innerText(), "γ₂ = γ₁, x := u");
  await last(page).getByRole("button", { name: "↦-elim" }).last().click();
  assert.equal(await bars(), 3);
  await press(page, "Projector");
  await type(page, ":walk twoᶜ");
  for (const [key, shown] of [["PageDown", 1], ["ArrowRight", 2], ["PageDown", 3], ["PageUp", 2], ["End", 9]]) {
    await page.keyboard.press(key);
    assert.equal(await bars(), shown, key);
  }
  await type(page, ":derive fact 3");
  await last(page).locator(".opener").first().click();
  await idle(page);
  assert.match(await last(page).innerText(), /^:zoom \d.*⇒/s);
  await type(page, ":lesson church");
  await page.keyboard.press("PageDown");
  await page.getByText("(2/12)").waitFor();
});

visit("the box has history, completion and symbols, and takes several lines", async page => {
  const holds = text => page.waitForFunction(own => document.querySelector("textarea").value === own, text);
  await page.keyboard.type(":der");
  await page.keyboard.press("Tab");
  await holds(":derive");
  await page.keyboard.type(" id ~> u \\mapsto");
  await page.keyboard.press("Tab");
  await holds(":derive id ~> u ↦");
  await press(page, "bottom");
  await page.keyboard.press("Enter");
  await last(page).locator("[data-verdict=holds]").waitFor();
  await page.keyboard.type("(1 +\n");
  await holds("(1 +\n");
  await page.keyboard.type("2)\n");
  await last(page).getByText("3", { exact: true }).waitFor();
  await page.keyboard.press("ArrowUp");
  await holds("(1 +\n2)");
  await box(page).fill("");
  await page.keyboard.press("Tab");
  assert.equal(await page.evaluate(() => document.activeElement.id), "run");
});

for (const options of [{ colorScheme: "light" }, { colorScheme: "dark", viewport: { width: 390, height: 844 }, hasTouch: true }]) {
  visit(`nothing overflows, and axe finds no fault, in ${options.colorScheme}`, async page => {
    await type(page, ":derive fact 2", ":value Mt(3)", ":help", ":lesson rules 2", "(1 2))", ":prove id id ↓ u ↦ u", "↦-elim u ↦ u");
    assert.ok(await page.evaluate(() => [document.body, document.querySelector("#log")].every(own => own.scrollWidth <= innerWidth)));
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run());
    assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
  }, options);
}
