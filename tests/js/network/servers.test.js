import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import { test } from 'node:test';
import { createEvent, subscribe } from '@trystero-p2p/nostr';
import { WebSocket } from 'ws';
import { hostsOf, loadServers, parseServers } from '../../../js/network/servers.js';
import { subtle } from '../../../js/network/subtle-crypto.js';
import { workspace } from '../support/cli.js';

const BASE = 'https://games.example/gb/online.json';

test('online.json names every host, and relative addresses are the site', () => {
  const text = JSON.stringify({
    signalling: ['relay', 'wss://relay.example:444'],
    iceServers: [{ urls: ['stun:[::1]:3478', 'turns:turn.example?transport=tcp'] }],
  });
  const servers = parseServers(text, BASE);
  assert.equal(servers.signalling[0], 'wss://games.example/gb/relay');
  assert.deepEqual(hostsOf(servers), ['games.example', 'relay.example', '[::1]', 'turn.example']);
  const shipped = fs.readFileSync(new URL('../../../public/online.json', import.meta.url), 'utf8');
  assert(parseServers(shipped, BASE).iceServers.length);
});

test('a mistake in online.json is named', () => {
  for (const [text, message] of [
    ['<!doctype html>', /not JSON/],
    ['null', /lists no "signalling"/],
    ['{"signalling":["ftp://a"]}', /"ftp:\/\/a"/],
    ['{"signalling":["a"],"iceServers":[null]}', /"iceServers"/],
    ['{"signalling":["a"],"iceTransportPolicy":1}', /"iceTransportPolicy"/],
  ]) {
    assert.throws(() => parseServers(text, BASE), { code: 'bad-servers', message });
  }
});

test('the stand-in for crypto.subtle agrees with the real one', async () => {
  const data = new TextEncoder().encode('an offer');
  const cipher = { name: 'AES-GCM', iv: new Uint8Array(16).fill(7) };
  const results = async (api) => {
    const hash = await api.digest({ name: 'SHA-256' }, data);
    const key = await api.importKey('raw', hash, cipher, false, ['encrypt', 'decrypt']);
    const sealed = await api.encrypt(cipher, key, data);
    return [await api.digest('SHA-1', data), sealed, await api.decrypt(cipher, key, sealed)];
  };
  assert.deepEqual(await results(subtle), await results(crypto.subtle));
});

test('dotclock serve is its own signalling server, for its own page only', async (t) => {
  const server = await workspace(t).serve('serve', '--port', '0');
  const { signalling, iceServers } = await loadServers(server.url);
  assert.deepEqual([signalling, iceServers], [[`ws${server.url.slice(4)}signalling`], []]);
  const open = async (options) => {
    const socket = new WebSocket(signalling[0], options);
    await once(socket, 'open');
    return socket;
  };
  const [listener, speaker] = [await open(), await open()];
  listener.send(subscribe('id', 'topic'));
  await once(listener, 'message');
  speaker.send(await createEvent('topic', 'hello'));
  assert.equal(JSON.parse((await once(listener, 'message'))[0])[2].content, 'hello');

  speaker.send('nonsense');
  assert.equal((await once(speaker, 'close'))[0], 1007);
  await assert.rejects(open({ origin: 'https://elsewhere.example' }), /403/);
  assert.equal(await server.stop(), 0);
});
