// Drives the page as it is used in a room: in small windows, by touch, with a remote, and for the first time.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { ROOT, box, button, choose, downloaded, folder, idle, last, launch, native, open, press, type, visiting } from "./site.js";

const site = await launch({ "sheets/one.md": native(folder(), "--handout", join(ROOT, "tests/homework/sheet.md")) });
after(site.close);
const visit = visiting(site);

const bars = root => root.locator("button.rule:visible").count();
const pixels = locator => locator.evaluate(own => parseFloat(getComputedStyle(own).fontSize));
const frame = page => page.evaluate(() => new Promise(resolve => requestAnimationFrame(() => requestAnimationFrame(resolve))));

/** With `SCREENSHOTS` naming a folder, the tests leave their pictures there. */
async function picture(page, name) {
  const { width, height } = page.viewportSize();
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${width}x${height}-${name}.png`) });
}

/** Whether all of it is inside another element's box. */
async function isWithin(inner, outer) {
  const [own, seen] = [await inner.boundingBox(), await outer.boundingBox()];
  return own.x >= seen.x - 1 && own.y >= seen.y - 1 && own.x + own.width <= seen.x + seen.width + 1 && own.y + own.height <= seen.y + seen.height + 1;
}

async function key(page, name, times = 1) {
  for (let time = 0; time < times; time++) {
    await page.keyboard.press(name);
    await idle(page);
  }
}

visit("turning a phone keeps the current step in view", async page => {
  const [upright, sideways] = [{ width: 390, height: 664 }, { width: 750, height: 342 }];
  await page.setViewportSize(upright);
  await type(page, ":lesson");
  await type(page, ":derive twoᶜ");
  for (let count = 1; count <= 3; count++) {
    await button(page, "Step forward").tap();
    for (const size of [sideways, upright]) {
      await page.setViewportSize(size);
      await page.waitForFunction(width => innerWidth === width, size.width);
      await frame(page);
      await picture(page, "turned");
      const [own, seen] = [await last(page).locator(".current > .conclusion").boundingBox(), await page.getByRole("log").boundingBox()];
      assert.ok(own.y >= seen.y - 1 && own.y + own.height <= seen.y + seen.height + 1, `step ${count} at width ${size.width}`);
    }
  }
}, { hasTouch: true, isMobile: true });

for (const [name, width, height] of [["a phone", 390, 664], ["a phone held sideways", 750, 342], ["a zoomed laptop", 683, 384]]) {
  visit(`on ${name}, the answer has most of the window, and touch steps a legible tree`, async page => {
    const log = page.getByRole("log");
    const hasRoom = async what => {
      await picture(page, what);
      const room = (await log.boundingBox()).height;
      assert.ok(room >= 0.6 * height, `${what} has ${room} px`);
      assert.ok(await page.evaluate(() => document.body.scrollWidth <= innerWidth));
    };
    await type(page, ":lesson church 2");
    await hasRoom("lesson");
    assert.ok((await pixels(last(page).locator("button.rule").first())) >= 10);
    assert.ok(await last(page).locator("figure").evaluate(own => own.scrollWidth <= own.clientWidth));
    await type(page, ":walk twoᶜ");
    for (const name of ["Step forward", "Step forward", "Step forward", "Step back"]) await button(page, name).tap();
    assert.equal(await bars(last(page)), 2);
    await hasRoom("walk");
    await type(page, ":lesson delta 3", ":answer", "↦-intro", "↦-elim v", "sub");
    await hasRoom("proof");
    assert.ok(await isWithin(last(page).locator(".goal"), log));
    for (const [bar, name] of [["Rules", "sub"], ["Next steps", "Next"], ["Symbols", "bottom"]]) {
      const toolbar = page.getByRole("toolbar", { name: bar });
      assert.ok(await isWithin(button(toolbar, name), toolbar), `${name} is out of sight`);
    }
    await button(page, "Lessons").tap();
    assert.ok((await button(page, "Dark").isVisible()) && !(await log.isVisible()));
  }, { viewport: { width, height }, hasTouch: true });
}

for (const [width, height] of [[320, 568], [568, 320]]) {
  visit(`at ${width}×${height}, each step's explanation is whole`, async page => {
    await type(page, ":walk fact 3");
    for (let count = 1; count <= 12; count++) {
      await press(page, "Step forward");
      assert.ok(await page.locator("#remark").evaluate(own => own.scrollHeight <= own.clientHeight), `step ${count}`);
    }
  }, { viewport: { width, height } });
}

visit("on a 4:3 projector, a wide tree is nearly as large as the text", async page => {
  await press(page, "Projector");
  await type(page, ":lesson rules 7");
  await picture(page, "wide");
  const [tree, text] = [await pixels(last(page).locator("figure")), await pixels(last(page))];
  assert.ok(tree >= 24 && tree >= 0.8 * text, `${tree} px beside ${text} px`);
}, { viewport: { width: 1024, height: 768 } });

visit("a name's role is a subscript, where it stands and where it is explained, and is copied as it is typed", async page => {
  await type(page, ":derive plusᶜ twoᶜ twoᶜ");
  const name = last(page).locator("abbr:has(sub)").first();
  assert.match(await name.textContent(), /^t_[a-z]/);
  await name.hover();
  for (const place of [name, page.locator("#remark")]) assert.equal(await pixels(place.getByText("_", { exact: true }).first()), 0);
}, { viewport: { width: 750, height: 342 } });

for (const [width, height, least] of [[1024, 768, 28], [1920, 1080, 44]]) {
  visit(`on a projector of ${width}×${height}, text fills the page, and the remote steps trees and goes back from the end`, async page => {
    const heading = () => last(page).locator("h2").innerText();
    await press(page, "Projector");
    await type(page, ":lesson church 12");
    await picture(page, "recap");
    assert.ok((await pixels(last(page))) >= least);
    assert.ok((await last(page).boundingBox()).height <= (await page.getByRole("log").boundingBox()).height + 1);
    await key(page, "PageDown", 2);
    assert.match(await last(page).innerText(), /That is the end/);
    await key(page, "PageUp");
    assert.match(await heading(), /\(12\/12\)/);
    await type(page, ":lesson church 2");
    await key(page, "PageDown", 4);
    await picture(page, "step");
    assert.equal(await bars(last(page)), 3);
    await key(page, "PageDown", 7);
    assert.deepEqual([await bars(last(page)), /\(2\/12\)/.test(await heading())], [9, true]);
    await key(page, "PageDown");
    assert.match(await heading(), /\(3\/12\)/);
  }, { viewport: { width, height } });
}

visit("Page Up and Page Down scroll from the box, and a resize keeps the place", async page => {
  const top = () => page.getByRole("log").evaluate(log => log.scrollTop);
  await type(page, ":help", ":help", ":help", "1");
  const end = await top();
  await key(page, "PageUp", 2);
  const high = await top();
  await key(page, "PageDown");
  const middle = await top();
  assert.ok(high < middle && middle < end, `${high} ${middle} ${end}`);
  await frame(page);
  await page.setViewportSize({ width: 1280, height: 700 });
  await frame(page);
  assert.ok(Math.abs((await top()) - middle) <= 2);
});

visit("stepping works on an earlier tree, skips what is folded, and enters a part and comes back", async page => {
  await type(page, ":derive twoᶜ", ":derive id");
  const first = page.locator(".derivation").first();
  await first.getByRole("button", { name: "↦-elim" }).last().click();
  await key(page, "ArrowRight", 4);
  assert.equal(await first.locator(".current.folded").count(), 1);
  await key(page, "ArrowRight");
  assert.equal(await first.locator(".current, .later").count(), 0);
  await type(page, ":walk fact 3");
  const whole = page.locator(".derivation").nth(2);
  for (let presses = 0; presses < 80 && (await page.locator(".derivation").count()) === 3; presses++) await key(page, "ArrowRight");
  assert.match(await last(page).innerText(), /^:zoom \d/);
  assert.equal(await bars(last(page)), 0);
  await key(page, "ArrowRight");
  assert.equal(await bars(last(page)), 1);
  await key(page, "ArrowLeft", 2);
  assert.ok(await whole.evaluate(own => own === document.activeElement && own.querySelector(".current") !== null));
});

visit("the Answer button hands in what the box holds, or waits for it, or opens the proof", async page => {
  await type(page, ":lesson tables 4");
  await press(page, "Answer");
  assert.deepEqual([await box(page).inputValue(), await page.locator("#log .error").count()], [":answer ", 0]);
  await box(page).fill("u ↦ ⊥ ↦ u");
  await press(page, "Answer");
  assert.match(await last(page).innerText(), /Right/);
  await type(page, ":lesson delta 3");
  await press(page, "Answer");
  assert.match(await last(page).innerText(), /▶ goal 1/);
});

visit("a rule that needs a value asks for it with no error, and one that does not fit is refused", async page => {
  for (const [claim, rule, value] of [["id id ↓ u ↦ u", "↦-elim", "u ↦ u"], ["id ↓ ⊥", "sub", "u ↦ u"], ["u ⊑ u", "⊑-trans", "u"], ["(λx. x) 2 ⇒ 2", "app", "2"]]) {
    await type(page, `:prove ${claim}`);
    await button(page.getByRole("toolbar"), rule).click();
    assert.equal(await box(page).inputValue(), `${rule} `);
    assert.match(await page.locator("#remark").innerText(), /^Type the .*value/);
    await page.keyboard.insertText(value);
    await key(page, "Enter");
    assert.match(await last(page).innerText(), /▶ goal 1/);
    await press(page, "Abort");
  }
  assert.equal(await page.locator("#log .error").count(), 0);
  await type(page, ":prove id ↓ u ↦ u");
  await press(page, "↦-elim");
  assert.deepEqual([await box(page).inputValue(), await last(page).locator(".error").count()], ["", 1]);
});

visit("a refused rule leaves the box empty, and only the latest goals can be chosen, anywhere on them", async page => {
  await type(page, ":prove id id ↓ u ↦ u");
  await press(page, "↦-elim");
  assert.equal(await box(page).inputValue(), "↦-elim ");
  await press(page, "var");
  assert.equal(await box(page).inputValue(), "");
  await type(page, "↦-elim u ↦ u");
  const old = page.locator(".derivation").first().locator(".premises .conclusion").last();
  await old.click();
  await idle(page);
  assert.match(await last(page).innerText(), /▶ goal 2/);
  await last(page).locator("tr").first().click();
  await idle(page);
  assert.match(await last(page).innerText(), /▶ goal 1/);
  await old.click();
  await idle(page);
  assert.match(await last(page).innerText(), /▶ goal 1/);
});

visit("a sheet can be submitted after its end, and gone back to", async (_, context) => {
  const page = await open(context, `${site.url}#lesson=sheets/one.md&page=3`);
  await type(page, ":answer λn. 2 × n", ":lesson stop");
  await press(page, "Back");
  assert.match(await last(page).innerText(), /Doubling/);
  await type(page, ":lesson stop");
  assert.match((await downloaded(page, () => press(page, "Submit"))).text, /:answer double/);
});

visit("a long script's error outlasts its other answers", async page => {
  await choose(page, { name: "long.lam", mimeType: "text/plain", buffer: Buffer.from(`1\n:nonsense\n${"2\n".repeat(900)}`) });
  assert.match(await last(page).innerText(), /not shown.*nonsense.*one error/s);
});

// A browser installs nothing from a private window, which is what the other visitors have.
test("the browser finds nothing against installing the site as an app", async () => {
  const context = await site.resident();
  try {
    const devTools = await context.newCDPSession(await open(context, site.url));
    assert.deepEqual((await devTools.send("Page.getAppManifest")).errors, []);
    assert.deepEqual((await devTools.send("Page.getInstallabilityErrors")).installabilityErrors, []);
  } finally {
    await context.close();
  }
});

visit("the box needs no form, and the Enter that ends an IME's input runs nothing", async page => {
  await box(page).fill("20 + 22");
  await box(page).dispatchEvent("keydown", { key: "Enter", keyCode: 229 });
  assert.deepEqual([await box(page).inputValue(), await page.locator("form").count()], ["20 + 22", 0]);
  await press(page, "Run");
  assert.match(await last(page).innerText(), /42$/);
});
