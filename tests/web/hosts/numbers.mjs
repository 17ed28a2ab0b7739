// Reference arithmetic on BigInt.

/** Windows of five bits. @type {(base: bigint, exponent: bigint, n: bigint) => bigint} */
export function pow(base, exponent, n) {
  const table = [1n % n];
  while (table.length < 32) table.push((table.at(-1) * base) % n);
  let power = table[0];
  for (const digit of exponent.toString(32)) {
    for (let i = 0; i < 5; i++) power = (power * power) % n;
    power = (power * table[parseInt(digit, 32)]) % n;
  }
  return power;
}

/** The inverse, or 0. @type {(a: bigint, n: bigint) => bigint} */
export function invert(a, n) {
  let [f, g, d, e] = [n, a % n, 0n, 1n];
  while (g) [f, g, d, e] = [g, f % g, e, d - (f / g) * e];
  return f === 1n ? ((d % n) + n) % n : 0n;
}

/** @type {(a: bigint, n: bigint) => number} */
export function jacobi(a, n) {
  let sign = 1;
  for (a %= n; a; [a, n] = [n % a, a]) {
    for (; (a & 1n) === 0n; a >>= 1n) if ([3n, 5n].includes(n & 7n)) sign = -sign;
    if ((a & n & 3n) === 3n) sign = -sign;
  }
  return n === 1n ? sign : 0;
}

/** Fermat's test, for numbers that no opponent chose. @type {(n: bigint) => boolean} */
export const isPrime = (n) => [2n, 3n, 5n, 7n].every((base) => pow(base, n - 1n, n) === 1n);

let state = 1n;

/** The same numbers in every run. @type {(bits: number) => bigint} */
export function draw(bits) {
  let value = 0n;
  for (let filled = 0; filled < bits; filled += 32) {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    value = (value << 32n) | (state >> 32n);
  }
  return BigInt.asUintN(bits, value);
}

/** An odd number of exactly so many bits. @type {(bits: number) => bigint} */
export const drawModulus = (bits) => draw(bits) | 1n | (1n << BigInt(bits - 1));
