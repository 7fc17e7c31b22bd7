// Chromium and a loopback server for one test file:
//
//   const site = useSite();
//   test('opens a ROM', async (t) => {
//     const page = await site.newPage(t, PHONE);
//     await page.goto(`${site.url}?rom=${site.put('game.gb', rom)}`);
//   });
import assert from 'node:assert/strict';
import { once } from 'node:events';
import http from 'node:http';
import path from 'node:path';
import { after, before } from 'node:test';
import { chromium } from 'playwright-core';
import sirv from 'sirv';
import { findProgram } from '../../../scripts/lib/programs.js';
import { findChromium } from '../../../scripts/lib/setup.js';
import { jitterContext, jitterServer } from './jitter.js';

export const SITE = path.join(import.meta.dirname, '../../../dist/site');

export const DESKTOP = { viewport: { width: 1440, height: 900 } };
export const PHONE = {
  viewport: { width: 390, height: 844 },
  deviceScaleFactor: 2,
  hasTouch: true,
  isMobile: true,
};

const TYPES = { '.html': 'text/html; charset=utf-8', '.js': 'text/javascript', '.css': 'text/css' };
const PATIENCE_MS = 90_000;

/** Options for `chromium.launch` and `chromium.launchPersistentContext`. */
export function launchOptions(args = []) {
  const executablePath = findChromium();
  assert(executablePath, 'Chromium is not on the PATH. Install it, or set CHROMIUM to its path.');
  return { executablePath, args: ['--disable-quic', ...args] };
}

/**
 * Serves `folder` on a free port of the loopback. `put(name, body, headers)` adds a file and
 * returns its address; `body` may instead be a `(request, response)` handler. `requested` lists the
 * paths that were asked for.
 */
export async function serve(folder = SITE) {
  const files = sirv(folder, { dev: true });
  const extras = new Map();
  const requested = [];
  const server = http.createServer((request, response) => {
    requested.push(request.url.split('?')[0]);
    jitterServer(extras.get(requested.at(-1)) ?? files)(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}/`;
  return {
    url,
    requested,
    put(name, body, headers) {
      const address = new URL(name, url);
      const type = TYPES[path.extname(name)] ?? 'application/octet-stream';
      const send = (_, response) =>
        response.writeHead(200, { 'content-type': type, ...headers }).end(body);
      extras.set(address.pathname, typeof body === 'function' ? body : send);
      return address.href;
    },
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** Chromium without its own windows and toolbars, which opens a page in half the time. */
export const headlessShell = () => !process.env.CHROMIUM && findProgram('chromium-headless-shell');

/**
 * Starts the server and the browser before a file's tests, and stops them afterwards. `full` is for
 * tests of what only the whole browser has.
 */
export function useSite({ folder, args, full = false } = {}) {
  const site = {
    /** A fresh profile that closes with the test `t`, which fails on an uncaught error. */
    async newContext(t, options = DESKTOP) {
      const context = await site.browser.newContext({ serviceWorkers: 'block', ...options });
      context.setDefaultTimeout(PATIENCE_MS);
      await jitterContext(context);
      const errors = [];
      context.on('weberror', (event) => errors.push(event.error().stack));
      t.after(async () => {
        await context.close();
        assert.deepEqual(errors, [], 'uncaught errors in the page');
      });
      return context;
    },
    newPage: async (t, options) => (await site.newContext(t, options)).newPage(),
  };
  before(async () => {
    Object.assign(site, await serve(folder));
    const options = launchOptions(args);
    const executablePath = (!full && headlessShell()) || options.executablePath;
    site.browser = await chromium.launch({ ...options, executablePath });
  });
  after(async () => {
    await site.browser?.close();
    site.close();
  });
  return site;
}
