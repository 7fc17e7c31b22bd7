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

const SCRIPT_BLOCK_FRAMES = 1024;

/**
 * @param {AudioContext} context
 * @param {() => void} onLow Called while the queue is about to run out.
 * @returns {Promise<Sink>}
 */
export async function createSink(context, onLow) {
  const blockMs = 1000 * (context.baseLatency || 0);
  try {
    return await createWorkletSink(context, blockMs, onLow);
  } catch {
    // An insecure page has no worklets, and a strict one may refuse the module.
    return createScriptSink(context, blockMs, onLow);
  }
}

/**
 * @param {AudioContext} context @param {number} blockMs @param {() => void} onLow
 * @returns {Promise<Sink>}
 */
async function createWorkletSink(context, blockMs, onLow) {
  await context.audioWorklet.addModule(new URL('./worklet.js', import.meta.url));
  const node = new AudioWorkletNode(context, 'dotclock', {
    numberOfInputs: 0,
    outputChannelCount: [2],
    processorOptions: { blockMs },
  });
  const { port } = node;
  /** @type {((stats: AudioStats) => void)[]} */
  const asking = [];
  let sent = 0;
  port.onmessage = ({ data }) => {
    if (typeof data !== 'number') asking.shift()?.(data);
    // If more was sent than the queue had received when it asked, the answer is on its way.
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
  // The node buffers a block of its own, so two can be taken in a row.
  const queue = new AudioQueue(context.sampleRate, scriptMs + Math.max(blockMs, scriptMs));
  const node = context.createScriptProcessor(SCRIPT_BLOCK_FRAMES, 0, 2);
  node.onaudioprocess = ({ outputBuffer }) => {
    queue.pull(outputBuffer.getChannelData(0), outputBuffer.getChannelData(1), performance.now());
    if (queue.low) onLow();
  };
  return {
    node,
    push: (chunk) => queue.push(chunk),
    stop: () => queue.stop(),
    stats: async () => queue.stats(),
  };
}
