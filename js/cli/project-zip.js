// A served ROM's symbols and source in one zip, for the page's debugger.
import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { isAssemblyFile } from '../debug/index.js';
import { findSources, projectFolder } from './dap/sources.js';
import { isLocalName } from './local-server.js';
import { symbolFilesBeside } from './symbols.js';

/** A build may be replacing it just now. @param {string} file */
function readIfThere(file) {
  try {
    return fs.readFileSync(file);
  } catch {
    return null;
  }
}

/**
 * The symbols beside the ROM, the C files that they name, and the project's assembly.
 * @param {string} rom its path
 */
function projectFiles(rom) {
  /** @type {Map<string, Buffer>} */
  const files = new Map();
  const add = (/** @type {string} */ file) => {
    const bytes = readIfThere(file);
    if (bytes) files.set(path.basename(file), bytes);
  };
  symbolFilesBeside(rom).forEach(add);
  const symbols = [...files.values()];
  if (!symbols.length) return files;
  const isNamed = (/** @type {string} */ file) =>
    symbols.some((bytes) => bytes.includes(`C$${path.basename(file)}$`));
  for (const file of findSources([projectFolder(path.resolve(rom), process.cwd())])) {
    if (isAssemblyFile(file) || isNamed(file)) add(file);
  }
  return files;
}

/** `serve --host` shares the game with the network, and not its source.
 * @param {import('node:http').IncomingMessage} request */
export const isFromThisMachine = ({ socket, headers }) =>
  /^(::1$|(::ffff:)?127\.)/.test(socket.remoteAddress ?? '') && isLocalName(headers.host);

/** @param {string} rom its path */
export const projectZip = (rom) => zipSync(Object.fromEntries(projectFiles(rom)), { level: 0 });
