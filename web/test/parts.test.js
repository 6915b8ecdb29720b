// A derivation's parts keep their names in the page, and a sheet stays within reach.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after } from "node:test";
import { ROOT, button, downloaded, folder, idle, last, launch, native, press, type, visiting } from "./site.js";

const site = await launch({ "one.md": native(folder(), "--handout", join(ROOT, "tests/homework/sheet.md")) });
after(site.close);
const visit = visiting(site);

visit("a button opens a part of its own tree, and the part shows the way back", async page => {
  await type(page, ":derive fact 3", ":derive 500ᶜ");
  const openers = page.locator("#log .derivation").first().locator(".opener");
  for (const opener of [openers.first(), openers.last()]) {
    const name = await opener.innerText();
    await opener.click();
    await idle(page);
    assert.match(await last(page).innerText(), new RegExp(`⇒.*This is ${name}`, "s"));
  }
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, "part.png") });
  await last(page).locator(".code", { hasText: ":zoom of 1" }).click();
  await idle(page);
  assert.match(await last(page).innerText(), /fact 3 ⇒ 6/);
  assert.match(await last(page).locator("abbr", { hasText: "Ht(3)" }).first().getAttribute("data-meaning"), /Ft\(2\)/);
});

visit("a sheet that has ended is in the list, and can be handed in again", async page => {
  await page.goto(`${site.url}?lesson=one.md`);
  await page.getByText("(1/4)").waitFor();
  await type(page, "⊥ ↦ u ↦ u", ":lesson stop");
  for (let time = 0; time < 2; time++) {
    assert.match((await downloaded(page, () => press(page, "Submit"))).text, /:answer second: ⊥ ↦ u ↦ u/);
  }
  await button(page, /Sheet 1/).click();
  await idle(page);
  assert.match(await last(page).innerText(), /Sheet 1/);
});
