// Devices that go online, each a Chromium process of its own, through the signalling server of
// `dotclock serve`. Its online.json names no other server, so everything stays on the loopback.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import dgram from 'node:dgram';
import { once } from 'node:events';
import { after, before } from 'node:test';
import { chromium } from 'playwright-core';
import { findProgram } from '../../../scripts/lib/programs.js';
import { workspace } from '../../js/support/cli.js';
import { DESKTOP, headlessShell, launchOptions } from '../support/browser.js';
import { eventually } from '../support/webdriver.js';

const PATIENCE_MS = 90_000;
const WEBRTC_ON_LOOPBACK = [
  '--allow-loopback-in-peer-connection',
  '--disable-features=WebRtcHideLocalIpsWithMdns',
];

/** Runs in the page: drops candidates off the loopback, and lists connections in `connections`. */
export function watchConnections() {
  const isElsewhere = (line) => /candidate:/.test(line) && line.split(' ')[4] !== '127.0.0.1';
  window.connections = [];
  window.RTCPeerConnection = class extends RTCPeerConnection {
    constructor(config) {
      super(config);
      connections.push(this);
    }
    async addIceCandidate(candidate) {
      if (!isElsewhere(candidate.candidate)) await super.addIceCandidate(candidate);
    }
    setRemoteDescription({ type, sdp }) {
      const lines = sdp.split('\n').filter((line) => !isElsewhere(line));
      return super.setRemoteDescription({ type, sdp: lines.join('\n') });
    }
  };
}

/** `newPage(t, n, options)` opens a fresh profile in the process numbered `n`. */
export function useDevices() {
  const browsers = [];
  const cleanUps = [];
  const devices = {
    async newPage(t, n, options = DESKTOP) {
      const launch = launchOptions(WEBRTC_ON_LOOPBACK);
      const executablePath = headlessShell() || launch.executablePath;
      browsers[n] ??= chromium.launch({ ...launch, executablePath });
      // Without leave to use the microphone, Chromium offers no loopback address.
      const context = await (await browsers[n]).newContext({
        serviceWorkers: 'block',
        permissions: ['microphone'],
        ...options,
      });
      context.setDefaultTimeout(PATIENCE_MS);
      await context.addInitScript(watchConnections);
      const errors = [];
      context.on('weberror', (event) => errors.push(event.error().stack));
      t.after(async () => {
        await context.close();
        assert.deepEqual(errors, [], 'uncaught errors in the page');
      });
      return context.newPage();
    },
  };
  before(async () => {
    const folder = workspace({ after: (cleanUp) => cleanUps.unshift(cleanUp) });
    devices.url = (await folder.serve('serve', '--port', '0')).url;
  });
  after(async () => {
    await Promise.all(browsers.map(async (browser) => (await browser).close()));
    for (const cleanUp of cleanUps) cleanUp();
  });
  return devices;
}

/** Gives a page another online.json. */
export const useServers = (page, setting) =>
  page.route('**/online.json', (route) => route.fulfill({ json: setting }));

/** Breaks the page's WebRTC connections, as a change of network would. */
export const dropConnections = (page) =>
  page.evaluate(() => {
    for (const connection of connections) connection.close();
  });

export const needsCoturn = { skip: !findProgram('turnserver') && 'coturn is not installed' };

/** Starts a TURN server on the loopback, and gives an online.json that allows no other route. */
export async function startCoturn(t) {
  const probe = dgram.createSocket('udp4').bind(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const { at } = workspace(t);
  const options = `-n --listening-ip=127.0.0.1 --relay-ip=127.0.0.1 --listening-port=${port}
    --allow-loopback-peers --lt-cred-mech --user=user:password --realm=test --relay-threads=1
    --no-tcp --no-tls --no-dtls --no-cli --log-file=stdout`.split(/\s+/);
  const files = [`--pidfile=${at('pid')}`, `--db=${at('db')}`];
  const server = spawn(findProgram('turnserver'), [...options, ...files], { stdio: 'ignore' });
  t.after(() => server.kill());

  const client = dgram.createSocket('udp4').bind(0, '127.0.0.1');
  const bindingRequest = Buffer.from(`000100002112a442${'00'.repeat(12)}`, 'hex');
  let answered = false;
  client.on('message', () => {
    answered = true;
  });
  await eventually('coturn', () => client.send(bindingRequest, port, '127.0.0.1') || answered);
  client.close();
  const iceServers = [{ urls: `turn:127.0.0.1:${port}`, username: 'user', credential: 'password' }];
  return { signalling: ['signalling'], iceServers, iceTransportPolicy: 'relay' };
}
