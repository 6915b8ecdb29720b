// Serves the built site on loopback, under a folder as a course's web space would, and opens it in Chromium.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, readdirSync, renameSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, extname, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const SITE = join(ROOT, "target/web");
export const RELEASE = readdirSync(SITE).find(name => name.startsWith("release-"));
export const ENDLESS = ":check Z (λr n. if n = 1000000000000 then 0 else r (n + 1)) 0 ⇒ 1";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

export function siteFiles(root = SITE) {
  return readdirSync(root, { recursive: true }).filter(name => statSync(join(root, name)).isFile());
}

export function onPath(program) {
  return process.env.PATH.split(delimiter).map(folder => join(folder, program)).find(existsSync);
}

/** A test may change the `root` that is served, cut the line with `isDown`, or answer a request itself in `intercept`. */
export async function serve(extraFiles = {}) {
  const host = { root: SITE, isDown: false, intercept: () => false };
  const server = createServer((request, response) => {
    const name = new URL(request.url, "http://localhost").pathname.replace(/^\/course\//, "") || "index.html";
    if (host.isDown) return request.socket.destroy();
    if (host.intercept(name, response)) return;
    const path = join(host.root, name);
    const body = extraFiles[name] ?? (existsSync(path) ? readFileSync(path) : undefined);
    response.writeHead(body === undefined ? 404 : 200, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" }).end(body);
  });
  await new Promise(resolve => server.listen(0, "127.0.0.1", resolve));
  host.url = `http://127.0.0.1:${server.address().port}/course/`;
  host.close = () => server.close().closeAllConnections();
  return host;
}

/** The site as a later release would be: its files have other names, and its title is "next". */
export function nextRelease() {
  const root = folder();
  cpSync(SITE, root, { recursive: true });
  renameSync(join(root, RELEASE), join(root, "release-next"));
  for (const name of ["index.html", "manifest.json", "service-worker.js"]) {
    const text = readFileSync(join(root, name), "utf8");
    writeFileSync(join(root, name), text.replaceAll(RELEASE, "release-next").replace(/<title>[^<]*/, "<title>next"));
  }
  return root;
}

export async function launch(extraFiles = {}, flags = []) {
  const host = await serve(extraFiles);
  const settings = {
    executablePath: process.env.CHROMIUM ?? onPath("chromium"),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync", ...flags],
  };
  const browser = await chromium.launch(settings);
  return {
    host,
    url: host.url,
    visitor: options => browser.newContext({ viewport: { width: 1280, height: 800 }, ...options }),
    /** One with a browser and a profile of their own. */
    resident: () => chromium.launchPersistentContext(folder(), settings),
    close: async () => {
      await browser.close();
      host.close();
    },
  };
}

export async function idle(page) {
  await page.waitForSelector("#loading", { state: "detached" });
  await page.waitForSelector('#log:not([aria-busy="true"])', { state: "attached", timeout: 120_000 });
}

export async function open(context, url) {
  const page = await context.newPage();
  await page.goto(url);
  await idle(page);
  return page;
}

export function box(page) {
  return page.getByRole("textbox", { name: "Statement" });
}

export function last(page) {
  return page.getByRole("log").locator("article").last();
}

/** Types each statement, and gives the last entry's text. */
export async function type(page, ...statements) {
  for (const statement of statements) {
    await box(page).fill(statement);
    await box(page).press("Enter");
    await idle(page);
  }
  return last(page).innerText();
}

/** Each test is a new visitor, whose page may throw nothing and ask no other host for anything. */
export function visiting(site) {
  return (name, body, options) => test(name, async () => {
    const [context, faults] = [await site.visitor(options), []];
    context.on("weberror", error => faults.push(error.error()));
    context.on("request", request => request.url().startsWith(site.url) || request.url().startsWith("blob:") || faults.push(request.url()));
    try {
      await body(await open(context, site.url), context);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

export function native(home, ...flags) {
  return spawnSync(join(ROOT, "target/debug/lamden-repl"), flags, { env: { LAMDEN_HOME: home }, encoding: "utf8", maxBuffer: 2 ** 28 }).stdout;
}

export function folder() {
  return mkdtempSync(join(tmpdir(), "lamden-"));
}

export async function choose(page, file) {
  const entries = await page.locator("article").count();
  await page.locator("#files").setInputFiles(file);
  await page.locator("article").nth(entries).waitFor();
  await idle(page);
}

export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
}

export function button(page, name) {
  return page.getByRole("button", { name, exact: true });
}

export async function press(page, name) {
  await button(page, name).last().click();
  await idle(page);
}
