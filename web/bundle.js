// Writes the site into the folder that it is given, from the sources and target/web-core/.
//
// All but the page, its manifest and the service worker go into a folder that is named after what it holds, so that no cache can pair
// one release's file with another's.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, readdirSync, renameSync, statSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const WEB = fileURLToPath(new URL(".", import.meta.url));
const CORE = join(WEB, "../target/web-core");
const COPIED = ["page.css", "icon-192.png", "icon-512.png", "../src/render/export/markup.css", "../target/web-core/core_bg.wasm"];

/**
 * The core's glue and the worker's sources import one another as neighbours.
 * @type {import("esbuild").Plugin}
 */
const neighbours = {
  name: "neighbours",
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/core\.js$/ }, () => ({ path: join(CORE, "core.js") }));
    onResolve({ filter: /^\.\/host\.js$/ }, () => ({ path: join(WEB, "src/host.ts") }));
  },
};

/**
 * A classic script, since a sandboxed frame may load no module.
 * @param {string} entry
 * @param {Record<string, unknown>} constants
 * @returns {Promise<string>}
 */
async function script(entry, constants = {}) {
  const { outputFiles } = await build({
    entryPoints: [join(WEB, entry)],
    define: Object.fromEntries(Object.entries({ ...constants, "import.meta.url": "" }).map(([name, value]) => [name, JSON.stringify(value)])),
    plugins: [neighbours],
    // wasm-bindgen's glue repeats a key.
    logOverride: { "duplicate-object-key": "silent" },
    bundle: true, minify: true, write: false, format: "esm", target: "es2022",
  });
  return `(async()=>{"use strict";${outputFiles[0].text}})()`;
}

/**
 * @param {string | Buffer} contents
 * @returns {string}
 */
function digest(contents) {
  return `sha256-${createHash("sha256").update(contents).digest("base64")}`;
}

const site = process.argv[2] ?? ".";
const folder = join(site, "release");
mkdirSync(folder, { recursive: true });
for (const path of COPIED) copyFileSync(join(WEB, path), join(folder, basename(path)));
execFileSync(process.execPath, [join(WEB, "fonts.js"), folder], { stdio: "inherit" });
const constants = { WORKER: await script("src/worker.ts"), CORE_BYTES: statSync(join(CORE, "core_bg.wasm")).size };
writeFileSync(join(folder, "main.js"), await script("src/main.ts", constants));

const guard = await script("src/guard.ts");
const page = readFileSync(join(WEB, "index.html"), "utf8").replace("{guard's digest}", digest(guard)).replace("{guard}", () => guard);
const files = readdirSync(folder).sort().map(name => [name, digest(readFileSync(join(folder, name)))]);
const release = `release-${createHash("sha256").update(JSON.stringify([page, files])).digest("hex").slice(0, 12)}`;
renameSync(folder, join(site, release));
writeFileSync(join(site, "index.html"), page.replaceAll("{release}", release));
writeFileSync(join(site, "manifest.json"), readFileSync(join(WEB, "manifest.json"), "utf8").replaceAll("{release}", release));
// A server may refuse a file with no extension, and the page does not need the licence.
const kept = files.filter(([name]) => name.includes(".")).map(([name, integrity]) => [`${release}/${name}`, integrity]);
writeFileSync(join(site, "service-worker.js"), await script("service/service-worker.ts", { RELEASE: release, FILES: kept }));
copyFileSync(join(WEB, "../LICENSE"), join(site, "LICENSE"));
