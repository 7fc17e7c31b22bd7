// `auto` has two meanings, and each has a name that means the same everywhere.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { GameBoy } from '../../js/engine/index.js';
import { cartridge } from '../js/support/cartridge.js';
import { workspace } from '../js/support/cli.js';
import { openPlayer, until } from './player/host.js';
import { useSite } from './support/browser.js';

const site = useSite();
const SGB_GAME = cartridge(undefined, { sgb: true });
const NAMES = ['auto', 'auto-handheld', 'auto-sgb'];

test('in the engine and in run, auto is auto-handheld', async (t) => {
  const chosenFor = (rom) =>
    Promise.all(NAMES.map(async (model) => (await GameBoy.create(rom, { model })).model));
  assert.deepEqual(await chosenFor(SGB_GAME), ['dmg', 'dmg', 'sgb']);
  assert.deepEqual(await chosenFor(cartridge()), ['dmg', 'dmg', 'dmg']);
  const both = cartridge(undefined, { sgb: true, color: true });
  assert.deepEqual(await chosenFor(both), ['cgb-e', 'cgb-e', 'cgb-e']);

  const { dotclock } = workspace(t, { 'game.gb': SGB_GAME });
  const runs = NAMES.map((name) => dotclock('run', 'game.gb', '--frames', '1', '--model', name));
  const models = (await Promise.all(runs)).map(({ out }) => JSON.parse(out).model);
  assert.deepEqual(models, ['dmg', 'dmg', 'sgb']);
});

test('in the element and in links, auto is auto-sgb', async (t) => {
  const page = await openPlayer(site, t, { rom: SGB_GAME });
  const model = () => page.evaluate(() => player.gameBoy.model);
  const [ofElement, ofLink] = [[], []];
  for (const name of NAMES) {
    await page.evaluate((choice) => player.setModel(choice), name);
    ofElement.push(await model());
  }
  for (const name of NAMES) {
    await page.goto(`${site.url}?rom=${site.put('sgb.gb', SGB_GAME)}&model=${name}`);
    await until(page, () => player.gameBoy);
    ofLink.push(await model());
  }
  assert.deepEqual(ofElement, ['sgb', 'dmg', 'sgb']);
  assert.deepEqual(ofLink, ofElement);
});
