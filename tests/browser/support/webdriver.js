// Debian's own Firefox and WebKit, which Playwright cannot drive. Each gives the same three calls:
// goto(url), run(script) for the script's return value, and perform(actions) for real input.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 120_000;

/** Repeats `attempt` until it gives something truthy. */
export async function eventually(what, attempt) {
  const deadline = Date.now() + PATIENCE_MS;
  for (let cause; ; await sleep(50)) {
    try {
      const result = await attempt();
      if (result) return result;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}`, { cause });
  }
}

/** A home folder, and programs that end with all their children when the test `t` does. */
function sandbox(t) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'dotclock-browser-'));
  const children = [];
  t.after(async () => {
    for (const child of children.reverse().filter(({ exitCode }) => exitCode === null)) {
      process.kill(-child.pid);
      await once(child, 'exit');
    }
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 9 });
  });
  function launch(program, args, env) {
    const options = { env: { ...process.env, HOME: home, ...env }, detached: true };
    children.push(
      spawn(program, args, { ...options, stdio: ['ignore', 'ignore', 'ignore', 'pipe'] }),
    );
    return children.at(-1);
  }
  return { home, launch };
}

/** Marionette is WebDriver in packets of the form `length:json`. */
function marionette(socket) {
  const waiting = new Map();
  let received = Buffer.alloc(0);
  socket
    .on('error', () => {})
    .on('data', (data) => {
      received = Buffer.concat([received, data]);
      for (;;) {
        const start = received.indexOf(':') + 1;
        const end = start + Number.parseInt(received, 10);
        if (!start || received.length < end) return;
        const packet = JSON.parse(received.subarray(start, end));
        received = received.subarray(end);
        waiting.get(packet[1])?.(packet[2], packet[3]);
      }
    });
  return (command, parameters) =>
    new Promise((resolve, reject) => {
      const packet = JSON.stringify([0, waiting.size, `WebDriver:${command}`, parameters]);
      waiting.set(waiting.size, (error, result) =>
        error ? reject(new Error(error.message)) : resolve(result?.value),
      );
      socket.write(`${Buffer.byteLength(packet)}:${packet}`);
    });
}

export async function startFirefox(t, program, ownPreferences) {
  const { home, launch } = sandbox(t);
  const preferences = { 'marionette.port': 0, 'network.dns.disabled': true, ...ownPreferences };
  const lines = Object.entries(preferences).map(
    ([name, value]) => `user_pref("${name}", ${value});\n`,
  );
  fs.writeFileSync(path.join(home, 'user.js'), lines.join(''));
  launch(program, ['--headless', '--marionette', '--no-remote', '--profile', home]);
  const port = await eventually('Firefox', () =>
    Number(fs.readFileSync(path.join(home, 'MarionetteActivePort'))),
  );
  const socket = net.connect(port, '127.0.0.1');
  const send = marionette(socket);
  await once(socket, 'data');
  await send('NewSession', {});
  return {
    goto: (url) => send('Navigate', { url }),
    run: (script) => send('ExecuteScript', { script, args: [] }),
    perform: (actions) => send('PerformActions', { actions }),
  };
}

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function startWebKit(t, program) {
  const { launch } = sandbox(t);
  const screen = launch('Xvfb', [
    '-displayfd',
    '3',
    '-screen',
    '0',
    '1024x768x24',
    '-nolisten',
    'tcp',
  ]);
  const display = Number(await once(screen.stdio[3], 'data'));
  const port = await freePort();
  // Without a graphics card, compositing is emulated and very slow.
  launch(program, [`--port=${port}`], {
    DISPLAY: `:${display}`,
    WEBKIT_DISABLE_COMPOSITING_MODE: '1',
  });
  const origin = `http://127.0.0.1:${port}`;
  async function post(route, body) {
    const response = await fetch(origin + route, { method: 'POST', body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }
  await eventually('WebKitWebDriver', () => fetch(`${origin}/status`));
  const session = `/session/${(await post('/session', { capabilities: {} })).sessionId}`;
  return {
    goto: (url) => post(`${session}/url`, { url }),
    run: (script) => post(`${session}/execute/sync`, { script, args: [] }),
    perform: (actions) => post(`${session}/actions`, { actions }),
  };
}
