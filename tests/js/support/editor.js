// `dotclock dap` in a process and a folder of its own, and a client of it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { workspace } from './cli.js';

const PROGRAM = path.join(import.meta.dirname, '../../../js/cli/dotclock.js');

export async function editor(t, files) {
  const { at } = workspace(t, files);
  const adapter = spawn(process.execPath, [PROGRAM, 'dap', '--port', '0'], { cwd: at('.') });
  t.after(() => adapter.kill());
  const client = new DebugClient();
  client.connect(adapter.stdout, adapter.stdin);
  let output = '';
  client.on('output', ({ body }) => {
    output += body.output;
  });
  const ask = async (command, args) => (await client.send(command, args)).body;
  /** Asks for something that ends in a stop, and returns its reason and the top frame. */
  async function stopAfter(command, args) {
    const [[{ body }]] = await Promise.all([once(client, 'stopped'), ask(command, args)]);
    return { ...(await ask('stackTrace', { threadId: 1 })).stackFrames[0], reason: body.reason };
  }
  const initialized = once(client, 'initialized');
  const capabilities = await ask('initialize', { adapterID: 'dotclock' });
  return { adapter, at, ask, stopAfter, capabilities, initialized, output: () => output };
}
