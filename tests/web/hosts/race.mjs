// The timings, for Node and for a browser.
import { openCalculator } from "./calculator.mjs";
import { draw, drawModulus, pow } from "./numbers.mjs";

/** @type {(values: number[]) => number} */
const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** @type {(values: number[]) => number} */
const sum = (values) => values.reduce((a, b) => a + b);

/**
 * Gives each contestant one short turn in each round, and returns a table.
 * @type {(module: BufferSource, key: Uint8Array, ciphertexts: Uint8Array) => Promise<string>}
 */
export async function race(module, key, ciphertexts) {
  const [calculate, rounds] = [await openCalculator(module), 25];
  const [n, base, exponent] = [drawModulus(2048), draw(2047), draw(2048)];
  const power = pow(base, exponent, n);
  /** @type {(name: string, count: number) => number} */
  function powers(name, count) {
    const { integers, milliseconds } = calculate(name, 2048, ...[n, base, exponent].map((x) => Array(count).fill(x)));
    if (integers.some((found) => found !== power)) throw new Error(`${name}: wrong answer`);
    return milliseconds / count;
  }
  const values = Array.from({ length: 64 }, () => draw(2048));
  /** @type {Record<string, () => number>} */
  const contestants = {
    "2048-bit power": () => powers("pow", 1),
    "crypto-bigint pow": () => powers("peer pow", 1),
    "crypto-bigint pow_amm": () => powers("peer pow_amm", 1),
    "BigInt power": () => {
      const began = performance.now();
      if (pow(base, exponent, n) !== power) throw new Error("BigInt: wrong answer");
      return performance.now() - began;
    },
    "power in a batch": () => powers("pow_each", 2),
    "symbol in a batch": () => calculate("jacobi", 2048, [n], values, []).milliseconds / values.length,
    "GM decryption of 32 bytes": () => calculate("gm decrypt", 0, key, ciphertexts).milliseconds,
    "mean 1024-bit safe prime": () => {
      const { integers: [, steps, mean], milliseconds } = calculate("safe prime", 1024, 16);
      return (milliseconds * Number(mean)) / Number(steps);
    },
  };
  const times = Object.fromEntries(Object.keys(contestants).map((name) => [name, []]));
  // The first rounds let the engine's optimising compiler finish.
  for (let round = -5; round < rounds; round++) {
    for (const [row, [name, turn]] of Object.entries(contestants).entries()) {
      // Turns of about one length lose the same share of a busy core.
      const calls = [turn()];
      while (row < 5 && sum(calls) < 50) calls.push(turn());
      if (round >= 0) times[name].push({ least: Math.min(...calls), mean: sum(calls) / calls.length });
    }
    await new Promise((resume) => setTimeout(resume, round < 0 ? 100 : 0));
  }
  const ours = times["2048-bit power"];
  return Object.entries(times)
    .map(([name, turns], row) => {
      const least = Math.min(...turns.map(({ least }) => least)).toPrecision(4);
      const ratio = median(turns.map(({ mean }, round) => mean / ours[round].mean)).toFixed(2);
      return `    ${name.padEnd(28)}${least.padStart(9)} ms${row > 0 && row < 5 ? `, ${ratio} times our power` : ""}`;
    })
    .join("\n");
}
