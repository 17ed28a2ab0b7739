// node page.mjs PAGE PKG SCREENSHOT: uses the example page in Chromium.
import assert from "node:assert/strict";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withTab } from "./browser.mjs";
import { isPrime } from "./numbers.mjs";

const [page, pkg, screenshot] = process.argv.slice(2);
const files = new Map([
  ...["index.html", "page.js", "worker.js"].map((name) => [`/${name}`, join(page, name)]),
  ...readdirSync(pkg).map((name) => [`/pkg/${name}`, join(pkg, name)]),
]);

/** Runs in the page: presses the button, and returns the outputs and each position of the bar. */
function submit(/** @type {string} */ message) {
  const [input, button, bar] = ["input", "button", "progress"].map((tag) => document.querySelector(tag));
  const positions = [];
  input.value = message;
  button.click();
  return new Promise((resolve) =>
    new MutationObserver((_, observer) => {
      positions.push(bar.value);
      if (button.disabled) return;
      observer.disconnect();
      const outputs = [...document.querySelectorAll("output")].map(({ id, value }) => [id, value]);
      resolve({ positions, ...Object.fromEntries(outputs) });
    }).observe(document.body, { attributes: true, subtree: true }),
  );
}

await withTab(files, async ({ send, evaluate }) => {
  const run = (message) => evaluate(`(${submit})(${JSON.stringify(message)})`);
  const refused = await run("x".repeat(1025));
  assert.deepEqual([refused.error, refused.decrypted], ["Error: the message is over 1024 bytes", ""]);

  const message = "Squares are zeros: x² ≡ a (mod n)";
  const shown = await run(message);
  writeFileSync(screenshot, (await send("Page.captureScreenshot")).data, "base64");
  assert.deepEqual([shown.error, shown.backend, shown.decrypted], ["", "Back end: simd128", message]);
  const p = BigInt(`0x${shown.prime}`);
  assert.ok(p >> 1023n === 1n && isPrime(p) && isPrime(p / 2n), `${p} is no safe prime`);
  assert.notEqual(shown.prime, refused.prime);
  // A search may end at its first step, but hardly both.
  assert.ok([...refused.positions, ...shown.positions].some((at) => at > 0 && at < 1), "no progress was shown");
  console.log(`${shown.search} ${shown.trip} The screenshot is ${screenshot}`);
});
