// The page that shows the game while an editor debugs it. The machine runs here, so the page only
// takes pictures and sound through a WebSocket, and sends its buttons back.
import fs from 'node:fs';
import http from 'node:http';
import { WebSocketServer } from 'ws';
import { toBytes } from '../../engine/core.js';
import { BUTTONS } from '../../engine/index.js';
import { DEFAULT_KEYS } from '../../player/input/bindings.js';
import { isFromOwnPage, isLocalName, LOOPBACK, listen } from '../local-server.js';

export const SAMPLE_RATE = 48000;

/** The same each time, so that a page left open finds the next session. */
const USUAL_PORT = 4294;
/** A page that is this far behind misses frames. */
const MOST_BYTES_WAITING = 1 << 20;

const FILES = new Map([
  ['/', ['page.html', 'text/html']],
  ['/page.js', ['page.js', 'text/javascript']],
]);

/** @param {http.IncomingMessage} request @param {http.ServerResponse} response */
function servePage(request, response) {
  const [name, type] = FILES.get(String(request.url)) ?? [];
  if (!isLocalName(request.headers.host)) return void response.writeHead(403).end();
  if (!name) return void response.writeHead(404).end();
  response.writeHead(200, {
    'content-type': `${type}; charset=utf-8`,
    'cache-control': 'no-store',
  });
  response.end(fs.readFileSync(new URL(name, import.meta.url)));
}

/** @param {string} title @param {number} [port] */
export async function openScreen(title, port) {
  const server = http.createServer(servePage);
  const url = `http://${LOOPBACK}:${await listen(server, LOOPBACK, USUAL_PORT, port)}/`;
  const pages = new WebSocketServer({
    server,
    maxPayload: 16,
    verifyClient: (/** @type {{ req: http.IncomingMessage }} */ { req }) => isFromOwnPage(req),
  });
  const keys = BUTTONS.map((button) => DEFAULT_KEYS[/** @type {'a'} */ (button)]);
  let held = 0;
  /** Pressed since the last frame, so that no tap is too short. */
  let tapped = 0;
  let paused = true;
  let picture = new Uint8Array();

  pages.on('connection', (page) => {
    page.on('error', () => page.terminate());
    page.on('close', () => {
      held = 0;
    });
    page.on('message', (mask) => {
      held = Number(String(mask)) & 0xff;
      if (!paused) tapped |= held;
    });
    page.send(JSON.stringify({ title, keys, sampleRate: SAMPLE_RATE, paused }));
    page.send(picture);
  });

  return {
    url,
    buttons() {
      const mask = held | tapped;
      tapped = 0;
      return mask;
    },

    /** Sends the picture, with the sound after it. @param {import('../../engine/index.js').GameBoy} gb @param {boolean} isPaused */
    show(gb, isPaused) {
      picture = gb.pixels();
      const sound = toBytes(gb.takeAudio());
      for (const page of pages.clients) {
        if (isPaused !== paused) page.send(JSON.stringify({ paused: isPaused }));
        if (isPaused) page.send(picture);
        else if (page.bufferedAmount < MOST_BYTES_WAITING)
          page.send(Buffer.concat([picture, sound]));
      }
      paused = isPaused;
    },

    close() {
      for (const page of pages.clients) page.terminate();
      server.close().closeAllConnections();
    },
  };
}
