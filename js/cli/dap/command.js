// dotclock dap: the debugger for an editor, through the Debug Adapter Protocol.
import { wholeNumber } from '../options.js';
import { EXIT } from '../terminal.js';

/** @type {import('../options.js').Command} */
export const dapCommand = {
  summary: 'debug from an editor: the Debug Adapter Protocol on standard input and output',
  romOptional: true,
  options: {
    port: {
      short: 'p',
      value: 'N',
      help: 'of the page that shows the game: 4294, or the next that is free; 0 is any',
      parse: wholeNumber(0, 65535),
    },
  },

  async run(program, { port }) {
    // Loaded late, so that the other commands start no slower for it.
    const { Session } = await import('./session.js');
    await new Session({ program, port }).serve(process.stdin, process.stdout);
    return EXIT.ok;
  },
};
