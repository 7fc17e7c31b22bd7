// Runs in the browser: shows what screen.js sends, and sends it the keys that are held.
const PICTURE_BYTES = 160 * 144 * 4;
const RECONNECT_MS = 1000;
/** Sound is queued this far ahead, and dropped if it gets much further. */
const SOUND_DELAY_SECONDS = 0.06;

const screen = /** @type {CanvasRenderingContext2D} */ (
  document.querySelector('canvas')?.getContext('2d')
);
const status = /** @type {HTMLElement} */ (document.querySelector('[role=status]'));

/** @type {{ title?: string, keys: string[][], sampleRate?: number, paused?: boolean }} */
const session = { keys: [] };
const heldKeys = new Set();
/** @type {WebSocket} */
let socket;
/** Made at the first key or click, before which a browser allows no sound. @type {AudioContext | undefined} */
let audio;
let soundEndsAt = 0;

/** @param {Float32Array} samples left and right in turn */
function playSound(samples) {
  if (!audio || !samples.length || soundEndsAt > audio.currentTime + 4 * SOUND_DELAY_SECONDS)
    return;
  const buffer = audio.createBuffer(2, samples.length / 2, audio.sampleRate);
  for (const side of [0, 1])
    buffer.copyToChannel(
      samples.filter((_, i) => i % 2 === side),
      side,
    );
  if (soundEndsAt < audio.currentTime) soundEndsAt = audio.currentTime + SOUND_DELAY_SECONDS;
  const source = new AudioBufferSourceNode(audio, { buffer });
  source.connect(audio.destination);
  source.start(soundEndsAt);
  soundEndsAt += buffer.duration;
}

/** @param {MessageEvent} event */
function receive({ data }) {
  if (typeof data === 'string') {
    Object.assign(session, JSON.parse(data));
    document.title = `${session.title} · Dotclock`;
    status.textContent = session.paused ? 'Paused in the editor' : 'Running';
  } else {
    screen.putImageData(new ImageData(new Uint8ClampedArray(data, 0, PICTURE_BYTES), 160), 0, 0);
    playSound(new Float32Array(data, PICTURE_BYTES));
  }
}

function connect() {
  socket = new WebSocket(`ws://${location.host}/`);
  socket.binaryType = 'arraybuffer';
  socket.onmessage = receive;
  socket.onclose = () => {
    status.textContent = 'Waiting for the editor';
    setTimeout(connect, RECONNECT_MS);
  };
}

function sendButtons() {
  const bits = session.keys.map((codes, bit) =>
    codes.some((code) => heldKeys.has(code)) ? 1 << bit : 0,
  );
  if (socket.readyState === WebSocket.OPEN) socket.send(String(bits.reduce((a, b) => a | b, 0)));
}

function startSound() {
  if (session.sampleRate) audio ??= new AudioContext({ sampleRate: session.sampleRate });
}

addEventListener('pointerdown', startSound);
addEventListener('keydown', (event) => {
  startSound();
  if (event.ctrlKey || event.metaKey || event.altKey || !session.keys.flat().includes(event.code))
    return;
  event.preventDefault();
  heldKeys.add(event.code);
  sendButtons();
});
addEventListener('keyup', ({ code }) => heldKeys.delete(code) && sendButtons());
addEventListener('blur', () => {
  heldKeys.clear();
  sendButtons();
});
connect();

export {};
