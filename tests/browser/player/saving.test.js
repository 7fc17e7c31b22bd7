import assert from 'node:assert/strict';
import { test } from 'node:test';
import { demoStatus } from '../../demo-status.js';
import { PHONE, useSite } from '../support/browser.js';
import { pressPlay } from '../support/play.js';
import { control, hostPage, newHost, openPlayer, start, until, untilStatus } from './host.js';
import { BUTTON, probe } from './probe.js';

const site = useSite();
const untilStored = (page) => until(page, () => player.batterySave.status === 'stored');

test('the demo is played by touch on a phone, and its high score is there after a reload', async (t) => {
  const page = await newHost(site, t, {
    device: PHONE,
    init: [`window.demoStatus = ${demoStatus}`],
  });
  const tap = async (name) => {
    const { x, y } = await control(page, name);
    await page.touchscreen.tap(x, y);
  };
  async function openDemo() {
    await pressPlay(page, untilStatus(page, 'playing'), 'tap');
    await until(page, () => demoStatus(player.gameBoy).phase !== 'booting');
  }
  await page.goto(`${site.url}?rom=demo.gb`);
  await openDemo();
  await until(page, () => demoStatus(player.gameBoy).phase === 'title');
  assert.equal(await page.evaluate(() => demoStatus(player.gameBoy).highScore), 0);
  await tap('a');
  await until(page, () => demoStatus(player.gameBoy).highScore > 0);
  await tap('start');
  await until(page, () => demoStatus(player.gameBoy).phase === 'paused');
  const { highScore } = await page.evaluate(() => demoStatus(player.gameBoy));
  await untilStored(page);

  await page.reload();
  await openDemo();
  // The page may have resumed a state. After a reset, only the battery save can know the score.
  await page.evaluate(() => player.reset());
  await until(page, () => demoStatus(player.gameBoy).phase === 'title');
  assert.equal(await page.evaluate(() => demoStatus(player.gameBoy).highScore), highScore);
});

/** Copies the clock's hours and days to C010 and C011 in every frame. */
const CLOCK = probe({
  type: 0x10,
  eachFrame: `
    write $6000, 0
    write $6000, 1
    write $4000, $0a
    ld a,[$a000]
    ld [$c010],a
    write $4000, $0b
    ld a,[$a000]
    ld [$c011],a
    write $4000, 0`,
});

function adjustableDate() {
  const { now } = Date;
  Date.now = () => now() + 3_600_000 * Number(sessionStorage.hoursAhead ?? 0);
}

test("a cartridge's clock advances by the time away, and never backwards", async (t) => {
  const page = await openPlayer(site, t, { rom: CLOCK, init: [adjustableDate] });
  const hours = () => page.evaluate(() => refresh(5) && peek(0xc010) + 24 * peek(0xc011));
  const setHoursAhead = (ahead) =>
    page.evaluate((value) => sessionStorage.setItem('hoursAhead', value), ahead);
  const address = page.url();
  async function returnAt(ahead) {
    await untilStored(page);
    await page.goto(hostPage(site, 'Away'));
    await setHoursAhead(ahead);
    await page.goto(address);
    await start(page);
  }
  assert.equal(await hours(), 0);
  await returnAt(50.5);
  assert.equal(await hours(), 50, 'with the page closed');

  await page.evaluate(() => setHidden(true));
  await setHoursAhead(53.5);
  await page.evaluate(() => setHidden(false));
  assert.equal(await hours(), 53, 'with the page hidden');

  await page.evaluate(() => player.hold(['a']) ?? refresh(5));
  await returnAt(-1000);
  assert.equal(await hours(), 53, "with the device's date set back");
});

const press = (page, button) =>
  page.evaluate((name) => player.hold([name]) ?? player.hold([]) ?? refresh(8), button);

const savedAfterLoad = (page, rom, options) =>
  page.evaluate(
    async ([bytes, given]) => {
      await player.load(Uint8Array.from(bytes), given);
      refresh(3);
      return peek('saved');
    },
    [[...rom], options],
  );

test('an embed keeps its save', async (t) => {
  const page = await openPlayer(site, t);
  const otherBuild = probe({ setUp: 'nop' });

  await t.test('by itself, and shows that it has', async () => {
    await press(page, 'b');
    await page.getByRole('button', { name: 'Saved' }).waitFor();
    await page.reload();
    await start(page);
    assert.equal(await page.evaluate(() => refresh(3) && peek('saved')), BUTTON.b);
  });

  await t.test('by hash or by id, never by title', async () => {
    assert.notEqual(await savedAfterLoad(page, otherBuild), BUTTON.b);
    await savedAfterLoad(page, probe(), { saveId: 'mine' });
    await press(page, 'start');
    assert.equal(await savedAfterLoad(page, otherBuild, { saveId: 'mine' }), BUTTON.start);
    assert.equal(await savedAfterLoad(page, probe()), BUTTON.b);
  });

  await t.test('apart from a scratch copy, until that is kept', async () => {
    assert.notEqual(await savedAfterLoad(page, probe(), { scratch: true }), BUTTON.b);
    await press(page, 'up');
    assert.equal(await savedAfterLoad(page, probe()), BUTTON.b);
    await savedAfterLoad(page, probe(), { scratch: true });
    await press(page, 'down');
    await page.evaluate(() => player.batterySave.keep());
    assert.equal(await savedAfterLoad(page, probe()), BUTTON.down);
  });

  await t.test('when the element is removed, which frees the machine', async () => {
    const result = await page.evaluate(async () => {
      const element = player;
      const { gameBoy } = element;
      document.body.prepend(element);
      await Promise.resolve();
      const moved = element.gameBoy === gameBoy;
      element.hold(['left']);
      refresh(2);
      element.hold([]);
      element.remove();
      await Promise.resolve();
      const freed = await (async () => gameBoy.peek(0))().catch((error) => error.code);
      const after = { moved, freed, gameBoy: element.gameBoy, requests: displayRequests() };
      document.body.append(element);
      return after;
    });
    assert.deepEqual(result, { moved: true, freed: 'disposed', gameBoy: null, requests: 0 });
    await start(page);
    assert.equal(await page.evaluate(() => player.exportSave()[0]), BUTTON.left);
  });

  await t.test('and asks which goes on when another tab has saved', async () => {
    const other = await page.context().newPage();
    await other.goto(page.url());
    await start(other);
    await other.keyboard.press('Backspace');
    await untilStatus(page, 'paused');
    await page.getByRole('button', { name: 'The other' }).click();
    await until(
      page,
      (select) => player.gameBoy && player.exportSave()[0] === select,
      BUTTON.select,
    );
  });
});

test('an embed whose store refuses says so, and offers the save as a file', async (t) => {
  const refuse = () => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('Denied', 'SecurityError');
    };
  };
  const page = await openPlayer(site, t, { init: [refuse] });
  await press(page, 'b');
  assert.match(await page.getByRole('alert').textContent(), /not being saved/);
  const downloading = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download save' }).click();
  const chunks = await (await (await downloading).createReadStream()).toArray();
  assert.deepEqual([chunks[0][0], Buffer.concat(chunks).length], [BUTTON.b, 8192]);
});
