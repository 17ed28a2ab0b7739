// node timings.mjs CALCULATOR node|chromium
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { withTab } from "./browser.mjs";
import { race } from "./race.mjs";

/** @type {(relative: string) => string} */
const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const inputs = [
  process.argv[2],
  ...["secret-key", "ciphertexts"].map((name) => path(`../../bare-metal/firmware/data/${name}.bin`)),
];

if (process.argv[3] === "node") {
  console.log(`Node ${process.version}\n${await race(...inputs.map((file) => readFileSync(file)))}`);
} else {
  const files = new Map([
    ["/index.html", path("blank.html")],
    ...["race", "calculator", "numbers"].map((name) => [`/${name}.mjs`, path(`${name}.mjs`)]),
    ...inputs.map((file, index) => [`/${index}`, file]),
  ]);
  await withTab("chromium", files, async ({ version, evaluate }) => {
    const table = await evaluate(`(async () => {
      const read = async (name) => new Uint8Array(await (await fetch(name)).arrayBuffer());
      return (await import("/race.mjs")).race(...(await Promise.all(["/0", "/1", "/2"].map(read))));
    })()`);
    console.log(`${version}\n${table}`);
  });
}
