// Does the arithmetic, so that the page stays responsive. Each message sets some of the page's fields.
import init, { Key, backend, expected_steps, search_step } from "./pkg/quadres_web.js";

const ready = init();

/** @type {(since: number) => string} */
const elapsed = (since) => `${Math.round(performance.now() - since)} ms`;

function findSafePrime() {
  const [began, mean] = [performance.now(), expected_steps()];
  // A sound generator takes longer than this with probability under 2^-128.
  for (let steps = 1; steps <= 200 * mean; steps++) {
    const prime = search_step();
    if (prime) return postMessage({ prime, progress: 1, search: `Found after ${steps} steps, in ${elapsed(began)}.` });
    // The bar shows the share of searches that have ended by now.
    if (steps % 16 === 1) postMessage({ progress: 1 - Math.exp(-steps / mean), search: `Step ${steps}; a search takes ${mean} on average.` });
  }
  throw new Error("the random generator is faulty");
}

/** @param {string} message */
function roundTrip(message) {
  const [began, key] = [performance.now(), new Key()];
  try {
    const ciphertext = key.encrypt(new TextEncoder().encode(message));
    const decrypted = new TextDecoder().decode(key.decrypt(ciphertext));
    postMessage({ decrypted, trip: `A new key and ${ciphertext.length} bytes of ciphertext, in ${elapsed(began)}.` });
  } finally {
    key.free();
  }
}

onmessage = async ({ data: message }) => {
  try {
    await ready;
    postMessage({ backend: `Back end: ${backend()}` });
    findSafePrime();
    roundTrip(message);
    postMessage({ isDone: true });
  } catch (cause) {
    postMessage({ error: `Error: ${cause.message}`, isDone: true });
  }
};
