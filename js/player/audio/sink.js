// The node that plays an AudioQueue: a worklet where there is one, else a ScriptProcessorNode.
import { CHUNK_FRAMES } from './chunk.js';

/** @import { AudioStats } from "./queue.js" */

/**
 * @typedef {object} Sink
 * @property {AudioNode} node
 * @property {(chunk: Float32Array) => void} push Copies the chunk.
 * @property {() => void} stop
 * @property {() => Promise<AudioStats>} stats
 */

/** The largest block that an output may take at once from a queue of the standard size. */
const USUAL_BLOCK_MS = 12;
const SCRIPT_BLOCK_FRAMES = 1024;

/**
 * @param {AudioContext} context
 * @param {() => void} onLow Called while the queue is about to run out.
 * @returns {Promise<Sink>}
 */
export async function createSink(context, onLow) {
  const blockMs = 1000 * (context.baseLatency || 0);
  try {
    return await createWorkletSink(context, Math.max(0, 2 * (blockMs - USUAL_BLOCK_MS)), onLow);
  } catch {
    // An insecure page has no worklets, and a strict one may refuse the module.
    return createScriptSink(context, blockMs, onLow);
  }
}

/**
 * @param {AudioContext} context @param {number} extraMs @param {() => void} onLow
 * @returns {Promise<Sink>}
 */
async function createWorkletSink(context, extraMs, onLow) {
  await context.audioWorklet.addModule(new URL('./worklet.js', import.meta.url));
  const node = new AudioWorkletNode(context, 'dotclock', {
    numberOfInputs: 0,
    outputChannelCount: [2],
    processorOptions: { extraMs },
  });
  const { port } = node;
  /** @type {((stats: AudioStats) => void)[]} */
  const asking = [];
  let sent = 0;
  port.onmessage = ({ data }) => {
    if (typeof data !== 'number') asking.shift()?.(data);
    // A request that crossed with a chunk has been answered.
    else if (data === sent) onLow();
  };
  return {
    node,
    push(chunk) {
      sent += chunk[CHUNK_FRAMES];
      port.postMessage(chunk);
    },
    stop: () => port.postMessage('stop'),
    stats: () =>
      new Promise((resolve) => {
        asking.push(resolve);
        port.postMessage('stats');
      }),
  };
}

/**
 * @param {AudioContext} context @param {number} blockMs @param {() => void} onLow
 * @returns {Promise<Sink>}
 */
async function createScriptSink(context, blockMs, onLow) {
  const { AudioQueue } = await import('./queue.js');
  const scriptMs = (1000 * SCRIPT_BLOCK_FRAMES) / context.sampleRate;
  const queue = new AudioQueue(context.sampleRate, 2 * Math.max(blockMs, scriptMs));
  const node = context.createScriptProcessor(SCRIPT_BLOCK_FRAMES, 0, 2);
  node.onaudioprocess = ({ outputBuffer }) => {
    queue.pull(outputBuffer.getChannelData(0), outputBuffer.getChannelData(1));
    if (queue.low) onLow();
  };
  return {
    node,
    push: (chunk) => queue.push(chunk),
    stop: () => queue.stop(),
    stats: async () => queue.stats(),
  };
}
