// A headless Chromium, driven through its debugging pipe, and a server of files on the loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".mjs": "text/javascript", ".wasm": "application/wasm" };
const FLAGS = [
  "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
  "--disable-background-networking", "--disable-component-update", "--remote-debugging-pipe",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--window-size=800,760",
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];

/** @typedef {{ send: (method: string, params?: object) => Promise<any>, evaluate: (code: string) => Promise<any> }} Tab */

/**
 * Serves `files`, from each address to a path, and lends `visit` a tab that has loaded `/index.html`.
 * @type {<T>(files: Map<string, string>, visit: (tab: Tab) => Promise<T>) => Promise<T>}
 */
export async function withTab(files, visit) {
  const server = createServer(({ url }, response) => {
    if (!files.has(url)) return response.writeHead(404).end();
    response.writeHead(200, { "Content-Type": TYPES[extname(url)] ?? "application/octet-stream" });
    response.end(readFileSync(files.get(url)));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const profile = mkdtempSync(join(tmpdir(), "chromium-"));
  const browser = spawn(process.env.CHROMIUM ?? "chromium", [...FLAGS, `--user-data-dir=${profile}`], {
    stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
  });
  const exited = once(browser, "exit");
  const watchdog = setTimeout(() => browser.kill(), 300_000);

  // A reply has the number of its request, and an event its name.
  const waiting = new Map();
  let [unread, lastId] = ["", 0];
  browser.stdio[4].setEncoding("utf8").on("data", (text) => {
    const messages = (unread + text).split("\0");
    unread = messages.pop();
    for (const message of messages.map((json) => JSON.parse(json))) waiting.get(message.id ?? message.method)?.(message);
  });
  const next = (key) =>
    Promise.race([
      new Promise((resolve) => waiting.set(key, resolve)),
      exited.then(() => ({ error: { message: "Chromium ended, or took too long" } })),
    ]).then(({ result, error }) => (error ? Promise.reject(new Error(error.message)) : result));
  function request(method, params, sessionId) {
    browser.stdio[3].write(`${JSON.stringify({ id: ++lastId, method, params, sessionId })}\0`);
    return next(lastId);
  }

  try {
    const { targetId } = await request("Target.createTarget", { url: "about:blank" });
    const { sessionId } = await request("Target.attachToTarget", { targetId, flatten: true });
    const send = (method, params) => request(method, params, sessionId);
    async function evaluate(expression) {
      const { result, exceptionDetails } = await send("Runtime.evaluate", { expression, awaitPromise: true, returnByValue: true });
      if (exceptionDetails) throw new Error(result.description);
      return result.value;
    }
    await send("Page.enable");
    const url = `http://127.0.0.1:${server.address().port}/index.html`;
    await Promise.all([next("Page.loadEventFired"), send("Page.navigate", { url })]);
    return await visit({ send, evaluate });
  } finally {
    clearTimeout(watchdog);
    browser.kill();
    await exited;
    server.close();
    // Chromium's children may still be writing there, so each try lists the folder again.
    const remove = () => rm(profile, { recursive: true, force: true, maxRetries: 5 });
    await remove().catch(remove).catch(({ message }) => console.warn(message));
  }
}
