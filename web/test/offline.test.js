// The site without a connection, across an update, after a failed download and in a frame. It needs `web/build` first.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { ENDLESS, RELEASE, ROOT, SITE, box, button, idle, launch, nextRelease, open, press, serve, type } from "./site.js";

const CORE = `${RELEASE}/core_bg.wasm`;
// A browser trusts loopback as it does HTTPS, but not under another name.
const site = await launch({ "sheet.md": readFileSync(join(ROOT, "tests/homework/sheet.md")) }, ["--host-resolver-rules=MAP plain.test 127.0.0.1"]);
const { host, url } = site;
after(site.close);

function visit(name, body) {
  test(name, async () => {
    Object.assign(host, { root: SITE, isDown: false, intercept: () => false });
    const [context, faults] = [await site.visitor(), []];
    context.on("weberror", error => faults.push(error.error()));
    try {
      await body(context);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

async function openAndKeep(context, address) {
  const page = await open(context, address);
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
  return page;
}

async function stopAndGoOn(page) {
  await type(page, "mine = 7", ":set fuel 18446744073709551615");
  await box(page).fill(ENDLESS);
  await box(page).press("Enter");
  await page.waitForSelector(".working");
  await press(page, "Stop");
  assert.match(await type(page, "mine + 1"), /8$/);
}

visit("after one visit the site opens offline, and so does a lesson's link", async context => {
  const link = `${url}?lesson=sheet.md&page=3`;
  await (await openAndKeep(context, link)).close();
  host.isDown = true;
  const page = await open(context, link);
  assert.match(await page.getByRole("log").innerText(), /Doubling.*copy from your last visit/s);
  assert.match(await type(page, ":answer λn. 2 × n"), /Right/);
  await stopAndGoOn(page);
  await (await open(context, `${url}index.html#run=6000%20%2B%207`)).getByText("6007").waitFor();
  await (await open(context, `${url}#lesson=other.md`)).getByText("cannot be reached, and this browser has no copy").waitFor();
});

visit("the manifest starts the site in its folder, and its icons are as large as it says", async context => {
  const page = await open(context, url);
  const { errors, manifest } = await (await context.newCDPSession(page)).send("Page.getAppManifest");
  assert.deepEqual([errors, manifest.startUrl, manifest.scope, manifest.display], [[], url, url, "kStandalone"]);
  const widths = await page.evaluate(icons => Promise.all(icons.map(async ({ url }) => (await createImageBitmap(await (await fetch(url)).blob())).width)), manifest.icons);
  assert.deepEqual(widths, [192, 512]);
});

visit("over plain HTTP a tab outlives its connection", async context => {
  const page = await open(context, url.replace("127.0.0.1", "plain.test"));
  assert.equal(await page.evaluate(() => isSecureContext), false);
  host.isDown = true;
  await stopAndGoOn(page);
});

visit("an update is taken whole or not at all, and a tab of the old release goes on", async context => {
  const old = await openAndKeep(context, url);
  // This waits for the page's own look for an update.
  await old.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  host.root = nextRelease();
  host.intercept = (name, response) => name.endsWith(".wasm") && response.end("half uploaded");
  const ending = await old.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    return new Promise(resolve => {
      registration.onupdatefound = () => (registration.installing.onstatechange = ({ target }) => resolve(target.state));
      registration.update();
    });
  });
  assert.equal(ending, "redundant");
  host.intercept = () => false;
  const page = await open(context, url);
  assert.equal(await page.title(), "lamden-repl");
  await button(page, "Reload").waitFor();
  host.isDown = true;
  await stopAndGoOn(old);
  await Promise.all([old.waitForEvent("load"), button(old, "Reload").click()]);
  await idle(old);
  assert.equal(await old.title(), "next");
  assert.match(await type(old, "mine + 2"), /9$/);
});

visit("a failed download says why, and can be tried again", async context => {
  const page = await context.newPage();
  const faults = [
    [CORE, response => response.writeHead(503).end(), "the server answered 503"],
    [CORE, response => response.end("<p>Sign in"), "sign-in page"],
    [CORE, response => response.destroy(), "the server cannot be reached"],
    [`${RELEASE}/main.js`, response => response.writeHead(404).end(), "main.js did not come"],
    [`${RELEASE}/page.css`, response => response.writeHead(404).end(), "page.css did not come"],
  ];
  for (const [file, fail, cause] of faults) {
    host.intercept = (name, response) => name === file && fail(response);
    await page.goto(url);
    await page.getByRole("alert").getByText(cause).waitFor();
  }
  const core = readFileSync(join(SITE, CORE));
  const started = new Promise(resolve => (host.intercept = (name, response) => name === CORE && (resolve(response), true)));
  await page.goto(`${url}?lesson=church`);
  (await started).write(core.subarray(0, core.length * 0.505));
  await page.getByText("Loading… 50%").waitFor();
  (await started).destroy();
  await page.getByText("the connection was lost").waitFor();
  host.intercept = () => false;
  await button(page, "Try again").click();
  await page.getByText("(1/12)").waitFor();
});

/** The site in a frame of a page from another origin. */
async function framed(context, sandbox) {
  const course = await serve({ "index.html": `<iframe sandbox="${sandbox}" src="${url}#lesson=sheet.md&page=3" width="900" height="700"></iframe>` });
  const page = await context.newPage();
  await page.goto(course.url).finally(course.close);
  return page.frames()[1];
}

visit("a frame that forbids forms takes answers, and keeps them", async context => {
  const frame = await framed(context, "allow-scripts allow-same-origin");
  await idle(frame);
  assert.match(await type(frame, ":answer λn. 2 × n"), /Right/);
  await frame.getByText("may not be kept").waitFor();
  await (await framed(context, "allow-scripts allow-same-origin")).getByText("Solved before").waitFor();
});

visit("a frame with no origin works if the server lets it, and says that work is not kept", async context => {
  await (await framed(context, "allow-scripts")).getByText("this frame may not read from it").waitFor();
  host.intercept = (_, response) => void response.setHeader("access-control-allow-origin", "*");
  const frame = await framed(context, "allow-scripts");
  await idle(frame);
  assert.match(await type(frame, ":answer λn. 2 × n"), /Right/);
  await stopAndGoOn(frame);
  await frame.getByText("cannot be kept in this frame").waitFor();
});
