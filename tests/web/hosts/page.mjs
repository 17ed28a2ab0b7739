// node page.mjs PAGE PKG SCREENSHOT chromium|firefox: uses the example page.
import assert from "node:assert/strict";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { withTab } from "./browser.mjs";
import { isPrime } from "./numbers.mjs";

const [page, pkg, picture, browser] = process.argv.slice(2);
const files = new Map([
  ...["index.html", "page.js", "worker.js"].map((name) => [`/${name}`, join(page, name)]),
  ...readdirSync(pkg).map((name) => [`/pkg/${name}`, join(pkg, name)]),
]);

/** Runs in the page: fills the field, focuses `tag`, and makes `outcome` wait for the end of the next run. */
function prepare(/** @type {string} */ message, /** @type {string} */ tag) {
  const [input, bar] = ["input", "progress"].map((tag) => document.querySelector(tag));
  const text = (id) => document.getElementById(id).value;
  const positions = [];
  input.value = message;
  document.querySelector(tag).focus();
  window.workers = 0;
  window.RealWorker ??= Worker;
  window.Worker = function (...options) {
    window.workers++;
    return new RealWorker(...options);
  };
  window.outcome = new Promise((resolve) =>
    new MutationObserver((_, observer) => {
      positions.push(bar.value);
      if (document.querySelector(":disabled, [aria-disabled=true]") || !(text("error") || text("trip"))) return;
      observer.disconnect();
      // Unlike its value, a field's `innerText` is what the reader sees.
      const outputs = [...document.querySelectorAll("output")].map(({ id, innerText }) => [id, innerText]);
      resolve({ positions, workers, focus: document.activeElement.localName, ...Object.fromEntries(outputs) });
    }).observe(document.body, { attributes: true, subtree: true }),
  );
}

await withTab(browser, files, async ({ version, evaluate, pressEnter, screenshot }) => {
  async function run(message, tag, presses = 1) {
    await evaluate(`(${prepare})(${JSON.stringify(message)}, "${tag}")`);
    await pressEnter(presses);
    return evaluate("outcome");
  }
  const faults = [];
  function expect(what, found, expected) {
    if (!isDeepStrictEqual(found, expected)) faults.push(`${what}: ${JSON.stringify(found)}, not ${JSON.stringify(expected)}`);
  }

  for (const [message, tag, cause] of [
    ["x".repeat(1025), "button", "is over 1024 bytes"],
    ["é".repeat(513), "input", "is over 1024 bytes"],
    ["\ud83d", "button", "has half of a character"],
  ]) {
    const { error, search, decrypted, focus } = await run(message, tag);
    expect("the refusal", [error, decrypted], [`Error: the message ${cause}`, ""]);
    expect("the search before a refusal", search, "");
    expect("the focus after a refusal", focus, tag);
  }

  // A byte order mark, spaces and a tab must all come back, and so must the longest message.
  const start = "\ufeff  Squares   are\tzeros: x² ≡ a (mod n)";
  const message = start + " ".repeat(1024 - Buffer.byteLength(start));
  const shown = await run(message, "button", 2);
  writeFileSync(picture, await screenshot(), "base64");
  expect("the run", [shown.error, shown.backend], ["", "Back end: simd128"]);
  expect("the message", shown.decrypted, message);
  expect("the focus", shown.focus, "button");
  expect("the workers of two presses", shown.workers, 1);
  expect("the page's overflow", await evaluate("document.documentElement.scrollWidth > innerWidth"), false);
  assert.deepEqual(faults, []);

  const again = await run("", "input");
  assert.deepEqual([again.error, again.decrypted, again.focus], ["", "", "input"]);
  const p = BigInt(`0x${shown.prime}`);
  assert.ok(p >> 1023n === 1n && isPrime(p) && isPrime(p / 2n), `${p} is no safe prime`);
  assert.notEqual(shown.prime, again.prime);
  // A search may end at its first step, but hardly both.
  assert.ok([...again.positions, ...shown.positions].some((at) => at > 0 && at < 1), "no progress was shown");
  console.log(`${version}. ${shown.search} ${shown.trip} The screenshot is ${picture}`);
});
