import assert from 'node:assert/strict';
import { test } from 'node:test';
import { useSite } from '../support/browser.js';
import { boxOf, openPlayer, until, untilStatus } from './host.js';
import { BUTTON, probe } from './probe.js';

const site = useSite();
const FRAME_RATE = 4194304 / 70224;

const assertNear = (actual, expected, tolerance) =>
  assert(Math.abs(actual - expected) <= tolerance, `${actual} is not about ${expected}`);

function fakeWakeLock() {
  window.wakeLocks = 0;
  navigator.wakeLock.request = async () => {
    wakeLocks++;
    return { release: async () => wakeLocks-- };
  };
}

test('playing', async (t) => {
  const page = await openPlayer(site, t, { init: [fakeWakeLock] });
  const refresh = (...args) => page.evaluate((rest) => refresh(...rest), args);

  await t.test('the speed is true at any refresh rate, with no burst after a stall', async () => {
    for (const hertz of [30, 60, 120, 144])
      assertNear(await refresh(hertz * 2, hertz), FRAME_RATE * 2, 1.3);
    assert.equal(await refresh(1, 0.2), 1);
  });

  await t.test(
    'paused, hidden or not displayed, it asks for no frames and lets the screen sleep',
    async () => {
      const ways = [
        [() => player.pause(), () => player.play()],
        [() => setHidden(true), () => setHidden(false)],
        [() => player.toggleAttribute('hidden'), () => player.toggleAttribute('hidden')],
      ];
      for (const [stop, go] of ways) {
        await page.evaluate(stop);
        await untilStatus(page, 'paused');
        assert.deepEqual(
          await page.evaluate(() => [displayRequests(), refresh(9), wakeLocks]),
          [0, 0, 0],
        );
        await page.evaluate(go);
        await untilStatus(page, 'playing');
        assert.deepEqual(
          await page.evaluate(() => [displayRequests(), refresh(), wakeLocks]),
          [1, 1, 1],
        );
      }
    },
  );

  await t.test('a game that was paused stays so when the page returns', async () => {
    await page.getByRole('button', { name: 'Pause' }).click();
    assert(await page.evaluate(() => setHidden(true) ?? setHidden(false) ?? player.paused));
    await page.getByRole('button', { name: 'Resume' }).click();
  });

  await t.test('slow motion and fast-forward last while their keys are held', async () => {
    for (const [key, speed] of [
      ['q', 0.5],
      ['Space', 4],
    ]) {
      await page.keyboard.down(key);
      assertNear(await refresh(60), FRAME_RATE * speed, 4);
      await page.keyboard.up(key);
    }
    assertNear(await refresh(60), FRAME_RATE, 1.3);
  });

  await t.test('fast-forward draws only the frames that are shown', async () => {
    const { frames, drawn } = await page.evaluate(() => {
      const { gameBoy } = player;
      let drawn = 0;
      gameBoy.runFrame = (draw) => {
        drawn += draw;
        Object.getPrototypeOf(gameBoy).runFrame.call(gameBoy, draw);
      };
      // With a clock that stands still, no frame is dropped for lack of time.
      performance.now = () => 0;
      player.speed = 40;
      const frames = refresh(10);
      player.speed = 1;
      delete performance.now;
      delete gameBoy.runFrame;
      return { frames, drawn };
    });
    assertNear(frames, (FRAME_RATE * 40) / 6, 1.3);
    assert.equal(drawn, 10);
  });

  await t.test('at an endless speed each display callback still ends', async () => {
    const frames = await page.evaluate(() => {
      let now = 0;
      performance.now = () => now++;
      player.speed = Infinity;
      const frames = refresh();
      player.speed = 1;
      delete performance.now;
      return frames;
    });
    assert(frames > 30 && frames < 100, `${frames} frames`);
  });

  await t.test('holding R rewinds a whole minute, and play goes on from there', async () => {
    await refresh(15 * 62, 15);
    await page.keyboard.down('r');
    assert((await refresh(15 * 42, 15)) <= -60 * FRAME_RATE);
    await page.keyboard.up('r');
    assertNear(await refresh(30), 30, 1.3);
  });

  await t.test('run-ahead takes a frame off the lag, and changes nothing in the game', async () => {
    const lagWith = (runAhead) =>
      page.evaluate((frames) => {
        player.configure({ runAhead: frames });
        refresh(10);
        player.hold(['a']);
        let lag = 0;
        while (shown()[1] > 100 && lag < 20) lag += refresh(1, player.gameBoy.frameRate);
        player.hold([]);
        return lag;
      }, runAhead);
    const usual = await lagWith(0);
    assert(usual >= 2 && usual <= 3, `a lag of ${usual} frames`);
    assert.equal(await lagWith(1), usual - 1);
    assertNear(await refresh(60), FRAME_RATE, 1.3);
    assert.equal(await page.evaluate(() => peek('pressesOfA')), 2);
  });

  await t.test('a state that is loaded while paused shows at once', async () => {
    const [before, after] = await page.evaluate(() => {
      player.hold(['a']);
      refresh(5);
      const state = player.saveState();
      player.hold([]);
      refresh(9);
      player.pause();
      const before = shown();
      player.loadState(state);
      const after = shown();
      player.play();
      return [before[1], after[1]];
    });
    assert(before > 200 && after < 50);
  });

  await t.test('a reset and a change of model restart the game and keep its save', async () => {
    const results = await page.evaluate(async () => {
      refresh(9);
      const look = () => refresh(3) && [player.gameBoy.model, frameCount() < 9, peek('saved')];
      player.reset();
      const reset = look();
      await player.setModel('agb');
      return [reset, look()];
    });
    assert.deepEqual(results, [
      ['dmg', true, BUTTON.a],
      ['agb', true, BUTTON.a],
    ]);
  });

  await t.test('a boot ROM runs first, and one of the wrong size changes nothing', async () => {
    const results = await page.evaluate(async () => {
      const refused = await player
        .setModel('dmg', { bootRom: new Uint8Array(9) })
        .catch((e) => e.code);
      const { model } = player.gameBoy;
      const bootRom = new Uint8Array(256);
      bootRom.set([0x3e, 0x5a, 0xe0, 0x90, 0x3e, 1]);
      bootRom.set([0xe0, 0x50], 254);
      await player.setModel('dmg', { bootRom });
      refresh(2);
      return [typeof refused, model, peek(0xff90)];
    });
    assert.deepEqual(results, ['string', 'agb', 0x5a]);
  });
});

test('fullscreen is real where it can be, and else fills the viewport', async (t) => {
  const page = await openPlayer(site, t, { style: '' });
  await page.getByRole('button', { name: 'Fullscreen' }).click();
  await until(page, () => document.fullscreenElement === player);
  await page.getByRole('button', { name: 'Leave fullscreen' }).click();
  await page.getByRole('button', { name: 'Fullscreen', exact: true }).waitFor();
  assert.equal(await page.evaluate(() => document.fullscreenElement), null);

  await page.evaluate(() => delete Element.prototype.requestFullscreen);
  await page.keyboard.press('f');
  assert.deepEqual(await boxOf(page, '.shell'), { x: 720, y: 450, width: 1440, height: 900 });
  await until(page, () => part('canvas').clientHeight > 700);
  await page.keyboard.press('Escape');
  assert.equal((await boxOf(page, '.shell')).width, 560);
});

test('two linked players exchange bytes, and run and pause as one', async (t) => {
  const sender = (byte, control) =>
    probe({
      eachFrame: `ld a,[$ff01]\nld [$c010],a\nwrite $ff01, ${byte}\nwrite $ff02, ${control}`,
    });
  const second = site.put('second.gb', sender(22, '$80'));
  const page = await openPlayer(site, t, {
    rom: sender(11, '$81'),
    style: '',
    around: `<dotclock-player id="other" muted src="${second}"></dotclock-player>`,
  });
  await until(page, () => other.status === 'playing');
  const results = await page.evaluate(async () => {
    await player.link(other);
    other.hold(['b']);
    refresh(5);
    const before = frameCount(other);
    const lockstep = Math.abs(refresh(30) - (frameCount(other) - before)) <= 1;
    const seen = [player, other].flatMap((end) => [peek(0xc010, end), peek('buttons', end)]);
    other.pause();
    const paused = player.paused;
    other.play();
    const unlinked = new Promise((resolve) => player.addEventListener('unlink', resolve));
    await Promise.all([other.eject(), unlinked]);
    refresh(5);
    return { lockstep, seen, paused, alone: peek(0xc010) };
  });
  assert.deepEqual(results, {
    lockstep: true,
    seen: [22, 0, 11, BUTTON.b],
    paused: true,
    alone: 0xff,
  });
});
