// The cartridge that comes with the site.
import { resolveAddress } from '../../player/rom/address.js';
import { downloadFile } from '../../player/rom/download.js';
import { DEMO_NAME, exported } from './current.js';
import { openRom } from './open.js';

const DEMO_FILE = 'demo.gb';

/** An export is the page of one game, and carries no demo. */
export const hasDemo = () => !exported.rom;

export const demoRom = async () => (await downloadFile(DEMO_FILE, { byAuthor: true })).bytes;

export const openDemo = async () =>
  openRom(await demoRom(), { name: DEMO_NAME, url: resolveAddress(DEMO_FILE).href });
