// Drives the built site in Firefox, over WebDriver BiDi. It needs `web/build` first.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import puppeteer from "puppeteer-core";
import { ENDLESS, nextRelease, onPath, serve } from "./site.js";

const PATIENT = { polling: 50, timeout: 120_000 };
const browser = await puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX ?? onPath("firefox-esr") ?? onPath("firefox"), timeout: PATIENT.timeout });
after(() => browser.close());

/** Each test has its own port, and so its own storage. */
function visit(name, body) {
  test(`in Firefox, ${name}`, async () => {
    const [host, page, faults] = [await serve(), await browser.newPage(), []];
    page.on("pageerror", error => faults.push(error));
    try {
      await page.goto(host.url, PATIENT);
      await idle(page);
      await body(page, host);
      assert.deepEqual(faults, []);
    } finally {
      host.close();
      await page.close();
    }
  });
}

function idle(page) {
  return page.waitForFunction(() => !document.querySelector('#loading, #log[aria-busy="true"]'), PATIENT);
}

async function reload(page) {
  await page.reload(PATIENT);
  await idle(page);
}

async function send(page, typed) {
  await page.$eval("#statement", (box, text) => ((box.value = text), box.focus()), typed);
  await page.keyboard.press("Enter");
}

/** Types each statement, and gives the last entry's text. */
async function type(page, ...statements) {
  for (const statement of statements) {
    await send(page, statement);
    await idle(page);
  }
  return page.$$eval("#log article", all => all.at(-1).innerText);
}

async function stopAndGoOn(page) {
  await type(page, "mine = 7", ":set fuel 18446744073709551615");
  await send(page, ENDLESS);
  await page.waitForFunction(() => document.querySelector(".working"), PATIENT);
  await page.click("#stop");
  await idle(page);
  assert.match(await type(page, "mine + 1"), /8$/);
}

visit("a derivation and a lesson fit a phone, a zoomed laptop and a projector", async page => {
  for (const [width, height] of [[390, 844], [683, 384], [1024, 768]]) {
    await page.setViewport({ width, height });
    if (width === 1024) await page.click("#projector");
    for (const [statement, wanted] of [[":derive twoᶜ", /↦-intro/], [":lesson church", /1\/12/]]) {
      assert.match(await type(page, statement), wanted);
      const widest = await page.$$eval("html, body, #log", all => Math.max(...all.map(own => own.scrollWidth)));
      assert.ok(widest <= width, `${statement} is ${widest} wide in ${width}`);
    }
  }
});

visit("deep work is done or refused, and the next statement is answered", async page => {
  assert.match(await type(page, ":set fuel 10000000000", ":assert 60000ᶜ ↓ Dᶜ 60000"), /holds/);
  assert.match(await type(page, "expᶜ 2ᶜ 18ᶜ K"), /λy\. λy\./);
  assert.match(await type(page, "id"), /λx\. x$/);
  assert.match(await type(page, ":assert 250000ᶜ ↓ Dᶜ 250000"), /too deep for a browser/);
  assert.match(await type(page, "1 + 1"), /2$/);
});

visit("an answer outlives an offline reload, Stop and an update", async (page, host) => {
  assert.match(await type(page, ":lesson delta 6", ":answer u ↦ v ↦ w ⊔ u ⊔ v"), /Right/);
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated", PATIENT);
  host.isDown = true;
  await reload(page);
  assert.match(await type(page), /Solved/);
  await stopAndGoOn(page);
  Object.assign(host, { root: nextRelease(), isDown: false });
  // A look for an update may join an earlier one, which began while the server was down.
  await page.waitForFunction(async () => {
    await (await navigator.serviceWorker.ready).update().catch(() => undefined);
    return !document.querySelector("#updated").hidden;
  }, { ...PATIENT, polling: 500 });
  host.isDown = true;
  await stopAndGoOn(page);
  await reload(page);
  assert.equal(await page.title(), "next");
  assert.match(await type(page), /Solved/);
});
