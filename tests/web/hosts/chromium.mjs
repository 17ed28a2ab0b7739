// Chromium, driven through its debugging pipe.
import { spawn } from "node:child_process";

const FLAGS = [
  "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
  "--disable-background-networking", "--disable-component-update", "--remote-debugging-pipe",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--window-size=800,760",
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];

/** @type {(profile: string) => import("node:child_process").ChildProcess} */
export function start(profile) {
  return spawn(process.env.CHROMIUM ?? "chromium", [...FLAGS, `--user-data-dir=${profile}`], {
    stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
  });
}

/** @type {(browser: import("node:child_process").ChildProcess, url: string) => Promise<import("./browser.mjs").Tab>} */
export async function open(browser, url) {
  // A reply has the number of its request, and an event its name.
  const waiting = new Map();
  let [unread, lastId] = ["", 0];
  browser.stdio[4].setEncoding("utf8").on("data", (text) => {
    const messages = (unread + text).split("\0");
    unread = messages.pop();
    for (const message of messages.map((json) => JSON.parse(json))) waiting.get(message.id ?? message.method)?.(message);
  });
  const next = (key) =>
    new Promise((resolve, reject) => waiting.set(key, ({ result, error }) => (error ? reject(new Error(error.message)) : resolve(result))));
  function request(method, params, sessionId) {
    browser.stdio[3].write(`${JSON.stringify({ id: ++lastId, method, params, sessionId })}\0`);
    return next(lastId);
  }

  const { targetId } = await request("Target.createTarget", { url: "about:blank" });
  const { sessionId } = await request("Target.attachToTarget", { targetId, flatten: true });
  const send = (method, params) => request(method, params, sessionId);
  await send("Page.enable");
  await Promise.all([next("Page.loadEventFired"), send("Page.navigate", { url })]);
  return {
    version: (await send("Browser.getVersion")).product,
    async evaluate(expression) {
      const { result, exceptionDetails } = await send("Runtime.evaluate", { expression, awaitPromise: true, returnByValue: true });
      if (exceptionDetails) throw new Error(result.description);
      return result.value;
    },
    pressEnter(times) {
      // All are sent at once, so that no run can end between two.
      const events = Array(times).fill([{ type: "keyDown", text: "\r" }, { type: "keyUp" }]).flat();
      return Promise.all(events.map((event) => send("Input.dispatchKeyEvent", { key: "Enter", windowsVirtualKeyCode: 13, ...event })));
    },
    screenshot: async () => (await send("Page.captureScreenshot")).data,
  };
}
