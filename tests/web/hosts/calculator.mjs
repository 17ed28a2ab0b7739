// The host of modules/src/bin/calculator. It runs in Node and in a browser.

/** @typedef {number | string | Uint8Array | bigint[]} Operand */
/** @typedef {{ bytes: number[], integers: bigint[], milliseconds: number }} Answer */
/** @typedef {(name: string, bits: number, ...operands: Operand[]) => Answer} Calculator */

/** @type {(value: bigint, length: number) => number[]} */
const littleEndian = (value, length) =>
  Array.from({ length }, (_, index) => Number((value >> BigInt(8 * index)) & 255n));

/** Big-endian fields. @type {(bytes: ArrayLike<number>, length: number) => bigint[]} */
export const fields = (bytes, length) =>
  Array.from({ length: Math.floor(bytes.length / length) }, (_, index) =>
    Array.prototype.slice
      .call(bytes, index * length, (index + 1) * length)
      .reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
  );

/** @type {(operand: Operand, bits: number) => number[]} */
function encode(operand, bits) {
  if (typeof operand === "number") return littleEndian(BigInt(operand), 4);
  if (typeof operand === "string") return encode(new TextEncoder().encode(operand), bits);
  const length = operand instanceof Uint8Array ? 1 : bits / 8;
  const items = [...operand].flatMap((item) => littleEndian(BigInt(item), length));
  return [...encode(operand.length, bits), ...items];
}

/** @type {(module: BufferSource) => Promise<Calculator>} */
export async function openCalculator(module) {
  let [input, output, began, milliseconds] = [[], [], 0, NaN];
  const view = (start, length) => new Uint8Array(instance.exports.memory.buffer, start, length);
  const host = {
    read: (start, length) => view(start, length).set(input.splice(0, length)),
    write: (start, length) => output.push(...view(start, length)),
    start: () => (began = performance.now()),
    stop: () => (milliseconds = performance.now() - began),
  };
  const { instance } = await WebAssembly.instantiate(module, { host });
  return (name, bits, ...operands) => {
    input = [name, bits, ...operands].flatMap((operand) => encode(operand, bits));
    output = [];
    instance.exports.main();
    const integers = bits ? fields([...output].reverse(), bits / 8).reverse() : [];
    return { bytes: output, integers, milliseconds };
  };
}
