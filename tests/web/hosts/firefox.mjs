// Firefox, driven through Marionette: WebDriver's commands over a socket, each as `LENGTH:JSON`.
import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const PREFERENCES = {
  // It picks a free port, and writes that to the profile.
  "marionette.port": 0,
  // The page needs no name, and nothing else is to be fetched.
  "network.dns.disabled": true,
  "network.trr.mode": 5,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.proxy.type": 0,
};
const ENTER = "\uE007";

/** @type {(profile: string) => import("node:child_process").ChildProcess} */
export function start(profile) {
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(profile, "user.js"), lines.join(""));
  const flags = ["--headless", "--marionette", "--no-remote", "--profile", profile, "--width", "800", "--height", "760"];
  return spawn(process.env.FIREFOX ?? "firefox-esr", flags, { stdio: "ignore" });
}

/** @type {(browser: import("node:child_process").ChildProcess, profile: string) => Promise<number>} */
async function portOf(browser, profile) {
  while (browser.exitCode === null && browser.signalCode === null) {
    const port = Number(readFileSync(join(profile, "MarionetteActivePort"), { encoding: "utf8", flag: "a+" }));
    if (port) return port;
    await sleep(100);
  }
  throw new Error("Firefox ended before it listened");
}

/** @type {(browser: import("node:child_process").ChildProcess, url: string, profile: string) => Promise<import("./browser.mjs").Tab>} */
export async function open(browser, url, profile) {
  const socket = connect(await portOf(browser, profile), "127.0.0.1");
  // Each message answers the last request, but for the first, which is a greeting.
  let [unread, lastId, waiting] = [Buffer.alloc(0), 0, undefined];
  const next = () => new Promise((resolve) => (waiting = resolve));
  socket.on("error", (error) => waiting([1, lastId, error])).on("data", (bytes) => {
    unread = Buffer.concat([unread, bytes]);
    const start = unread.indexOf(":") + 1;
    const end = start + Number(unread.subarray(0, start - 1));
    if (start === 0 || unread.length < end) return;
    waiting(JSON.parse(unread.subarray(start, end)));
    unread = unread.subarray(end);
  });
  async function send(command, parameters) {
    const json = JSON.stringify([0, ++lastId, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(json)}:${json}`);
    const [, , error, result] = await next();
    if (error) throw new Error(error.message);
    return result;
  }

  await next();
  const { capabilities } = await send("NewSession", { timeouts: { script: 300_000 } });
  await send("Navigate", { url });
  return {
    version: `Firefox/${capabilities.browserVersion}`,
    async evaluate(code) {
      // Through the page's own `eval`, so that the code shares its globals.
      const script = "return Promise.resolve(window.eval(arguments[0])).then((value) => JSON.stringify([value]))";
      return JSON.parse((await send("ExecuteScript", { script, args: [code] })).value)[0];
    },
    pressEnter(times) {
      const actions = Array(times).fill(["keyDown", "keyUp"]).flat().map((type) => ({ type, value: ENTER }));
      return send("PerformActions", { actions: [{ type: "key", id: "keyboard", actions }] });
    },
    screenshot: async () => (await send("TakeScreenshot", { full: false })).value,
  };
}
