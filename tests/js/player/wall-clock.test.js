import assert from 'node:assert/strict';
import { test } from 'node:test';
import { LoadedGame } from '../../../js/player/game.js';
import { cartridge } from '../support/cartridge.js';

const DAY = 86_400;
const TYPES = { MBC3: 0x10, HuC3: 0xfe, TAMA5: 0xfd };

/** A game in the player, and a twin that is only ever told how much time has passed. */
async function start(t, type) {
  t.mock.timers.enable({ apis: ['Date'], now: 1.8e12 });
  const file = { name: '', bytes: cartridge('spin:\n halt\n jr spin', { type, ramSize: 2 }) };
  const [own, twin] = [
    await LoadedGame.check(file, {}),
    (await LoadedGame.check(file, {})).gameBoy,
  ];
  const game = await LoadedGame.start(own.description, own.gameBoy, true, assert.fail);
  t.after(() => twin.dispose() ?? game.close());
  const pass = (seconds) => t.mock.timers.tick(seconds * 1000);
  const run = (frames, seconds) => {
    for (let frame = 0; frame < frames; frame++) {
      game.beforeFrame(0);
      game.gameBoy.runFrame(false);
      game.rewind?.record();
      pass(seconds / frames);
      game.afterBatch();
    }
  };
  /** Within two seconds. HuC3's record shows seconds only in its date. */
  const assertWallTime = () => {
    const now = Math.floor(Date.now() / 1000);
    const save = Buffer.from(game.readSave());
    twin.cartridge.advanceClock(now - 1.8e9 - 2);
    const near = [0, 1, 1, 1, 1].map(
      (step) => twin.cartridge.advanceClock(step) ?? twin.batterySave({ now }),
    );
    assert(near.some((expected) => save.equals(expected)));
  };
  return { game, pass, run, assertWallTime };
}

test("another emulator's state brings its own clock", async (t) => {
  const { game, pass } = await start(t, TYPES.MBC3);
  const foreign = game.gameBoy.saveState().fill(0, 0, 8);
  pass(3 * DAY);
  game.loadState(foreign);
  assert.equal(game.readSave()[0x2000 + 12], 0);
});

for (const [name, type] of Object.entries(TYPES)) {
  for (const dated of [true, false]) {
    test(`${name} keeps the wall's time when a state ${dated ? 'with' : 'without'} a date is loaded`, async (t) => {
      const { game, pass, run, assertWallTime } = await start(t, type);
      run(120, 2);
      const [state, savedAt] = [game.gameBoy.saveState(), Date.now()];
      pass(3 * DAY);
      game.loadState(state, dated ? { savedAt } : {});
      assertWallTime();
    });
  }

  test(`${name} keeps the wall's time in fast-forward`, async (t) => {
    const { run, assertWallTime } = await start(t, type);
    run(6000, 10);
    assertWallTime();
  });

  test(`${name} keeps the wall's time in slow motion and rewind`, async (t) => {
    const { game, pass, run, assertWallTime } = await start(t, type);
    game.setRewind(true);
    run(600, 20);
    let steps = 0;
    for (let i = 0; i < 500; i++) {
      game.stepBack(1, () => steps++);
      pass(0.02);
    }
    assert.equal(steps, 500);
    assertWallTime();
  });
}
