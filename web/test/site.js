// Serves the built site on loopback, under a folder as a course's web space would, and opens it in Chromium.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, extname, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const SITE = join(ROOT, "target/web");
export const ENDLESS = ":check Z (λr n. if n = 1000000000000 then 0 else r (n + 1)) 0 ⇒ 1";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

export async function launch(extraFiles = {}) {
  const server = createServer((request, response) => {
    const name = new URL(request.url, "http://localhost").pathname.replace(/^\/course\//, "") || "index.html";
    const path = join(SITE, name);
    const body = extraFiles[name] ?? (existsSync(path) ? readFileSync(path) : undefined);
    response.writeHead(body === undefined ? 404 : 200, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" }).end(body);
  });
  await new Promise(resolve => server.listen(0, "127.0.0.1", resolve));
  const onPath = process.env.PATH.split(delimiter).map(folder => join(folder, "chromium")).find(existsSync);
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath,
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
  });
  const url = `http://127.0.0.1:${server.address().port}/course/`;
  return {
    url,
    visitor: options => browser.newContext({ viewport: { width: 1280, height: 800 }, ...options }),
    close: async () => {
      await browser.close();
      server.close();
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
