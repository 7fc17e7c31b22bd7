// The datagram that carries inputs. Each repeats all that the other end has not acknowledged, so a
// lost one costs nothing. Little-endian:
//
//   u32 epoch   u32 the sender's frame   i8 how far that is past the receiver's last known frame
//   for each player:  u32 inputs held   u32 frame of the first input   u8 count   u16 inputs[count]

export const MOST_PLAYERS = 4;
export const MOST_INPUTS = 64;
const HEADER = 9;
const STREAM_HEADER = 9;
export const LARGEST_PACKET = HEADER + MOST_PLAYERS * (STREAM_HEADER + 2 * MOST_INPUTS);

/**
 * @typedef {{ held: number, from: number, inputs: number[] }} Stream one player's inputs
 * @typedef {{ epoch: number, frame: number, lead: number, streams: Stream[] }} Packet
 */

/** @param {Packet} packet */
export function writePacket({ epoch, frame, lead, streams }) {
  const size = streams.reduce((sum, { inputs }) => sum + STREAM_HEADER + 2 * inputs.length, HEADER);
  const view = new DataView(new ArrayBuffer(size));
  view.setUint32(0, epoch, true);
  view.setUint32(4, frame, true);
  view.setInt8(8, Math.max(-128, Math.min(lead, 127)));
  let at = HEADER;
  for (const { held, from, inputs } of streams) {
    view.setUint32(at, held, true);
    view.setUint32(at + 4, from, true);
    view.setUint8(at + 8, inputs.length);
    at += STREAM_HEADER;
    for (const input of inputs) {
      view.setUint16(at, input, true);
      at += 2;
    }
  }
  return new Uint8Array(view.buffer);
}

/** Null if it is malformed. @param {Uint8Array} bytes @returns {Packet | null} */
export function readPacket({ buffer, byteOffset, length }) {
  const view = new DataView(buffer, byteOffset, length);
  const streams = [];
  let at = HEADER;
  while (at + STREAM_HEADER <= length) {
    const first = at + STREAM_HEADER;
    const count = view.getUint8(at + 8);
    if (count > MOST_INPUTS || first + 2 * count > length) return null;
    streams.push({
      held: view.getUint32(at, true),
      from: view.getUint32(at + 4, true),
      inputs: Array.from({ length: count }, (_, i) => view.getUint16(first + 2 * i, true)),
    });
    at = first + 2 * count;
  }
  if (at !== length) return null;
  const [epoch, frame] = [view.getUint32(0, true), view.getUint32(4, true)];
  return { epoch, frame, lead: view.getInt8(8), streams };
}
