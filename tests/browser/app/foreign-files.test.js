import assert from 'node:assert/strict';
import { test } from 'node:test';
import { rzip } from '../../js/support/archives.js';
import { useSite } from '../support/browser.js';
import * as app from './support.js';

const site = useSite({ args: app.AUTOPLAY });
const { button } = app;

test("RetroArch's compressed save and a clock file load, and export asks for whom", async (t) => {
  const page = await app.openLink(
    await site.newPage(t, app.WINDOW),
    site,
    app.counterGame({ type: 0x10 }),
  );
  const clock = Buffer.from('000000006b28f805012c0c220500156ac4012c0c2205', 'hex');
  await app.drop(page, { 'counter.srm': rzip(app.saveOf(7)), 'counter.rtc': clock });
  await app.notice(page, 'Loaded counter.srm and counter.rtc').waitFor();
  await app.peekBecomes(page, app.SAVED, 7);

  await button(page, /^Battery save/).click();
  await button(page, 'Export .sav').click();
  const clockFile = page.waitForEvent(
    'download',
    (file) => file.suggestedFilename() === 'counter.rtc',
  );
  const { bytes } = await app.downloaded(page, () => button(page, 'Gambatte').click());
  assert.deepEqual(bytes, app.saveOf(7));
  await clockFile;
});

test("another emulator's state brings its own clock", async (t) => {
  const page = await app.openLink(
    await site.newPage(t, app.WINDOW),
    site,
    app.counterGame({ type: 0x10 }),
  );
  const days = await page.evaluate((daysAt) => {
    const foreign = player.gameBoy.saveState().fill(0, 0, 8);
    player.gameBoy.cartridge.advanceClock(3 * 86400);
    const before = player.exportSave()[daysAt];
    player.loadState(foreign);
    return [before, player.exportSave()[daysAt]];
  }, app.RAM_SIZE + 12);
  assert.deepEqual(days, [3, 0]);
});

test('a chosen mapper is kept with the game', async (t) => {
  const page = await app.openLink(
    await site.newPage(t, app.WINDOW),
    site,
    app.counterGame({ type: 5 }),
  );
  await button(app.notice(page, 'The header says MBC2'), 'Choose a mapper').click();
  await page.getByLabel('Mapper').waitFor();
  await app.closeDialog(page);
  const mapperIs = (name) =>
    app.until(page, (name) => window.player?.gameBoy?.cartridge.info.mapper === name, name);
  for (const [choice, mapper] of [
    ['MBC1', 'MBC1'],
    ['auto', 'MBC2'],
  ]) {
    const panel = await app.fromMenu(page, 'Model');
    await panel.getByLabel('Mapper').selectOption(choice);
    await button(panel, 'Play with this mapper').click();
    await panel.waitFor({ state: 'detached' });
    await mapperIs(mapper);
    await app.reload(page);
    await mapperIs(mapper);
  }
});
