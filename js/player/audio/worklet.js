// The audio thread's entry point. In: chunks, "stop" and "stats". Out: the statistics, and while
// the queue is low, how many frames it has received.
import { AudioQueue } from './queue.js';

/**
 * TypeScript has no library for the worklet's global scope.
 * @type {{
 *   AudioWorkletProcessor: new () => { port: MessagePort },
 *   registerProcessor: (name: string, processor: unknown) => void,
 *   sampleRate: number,
 * }}
 */
const scope = /** @type {any} */ (globalThis);

const ASK_EVERY_MS = 2;

class DotclockProcessor extends scope.AudioWorkletProcessor {
  #queue;
  #askedAt = 0;

  /** @param {{ processorOptions: { blockMs: number } }} options */
  constructor({ processorOptions }) {
    super();
    this.#queue = new AudioQueue(scope.sampleRate, processorOptions.blockMs);
    this.port.onmessage = ({ data }) => {
      if (data === 'stop') this.#queue.stop();
      else if (data === 'stats') this.port.postMessage(this.#queue.stats());
      else this.#queue.push(data);
    };
  }

  /** @param {Float32Array[][]} _inputs @param {Float32Array[][]} outputs */
  process(_inputs, outputs) {
    const now = Date.now();
    this.#queue.pull(outputs[0][0], outputs[0][1], now);
    // A sound card takes several blocks in a burst, and one message will do for them all.
    if (this.#queue.low && Math.abs(now - this.#askedAt) >= ASK_EVERY_MS) {
      this.#askedAt = now;
      this.port.postMessage(this.#queue.received);
    }
    return true;
  }
}

scope.registerProcessor('dotclock', DotclockProcessor);
