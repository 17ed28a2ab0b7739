// A headless browser with a fresh profile, and a server of files on the loopback.
import { once } from "node:events";
import { mkdtempSync, readFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import * as chromium from "./chromium.mjs";
import * as firefox from "./firefox.mjs";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".mjs": "text/javascript", ".wasm": "application/wasm" };

/**
 * @typedef {object} Tab
 * @property {string} version
 * @property {(code: string) => Promise<any>} evaluate
 * @property {(times: number) => Promise<unknown>} pressEnter
 * @property {() => Promise<string>} screenshot a PNG, in base 64
 */

/**
 * Serves `files`, from each address to a path, and lends `visit` a tab that has loaded `/index.html`.
 * @type {<T>(name: "chromium" | "firefox", files: Map<string, string>, visit: (tab: Tab) => Promise<T>) => Promise<T>}
 */
export async function withTab(name, files, visit) {
  const server = createServer(({ url }, response) => {
    if (!files.has(url)) return response.writeHead(404).end();
    response.writeHead(200, { "Content-Type": TYPES[extname(url)] ?? "application/octet-stream" });
    response.end(readFileSync(files.get(url)));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const { start, open } = { chromium, firefox }[name];
  const profile = mkdtempSync(join(tmpdir(), `${name}-`));
  const browser = start(profile);
  const exited = once(browser, "exit");
  const watchdog = setTimeout(() => browser.kill(), 300_000);
  const ended = exited.then(() => Promise.reject(new Error(`${name} ended, or took too long`)));
  try {
    const url = `http://127.0.0.1:${server.address().port}/index.html`;
    return await Promise.race([open(browser, url, profile).then(visit), ended]);
  } finally {
    clearTimeout(watchdog);
    browser.kill();
    await exited;
    server.close();
    // The browser's children may still be writing there, so each try lists the folder again.
    const remove = () => rm(profile, { recursive: true, force: true, maxRetries: 5 });
    await remove().catch(remove).catch(({ message }) => console.warn(message));
  }
}
