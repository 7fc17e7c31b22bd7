// A Wire made of two WebRTC data channels.

/** Time for the last frames to leave before a connection is closed. */
export const LINGER_MS = 500;
/** Only a peer's first frames can arrive before anyone listens. */
const MOST_EARLY_FRAMES = 16;
/** A datagram that has to queue would be stale when it left. */
const MOST_QUEUED_BYTES = 64 * 1024;

/**
 * Both ends must call this before either sends. The channels are agreed by number, because Trystero
 * takes over any that is announced.
 * @param {RTCPeerConnection} connection
 * @returns {import('./peer.js').Wire}
 */
export function openDataChannels(connection) {
  const reliable = connection.createDataChannel('reliable', { negotiated: true, id: 10 });
  const unreliable = connection.createDataChannel('unreliable', {
    negotiated: true,
    id: 11,
    ordered: false,
    maxRetransmits: 0,
  });
  /** @type {Uint8Array[]} */
  const early = [];
  /** @type {(frame: Uint8Array) => void} */
  let receive = (frame) => void (early.length < MOST_EARLY_FRAMES && early.push(frame));
  for (const channel of [reliable, unreliable]) {
    channel.binaryType = 'arraybuffer';
    // Text becomes an empty frame, which is invalid.
    channel.onmessage = ({ data }) => receive(new Uint8Array(typeof data === 'string' ? 0 : data));
  }
  /** @type {Uint8Array<ArrayBuffer>[]} */
  const waiting = [];
  const flush = () => {
    if (reliable.readyState !== 'open') return;
    for (const frame of waiting.splice(0)) trySending(reliable, frame);
  };
  reliable.onopen = flush;

  /** @param {RTCDataChannel} channel @param {Uint8Array<ArrayBuffer>} frame */
  function trySending(channel, frame) {
    try {
      channel.send(frame);
    } catch {
      // It is closing. The next connection repeats what was lost.
      if (channel === reliable) connection.close();
    }
  }

  return {
    send(frame) {
      waiting.push(frame);
      flush();
    },
    sendUnreliably(frame) {
      if (unreliable.bufferedAmount < MOST_QUEUED_BYTES) trySending(unreliable, frame);
    },
    listen(listener) {
      receive = listener;
      for (const frame of early.splice(0)) listener(frame);
    },
    close: () => void setTimeout(() => connection.close(), LINGER_MS),
  };
}
