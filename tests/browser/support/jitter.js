// With JITTER=SEED, each party to a test is late at random: the test itself, the server, the store,
// the sound card, the display and the page's main thread. A test that then fails has a race.
import { setTimeout as sleep } from 'node:timers/promises';
import { seededRandom } from '../../js/support/random.js';

const SEED = Number(process.env.JITTER ?? 0);
/** Spread out, since the first draws from neighbouring seeds are alike. */
const random = seededRandom(Math.imul(SEED, 0x9e3779b9));

/** Most waits are none, since a race may also need one side to be quick. */
const latenessOf = (random) => (mostMs) => (random() < 0.7 ? 0 : mostMs * random() ** 2);
const lateness = latenessOf(random);

/** Runs in the page. */
function jitterPage(lateness) {
  const now = performance.now.bind(performance);
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const stall = (ms) => {
    for (const end = now() + ms; now() < end; );
  };
  setInterval(() => stall(lateness(150)), 50);

  const request = requestAnimationFrame;
  const waiting = new Set();
  let darkUntil = 0;
  let requests = 0;
  window.cancelAnimationFrame = (id) => waiting.delete(id);
  window.requestAnimationFrame = (callback) => {
    const id = ++requests;
    const refresh = (time) => {
      if (now() < darkUntil) return request(refresh);
      if (waiting.delete(id)) callback(time);
      darkUntil = now() + lateness(400);
    };
    waiting.add(id);
    request(refresh);
    return id;
  };

  window.AudioContext = class extends AudioContext {
    #opened = pause(lateness(3000));
    constructor(options) {
      super(options);
      this.suspend().catch(() => {});
    }
    resume() {
      return this.#opened.then(() => super.resume());
    }
  };

  const { transaction } = IDBDatabase.prototype;
  IDBDatabase.prototype.transaction = function (...rest) {
    const slow = transaction.apply(this, rest);
    const end = now() + lateness(400);
    const keepBusy = () => {
      if (now() >= end) return;
      const filler = slow.objectStore(slow.objectStoreNames[0]).count();
      filler.onsuccess = keepBusy;
      // An abort must not bring the page an error from a request that it never made.
      filler.onerror = (event) => event.stopPropagation();
    };
    keepBusy();
    return slow;
  };
}

const slowed = new WeakSet();

function slowCalls(instance, names) {
  const prototype = Object.getPrototypeOf(instance);
  if (slowed.has(prototype)) return;
  slowed.add(prototype);
  for (const name of names) {
    const call = prototype[name];
    prototype[name] = async function (...rest) {
      const ms = lateness(800);
      if (ms) await sleep(ms);
      return call.apply(this, rest);
    };
  }
}

export async function jitterContext(context) {
  if (!SEED) return;
  const seed = Math.floor(random() * 2 ** 32);
  await context.addInitScript(`(${jitterPage})((${latenessOf})((${seededRandom})(${seed})))`);
  context.on('page', (page) => {
    slowCalls(page, ['evaluate', 'waitForFunction', 'reload']);
    slowCalls(page.keyboard, ['down', 'up', 'press']);
    slowCalls(page.locator('body'), ['click', 'tap', 'waitFor', 'textContent', 'isVisible']);
  });
}

export const jitterServer = (handler) =>
  SEED ? (...rest) => setTimeout(handler, lateness(300), ...rest) : handler;
