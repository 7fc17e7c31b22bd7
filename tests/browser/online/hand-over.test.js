// "Continue on another device", between two Chromium processes.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import axe from 'axe-core';
import { decode } from 'fast-png';
import jsQR from 'jsqr';
import { KIND } from '../../../js/network/frames.js';
import { COUNT, flashCartridge } from '../../js/support/flash-cartridge.js';
import * as app from '../app/support.js';
import { useDevices } from './support.js';

const { button, SAVED, UNSAVED } = app;
const WINDOW = { viewport: { width: 400, height: 640 }, reducedMotion: 'reduce' };

describe('continuing on another device', { concurrency: 2 }, () => {
  const devices = useDevices();

  /** `page.sockets` lists the WebSockets that it has opened. */
  async function device(t, n, url = devices.url) {
    const page = await devices.newPage(t, n, WINDOW);
    page.sockets = [];
    page.on('websocket', (socket) => page.sockets.push(socket.url()));
    await page.goto(url);
    await page.locator('#welcome .offer').waitFor({ state: 'attached' });
    return page;
  }

  /** Opens a game, paused, and presses these buttons in it. */
  async function play(page, name, rom, presses) {
    await app.drop(page, { [`${name}.gb`]: rom });
    await app.gameIs(page, name);
    await press(page, presses);
  }

  const press = (page, presses) =>
    page.evaluate(async (presses) => {
      player.pause();
      for (const held of ['', ...presses].flatMap((name) => [name ? [name] : [], []])) {
        player.gameBoy.setButtons(held);
        player.gameBoy.runFrames(3);
      }
      player.batterySave.changed();
      await player.batterySave.flush();
      // So that the resume point is written, too.
      player.play();
      player.pause();
    }, presses);

  async function showCode(page, plan) {
    await app.fromMenu(page, 'Other device');
    await page.getByRole('radio', { name: plan }).check();
    await button(page, 'Show a code').click();
    return page.locator('.code').textContent();
  }

  async function typeCode(page, code) {
    await app.fromMenu(page, 'Other device');
    await page.getByRole('textbox', { name: 'Code' }).fill(code);
    await button(page, 'Connect').click();
  }

  async function scan(page) {
    const { data, width, height, channels } = decode(await page.screenshot());
    const rgba = new Uint8ClampedArray(width * height * 4).map(
      (_, at) => data[(at >> 2) * channels + (at & 3)] ?? 255,
    );
    return jsQR(rgba, width, height).data;
  }

  /** Every section of a state but the sound filter, which belongs to the device's speakers. */
  function machineIn(state) {
    const bytes = Buffer.from(state.split(','));
    const sections = {};
    for (let at = 48, size; at < bytes.length; at += size) {
      size = 12 + bytes.readUInt32LE(at + 8);
      sections[bytes.toString('latin1', at, at + 4)] = bytes.toString('hex', at, at + size);
    }
    assert(sections['SYS '] && sections['PPU ']);
    return { ...sections, filt: null };
  }

  const stateOf = (page) =>
    page.evaluate(() => player.saveState({ bess: false }).join()).then(machineIn);

  /** Gives the state in which the game was, before its first frame here. */
  async function continueHere(page) {
    await page.evaluate(() => {
      window.arrived = null;
      const note = () => {
        window.arrived = player.saveState({ bess: false }).join();
      };
      player.addEventListener('load', note, { once: true });
    });
    await button(page, 'Continue here').click();
    await app.until(page, () => window.arrived && !player.paused);
    return page.evaluate(() => arrived).then(machineIn);
  }

  /** Counts what the page sends of games and libraries in `chunks`, and loses all after `most`. */
  const countChunks = (page, most = Infinity) =>
    page.evaluate(
      ([kind, most]) => {
        const { send } = RTCDataChannel.prototype;
        window.chunks = 0;
        RTCDataChannel.prototype.send = function (data) {
          if (!this.negotiated || data[0] !== kind || ++window.chunks <= most)
            send.call(this, data);
        };
      },
      [KIND.chunk, most],
    );

  const rows = (page, table) =>
    page.evaluate(async (table) => {
      const answer = (request) =>
        new Promise((resolve) => {
          request.onsuccess = () => resolve(request.result);
        });
      const db = await answer(indexedDB.open('dotclock'));
      const all = await answer(db.transaction(table).objectStore(table).getAll());
      db.close();
      return all.map(({ bytes, ...row }) => ({ ...row, first: bytes?.[0] }));
    }, table);
  const keptSaves = async (page) =>
    (await rows(page, 'versions')).filter(({ pinned }) => pinned).map(({ first }) => first);
  const saves = async (page) => Object.values(await app.storedSaves(page)).sort();

  test('a QR code takes the exact moment to a phone, and another brings it back', async (t) => {
    const laptop = await device(t, 0);
    await play(laptop, 'Counter', app.counterGame(), 'aabbb');
    await app.fromMenu(laptop, 'Other device');
    await laptop.getByText(/will see your IP address, and nothing/).waitFor();
    assert.deepEqual(laptop.sockets, []);
    await button(laptop, 'Show a code').click();
    await laptop.locator('.code').waitFor();

    let phone = await device(t, 1, await scan(laptop));
    await phone.getByText(/will see your IP address, and nothing/).waitFor();
    assert.deepEqual([phone.sockets, phone.url()], [[], devices.url]);
    await button(phone, 'Connect').click();
    await laptop.getByText('Counter was sent').waitFor();
    assert.deepEqual(await saves(phone), []);
    assert.deepEqual(await continueHere(phone), await stateOf(laptop));
    assert.deepEqual(await saves(phone), [2]);
    await button(laptop, 'Done').click();

    await press(phone, 'ab');
    const left = await stateOf(phone);
    await showCode(laptop, 'Bring a game here');
    // A camera opens the link in a new tab, where no game is running.
    const firstTab = phone;
    phone = await phone.context().newPage();
    await firstTab.goto('about:blank');
    await phone.goto(await scan(laptop));
    await button(phone, 'Connect').click();
    await button(phone, 'Send Counter').click();
    await laptop.getByText('This device has an older save of it').waitFor();
    assert.deepEqual(await continueHere(laptop), left);
    assert.deepEqual([await app.peek(laptop, SAVED), await app.peek(laptop, UNSAVED)], [3, 4]);
    assert.deepEqual([await saves(laptop), await keptSaves(laptop)], [[3], [2]]);
    await app.tapA(laptop);
    await app.saveShows(laptop, 'Saved');
    assert.equal(await laptop.getByText(/elsewhere|another tab/).count(), 0);
  });

  test('a typed code moves a save in flash, a clock, and the chosen mapper and model', async (t) => {
    const [from, to] = await Promise.all([device(t, 0), device(t, 1)]);
    const name = '<img src=x onerror=alert(1)>';
    await play(from, name, flashCartridge({ type: 0x10 }), '');
    for (const [what, choice] of Object.entries({ Mapper: 'MBC30', Model: 'mgb' })) {
      const panel = await app.fromMenu(from, 'Model');
      await panel.getByRole('combobox', { name: what }).selectOption(choice);
      await button(panel, new RegExp(`this ${what}`, 'i')).click();
      await app.until(from, () => !document.querySelector('dialog'));
    }
    await press(from, 'aaa');
    await from.evaluate(() => player.gameBoy.cartridge.advanceClock(5 * 86_400 + 7 * 3600));

    const code = await showCode(from, 'Send');
    await typeCode(to, ` ${code.toLowerCase().replaceAll('-', ' ')}`);
    await to.getByText(`${name} has arrived`).waitFor();
    await continueHere(to);

    const facts = (page) =>
      page.evaluate(() => {
        const { gameBoy, game } = player;
        const clock = player.exportSave().subarray(game.info.ramSize);
        const ram = gameBoy.batterySave({ ramOnly: true }).join();
        return { hours: clock[8], days: clock[12], ram, model: gameBoy.model, info: game.info };
      });
    const sent = await facts(from);
    assert.deepEqual([sent.hours, sent.days, sent.model, sent.info.mapper], [7, 5, 'mgb', 'MBC30']);
    assert.deepEqual(await facts(to), sent);
    await to.reload();
    await app.notice(to, 'Resumed').waitFor();
    assert.deepEqual(await facts(to), sent);
    await to.evaluate(() => player.reset());
    await press(to, '');
    assert.equal(await app.peek(to, COUNT), 2, 'read back from the flash');
  });

  test('two libraries merge, each asks about a save that differs, and both are kept', async (t) => {
    const pages = await Promise.all([device(t, 0), device(t, 1)]);
    const [laptop, phone] = pages;
    await play(laptop, 'Laptop', app.counterGame({ build: 1 }), 'aaaaa');
    await play(phone, 'Phone', app.counterGame({ build: 2 }), 'aaaaaa');
    await play(laptop, 'Both', app.counterGame(), 'a');
    await play(phone, 'Both', app.counterGame(), 'aa');
    await phone.evaluate(() => player.configure({ volume: 0.25 }));

    await countChunks(phone);
    await typeCode(phone, await showCode(laptop, 'Merge libraries'));
    await button(phone, 'Merge').waitFor();
    assert.equal(await phone.evaluate(() => chunks), 0, 'nothing leaves before the user agrees');
    await button(phone, 'Merge').click();
    await button(laptop, "Use the other device's saves").waitFor();
    assert.deepEqual(await saves(laptop), [1, 5]);
    await button(laptop, "Use the other device's saves").click();
    await button(phone, 'Keep the newer saves').click();
    for (const page of pages) {
      await app.notice(page, 'Merged 2 games').waitFor();
      const names = (await rows(page, 'games')).map(({ name }) => name);
      assert.deepEqual(names.sort(), ['Both', 'Laptop', 'Phone']);
      assert.equal((await rows(page, 'roms')).length, 3);
      assert.deepEqual([await saves(page), await keptSaves(page)], [[2, 5, 6], [1]]);
      assert.equal(await app.peek(page, SAVED), 2);
    }
    assert.notEqual(await laptop.evaluate(() => player.volume), 0.25);
  });

  test('a code admits one device, and a transfer that is cut off changes nothing', async (t) => {
    const [from, to, late] = await Promise.all([device(t, 0), device(t, 1), device(t, 1)]);
    const rom = app.counterGame({ romSize: 5 });
    await Promise.all([play(from, 'Large', rom, 'aa'), play(to, 'Large', rom, 'a')]);
    await countChunks(from, 32);
    const code = await showCode(from, 'Send');
    const stored = () => Promise.all([saves(to), rows(to, 'versions'), rows(to, 'states')]);
    await typeCode(to, code);
    const before = await stored();
    for (const page of [from, to]) await page.getByText(/^0\.5 of 1\.\d MB/).waitFor();

    await typeCode(late, code);
    await late.getByText('This code has already been used.').waitFor();

    await button(from, 'Cancel').click();
    await to.getByText('The other device stopped before the end.').waitFor();
    assert.deepEqual(await stored(), before);
    assert.equal(await app.peek(to, SAVED), 1);
    await to.evaluate(axe.source);
    await button(to, 'Start again').click();
    const { violations } = await to.evaluate(() => axe.run('dialog'));
    assert.deepEqual(violations, []);
  });

  test('a code that is not used runs out', async (t) => {
    const page = await device(t, 0);
    await page.clock.install();
    const opened = page.waitForEvent('websocket');
    await showCode(page, 'Merge libraries');
    const closed = (await opened).waitForEvent('close');
    await page.clock.fastForward('10:00');
    await page.getByText('The code was not used within 10 minutes.').waitFor();
    await closed;
  });
});
