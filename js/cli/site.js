// The built site, which `serve` and `export` turn into the site of one game.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { refusal } from '../common/refusal.js';

export const SITE = fileURLToPath(new URL('../../dist/site', import.meta.url));
/** The same page with only the features of js/app/only-game/main.js. */
export const ONLY_GAME_SITE = path.join(SITE, '../only-game');

/** @param {string} name */
export function siteFile(name, site = SITE) {
  const file = path.join(site, name);
  if (fs.existsSync(file)) return fs.readFileSync(file);
  throw refusal('not-built', `${file} is missing. In a checkout, run: npm run build`);
}

/** The files of the site by their address in it, without the SDL2 page, which has its own build. */
export function siteFiles(site = SITE) {
  siteFile('index.html', site);
  const names = fs
    .readdirSync(site, { recursive: true, encoding: 'utf8' })
    .map((name) => name.replaceAll(path.sep, '/'))
    .filter((name) => !name.startsWith('sdl/') && fs.statSync(path.join(site, name)).isFile());
  return new Map(
    names.sort().map((name) => [name, /** @type {Uint8Array} */ (siteFile(name, site))]),
  );
}

/** A page without a manifest is not installed, and starts no service worker. @param {string} page */
export const withoutManifest = (page) => page.replace(/<link rel="manifest"[^>]*>\n?/, '');
