// js/network/ alone, over real WebRTC.
import assert from 'node:assert/strict';
import { before, describe, test } from 'node:test';
import { bundleToText } from '../../../scripts/lib/bundle.js';
import { dropConnections, useDevices, useServers } from './support.js';

const SECRET = 'a-secret-of-24-letters--';

describe('the network layer', { concurrency: true }, () => {
  const devices = useDevices();
  let script;
  before(async () => {
    const entries = ['room', 'servers'];
    const parts = entries.map((name) =>
      bundleToText(`js/network/${name}.js`, { globalName: name }),
    );
    script = (await Promise.all(parts)).join('');
  });

  async function device(t, n, secret, prepare) {
    const page = await devices.newPage(t, n);
    await prepare?.(page);
    await page.goto(`${devices.url}manifest.webmanifest`);
    await page.addScriptTag({ content: script });
    await page.evaluate(async (secret) => {
      const protocol = { name: 'test', messages: { file: { bytes: 1 << 22 } }, datagramBytes: 1 };
      window.options = { protocol, secret, servers: await servers.loadServers(location.href) };
    }, secret);
    return page;
  }
  const invite = (page) =>
    page.evaluate(() => room.invite({ ...options, onPeer: (peer) => (window.peer = peer) }));
  const join = (page) =>
    page.evaluate(() =>
      room.join(options).then(
        (peer) => void Object.assign(window, { peer }),
        (error) => error.code,
      ),
    );

  test('connects without crypto.subtle and with a wrong clock, and survives a drop', async (t) => {
    const heard = [];
    const host = await device(t, 0, SECRET, (page) =>
      page.on('websocket', (socket) => socket.on('framesent', (sent) => heard.push(sent.payload))),
    );
    const guest = await device(t, 1, SECRET, (page) =>
      page.addInitScript(() => {
        delete Crypto.prototype.subtle;
        const { now } = Date;
        Date.now = () => now() - 3_600_000;
      }),
    );
    await invite(host);
    assert.equal(await join(guest), undefined);
    await host.waitForFunction(() => window.peer);
    await dropConnections(guest);
    await host.evaluate(() => void peer.send('file', {}, new Uint8Array(1 << 22).fill(9)));
    assert.equal(await guest.evaluate(async () => (await peer.receive()).bytes.at(-1)), 9);
    await guest.evaluate(() => void setInterval(() => peer.sendDatagram(Uint8Array.of(5)), 50));
    const datagram = () => new Promise((resolve) => (peer.onDatagram = ([byte]) => resolve(byte)));
    assert.equal(await host.evaluate(datagram), 5);
    assert(heard.length > 2);
    assert.doesNotMatch(heard.join(), new RegExp(`${SECRET}|fingerprint|127\\.0\\.0\\.1`));

    const late = await device(t, 1, SECRET);
    await join(late);
    assert.equal(await late.evaluate(async () => (await peer.closed).code), 'full');
    await guest.evaluate(() => void peer.close());
    assert.equal(await host.evaluate(async () => (await peer.closed).code), 'left');
  });

  test('says what stood in the way', async (t) => {
    const relayOnly = { signalling: ['signalling'], iceTransportPolicy: 'relay' };
    await invite(await device(t, 0, 'behind a wall'));
    const guests = await Promise.all([
      device(t, 1, 'no server', (page) => useServers(page, { signalling: ['missing'] })),
      device(t, 1, 'another secret'),
      device(t, 1, 'behind a wall', (page) => useServers(page, relayOnly)),
    ]);
    assert.deepEqual(await Promise.all(guests.map(join)), [
      'no-server',
      'nobody-there',
      'no-route',
    ]);
  });
});
