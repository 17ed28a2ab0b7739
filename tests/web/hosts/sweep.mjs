// node sweep.mjs MODULE INPUTS: runs an instrumented sweep, and prints what each run of each operation
// left: its digests, and for each clearing of the stack the bytes used, cleared and left dirty.
import { readFileSync } from "node:fs";

const PAINT = 0xc5a35c3a;
// The stack is the first part of the memory, and grows down.
const PAINTED_FROM = 1024;

/** @typedef {{ used: number, cleared: number, dirty: number }} Clearing */
/** @type {Record<string, { digests: Record<string, string>, clearings: Clearing[] }[]>} */
const observations = {};
let [input, current, used] = [readFileSync(process.argv[3]), null, 0];

const bytes = (start, length) => new Uint8Array(exports.memory.buffer, start, length);
const deadStack = () =>
  new Uint32Array(exports.memory.buffer, PAINTED_FROM, (exports.stack_pointer.value - PAINTED_FROM) / 4);

/** The dead stack from the lowest word that was written. @type {() => Uint32Array} */
function written() {
  const stack = deadStack();
  let lowest = 0;
  while (stack[lowest] === PAINT) lowest++;
  if (lowest === 0) throw new Error("the stack went past the paint");
  return stack.subarray(lowest);
}

const host = {
  read(start, length) {
    bytes(start, length).set(input.subarray(0, length));
    input = input.subarray(length);
  },
  start(start, length) {
    current = { digests: {}, clearings: [] };
    (observations[new TextDecoder().decode(bytes(start, length))] ??= []).push(current);
    deadStack().fill(PAINT);
    for (const [, digest] of digests) digest.value = 0n;
  },
  stop() {
    for (const [name, { value }] of digests) {
      if (value) current.digests[name] = value.toString(16);
    }
    current = null;
  },
  // Painting again shows exactly what the clearing writes.
  before_clearing() {
    if (!current) return;
    used = written().byteLength;
    deadStack().fill(PAINT);
  },
  after_clearing() {
    if (!current) return;
    const area = written();
    const dirty = area.filter((word) => word !== 0).byteLength;
    current.clearings.push({ used, cleared: area.byteLength, dirty });
    area.fill(PAINT);
  },
};

const { exports } = (await WebAssembly.instantiate(readFileSync(process.argv[2]), { host })).instance;
const digests = Object.entries(exports).filter(([name]) => name.startsWith("digest "));
exports.main();
console.log(JSON.stringify(observations));
