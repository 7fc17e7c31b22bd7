// Chooses the command, prints help, and turns refusals into exit codes. docs/cli.md is the manual.
import fs from 'node:fs';
import { dapCommand } from './dap/command.js';
import { exportCommand } from './export.js';
import { infoCommand } from './info.js';
import { parseOptions } from './options.js';
import { profileCommand } from './profile.js';
import { runCommand } from './run.js';
import { serveCommand } from './serve.js';
import { EXIT, print, table, usageError, warn } from './terminal.js';
import { traceCommand } from './trace.js';

/** @type {Record<string, import('./options.js').Command>} */
export const COMMANDS = {
  serve: serveCommand,
  export: exportCommand,
  run: runCommand,
  info: infoCommand,
  trace: traceCommand,
  profile: profileCommand,
  dap: dapCommand,
};

const ALWAYS = {
  help: { short: 'h', help: 'show this help' },
  version: { short: 'v', help: 'show the version' },
};

/** @param {string} name */
const usage = (name) => `dotclock ${name} ${COMMANDS[name].romOptional ? '[ROM]' : 'ROM'}`;

function printOverview() {
  print(
    'Dotclock plays, publishes and tests Game Boy and Game Boy Color games.',
    '',
    ...table([
      ['dotclock [ROM]', 'the same as serve'],
      ...Object.entries(COMMANDS).map(([name, { summary }]) => [usage(name), summary]),
      ['dotclock COMMAND --help', "list a command's options"],
      ['dotclock --version', ALWAYS.version.help],
    ]),
    '',
    'Options of serve:',
    ...optionTable(serveCommand.options),
    '',
    'Exit codes: 0 done, 1 a check failed, 2 wrong usage, 3 a file or port could not be used.',
  );
}

/** @param {Record<string, import('./options.js').Option>} options */
const optionTable = (options) =>
  table(
    Object.entries(options).map(([name, { short, value, bare, help }]) => [
      `${short ? `-${short}, ` : ''}--${name} ${bare ? `[${value}]` : (value ?? '')}`.trim(),
      help,
    ]),
  );

/** @param {string} name */
function printHelp(name) {
  const { summary, options } = COMMANDS[name];
  print(`${usage(name)} [options]: ${summary}`, '', ...optionTable(options));
}

/** @param {string | undefined} named the command, if one is named @param {string[]} args */
async function dispatch(named, args) {
  const command = COMMANDS[named ?? 'serve'];
  const { values, positionals } = parseOptions(args, { ...command.options, ...ALWAYS });
  const [rom = '', extra] = positionals;
  if (values.version) {
    print(
      JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version,
    );
  } else if (values.help) {
    named ? printHelp(named) : printOverview();
  } else if (!named && /^\w+$/.test(rom) && !fs.existsSync(rom)) {
    throw usageError(`There is no command or file "${rom}".`);
  } else if (extra !== undefined) {
    throw usageError(`Give one ROM: "${extra}" is one too many.`);
  } else if (!rom && !command.romOptional) {
    throw usageError(`Name a ROM: dotclock ${named} game.gb.`);
  } else {
    return command.run(rom, values);
  }
  return EXIT.ok;
}

/** @param {string[]} argv @returns {Promise<number>} the exit code */
export async function runCommandLine(argv) {
  const args = argv[0] === 'help' ? [...argv.slice(1), '--help'] : argv;
  const named = Object.hasOwn(COMMANDS, args[0]) ? args[0] : undefined;
  try {
    return await dispatch(named, args.slice(named ? 1 : 0));
  } catch (error) {
    const { code, message } = /** @type {Error & { code?: string }} */ (error);
    if (!code) throw error;
    warn(`dotclock: ${message}`);
    if (code !== 'usage') return EXIT.refused;
    warn(`See: dotclock ${named ? `${named} ` : ''}--help`);
    return EXIT.usage;
  }
}
