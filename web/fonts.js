// Writes the site's fonts into the folder that it is given. The mathematics keeps only the blocks that the program prints.

import { copyFile, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import subset from "subset-font";

/** @type {[number, number][]} */
const BLOCKS = [
  [0x20, 0x17f], [0x19b, 0x19b], [0x2b2, 0x2b2], [0x370, 0x3ff], [0x2010, 0x209c], [0x2100, 0x214f], [0x2190, 0x22ff], [0x2500, 0x2502],
  [0x25a0, 0x25cf], [0x2605, 0x2605], [0x2713, 0x2713], [0x27e6, 0x27ff], [0x2a06, 0x2a06], [0x1d49c, 0x1d4b5],
];

const site = process.argv[2] ?? ".";
const fonts = fileURLToPath(new URL("node_modules/@fontsource", import.meta.url));
const characters = BLOCKS.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, at) => String.fromCodePoint(first + at)));
const math = await readFile(join(fonts, "stix-two-math/files/stix-two-math-latin-400-normal.woff2"));
await writeFile(join(site, "math.woff2"), await subset(math, characters.join(""), { targetFormat: "woff2", noLayoutClosure: true }));
await copyFile(join(fonts, "stix-two-math/LICENSE"), join(site, "LICENSE-fonts"));
for (const style of ["latin-400", "latin-700", "greek-400", "greek-700"]) {
  await copyFile(join(fonts, `stix-two-text/files/stix-two-text-${style}-normal.woff2`), join(site, `text-${style}.woff2`));
}
