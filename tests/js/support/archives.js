import { deflateSync } from 'node:zlib';

/** Compresses as RetroArch does a save or a state. */
export function rzip(bytes, chunkSize = 128 << 10) {
  const header = Buffer.alloc(20);
  header.write('#RZIPv\x01#', 'latin1');
  header.writeUInt32LE(chunkSize, 8);
  header.writeBigUInt64LE(BigInt(bytes.length), 12);
  const parts = [header];
  for (let at = 0; at < bytes.length; at += chunkSize) {
    const chunk = deflateSync(bytes.subarray(at, at + chunkSize));
    parts.push(new Uint8Array(Uint32Array.of(chunk.length).buffer), chunk);
  }
  return Buffer.concat(parts);
}
