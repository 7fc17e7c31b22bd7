// Random sequences of what players and browsers do, against a model of what must then hold.
// SEQUENCES=10000 makes it a long run, and SEED picks other sequences. FAILED_PATH replays a
// failure, and SHRINK=1 shortens it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { createCatalog } from '../../../js/storage/catalog.js';
import { readCheats, writeCheats } from '../../../js/storage/cheats.js';
import { mergeLibrary } from '../../../js/storage/merge.js';
import { captureState } from '../../../js/storage/resume-point.js';
import { loadFileSystem } from '../../../js/storage/save-folder.js';
import { BEFORE_LOAD } from '../../../js/storage/slots.js';
import { Browser, decode, GAME, simulateBrowser, Tab } from './simulated-browser.js';

const SEQUENCES = Number(process.env.SEQUENCES ?? 150);
const SEED = Number(process.env.SEED ?? 1989);

/** The battery save, and the resume point with all other states. */
const KINDS = ['save', 'point'];
/** A history row may go once this many of its reason have come after it. */
const RECENT_KEPT = 6;

const pressesIn = (kind, { bytes }) => decode(bytes)[kind === 'save' ? 'saved' : 'presses'];
const progressOf = (kind, { machine }) => [
  ...(kind === 'save' ? machine.ram.saved : machine.presses),
];
const holds = (kind, row, presses) =>
  presses.every((press, i) => row && pressesIn(kind, row)[i] === press);
const textOf = (bytes) => Buffer.from(bytes).toString();

class Model {
  /** Progress that the player was given to believe is safe. */
  promises = [];
  cheats = new Set();
  /** For any bytes that a tab produced, when that tab was last played in. */
  playedAt = new Map();
  current = {};
  backup = null;
  /** The tab of the last press, while nothing but presses has decided which place is current. */
  lastPlayed = null;
  undisturbed = true;

  constructor(browser) {
    this.browser = browser;
  }

  promise(kind, presses) {
    if (presses.length) this.promises.push({ kind, presses, holders: [] });
  }

  markPlayed(tab, time = Date.now()) {
    // A choice that a failing store has not taken yet still stands, whatever is played meanwhile.
    tab.playedAt = tab.choosing ? Infinity : time;
    return time;
  }

  async check() {
    await this.browser.settle();
    const stored = await this.browser.contents();
    this.promises = this.promises.filter((promise) => this.#isKept(promise, stored));
    for (const code of this.cheats) {
      assert(
        stored.cheats.some((cheat) => cheat.code === code),
        `cheat ${code} was lost`,
      );
    }
    for (const kind of KINDS) {
      const [before, now] = [this.current[kind], stored.current[kind]];
      const presses = before ? pressesIn(kind, before) : [];
      if (holds(kind, now, presses)) continue;
      const playedAt = this.playedAt.get(textOf(now.bytes)) ?? 0;
      assert(playedAt > presses.at(-1), `an unplayed or unaware tab replaced the ${kind}`);
    }
    this.current = stored.current;
    return stored;
  }

  #isKept(promise, stored) {
    const { kind, presses, holders } = promise;
    promise.holders = stored[kind].filter((row) => holds(kind, row, presses));
    if (promise.holders.length) return true;
    const thinned = ({ reason, pinned, keptAt }) =>
      !pinned &&
      stored[kind].filter((row) => reason && row.reason === reason && row.keptAt >= keptAt)
        .length >= RECENT_KEPT;
    assert(holders.some(thinned), `the ${kind} with the presses ${presses} was lost`);
    return false;
  }
}

/**
 * Steps of a tab that is open. One that returns a promise is waited for; others may be overtaken
 * by the next step.
 */
const IN_TAB = {
  play(model, tab, { a: writes }) {
    tab.play({ press: model.markPlayed(tab), writes });
    if (!tab.scratch) model.lastPlayed = tab;
  },
  idle: (_, tab, { a: writes }) => tab.play({ writes }),
  timer: (_, tab) => void tab.both('flush'),

  /** Lets the timers fire with nothing else going on, after which the status must be exact. */
  async wait(model, tab) {
    await model.check();
    await tab.both('flush');
    const { current } = await model.check();
    const { fault } = model.browser;
    for (const kind of KINDS) {
      const { status, error } = tab[kind];
      const presses = progressOf(kind, tab);
      assert.notEqual(status, 'pending', `the ${kind} is left pending`);
      if (fault === 'none') assert.notEqual(status, 'failed', error?.cause?.stack);
      if (status === 'failed') assert.equal(error.code === 'store-full', fault.endsWith('full'));
      if (status === 'empty') assert.deepEqual(presses, []);
      if (status === 'stored')
        assert(holds(kind, current[kind], presses), `the ${kind} is not saved`);
      if (status === 'superseded' && fault === 'none' && tab.pressed(kind))
        model.promise(kind, presses);
    }
    if (model.undisturbed && model.lastPlayed === tab && !model.browser.battery) {
      assert(
        holds('point', current.point, tab.machine.presses),
        'the place last played is not current',
      );
    }
  },

  hide(model, tab, _, method = 'suspend') {
    tab.both(method);
    if (tab.scratch || model.browser.fault === 'all full') return;
    const journalled = (kind) => kind === 'save' || Object.keys(localStorage).length <= 6;
    for (const kind of KINDS.filter(journalled)) {
      if (tab.pressed(kind)) model.promise(kind, progressOf(kind, tab));
    }
  },
  close(model, tab, step) {
    IN_TAB.hide(model, tab, step, 'close');
    tab.ready = false;
    tab.dead = step.a;
  },
  kill(_, tab) {
    Object.assign(tab, { ready: false, dead: true });
  },

  import(model, tab) {
    if (!model.browser.battery) return;
    const saved = [model.markPlayed(tab)];
    tab.replaceData((machine) => Object.assign(machine, { ram: { saved, noise: 0 } }));
  },
  async saveSlot(model, tab) {
    const presses = progressOf('point', tab);
    await tab.slots.save(captureState(GAME, tab.machine, '1'));
    if (!tab.scratch) model.promise('point', presses);
  },
  async loadSlot(model, tab) {
    const state = await tab.slots.get('1');
    if (!state) return;
    // The page stores the moment before a load. Without that, the player is told to undo it now.
    await tab.slots.save(captureState(GAME, tab.machine, BEFORE_LOAD));
    model.undisturbed = false;
    model.markPlayed(tab);
    tab.replaceData((machine) => machine.loadState(state.bytes));
  },
  async addCheat(model, _, { a: readFailed }) {
    const before = readFailed ? [] : await readCheats(GAME.key);
    const code = String(Date.now());
    await writeCheats(GAME.key, before, [...before, { name: code, code, enabled: true }]);
    model.cheats.add(code);
  },
  /** "Keep it as mine", or "This tab's". */
  async choose(model, tab) {
    if (!KINDS.some((kind) => ['superseded', 'scratch'].includes(tab[kind].status))) return;
    await model.check();
    model.undisturbed = tab.unaware = tab.scratch = false;
    model.markPlayed(tab, Infinity);
    await tab.both('keep');
    tab.choosing = KINDS.some((kind) => tab[kind].status === 'failed');
    await tab.slots.keep();
  },

  async backUp(model, tab) {
    await tab.both('flush');
    await model.check();
    const files = new Map();
    const catalog = await createCatalog((path, bytes) => files.set(path, bytes) && path);
    const complete = model.browser.fault === 'none';
    const promises = complete ? model.promises.map((promise) => ({ ...promise })) : [];
    model.backup = { catalog, files, promises, cheats: [...model.cheats] };
  },
  async restore(model, _, { a, b }) {
    if (!model.backup) return;
    await model.check();
    const { catalog, files, promises, cheats } = model.backup;
    model.undisturbed = false;
    for (const bytes of files.values()) model.playedAt.set(textOf(bytes), Infinity);
    const prefer = a ? 'incoming' : b ? 'stored' : 'newer';
    await mergeLibrary({ catalog, read: async (file) => files.get(file) }, { prefer });
    model.promises.push(...promises.map((promise) => ({ ...promise })));
    for (const code of cheats) model.cheats.add(code);
  },
};

const FAULTS = ['full', 'all full', 'saves unreadable', 'states unreadable', 'all unreadable'];

const IN_BROWSER = {
  async fault(model, { n }) {
    await model.check();
    model.browser.fault = FAULTS[n % FAULTS.length];
    model.undisturbed = false;
  },
  async heal(model) {
    await model.check();
    model.browser.fault = 'none';
  },
  async clear(model) {
    await model.check();
    model.browser.clear();
    Object.assign(model, { promises: [], cheats: new Set(), current: {}, undisturbed: false });
    for (const tab of model.browser.tabs) if (tab) tab.unaware = false;
  },
  days(model) {
    model.browser.time += 3 * 86_400_000;
  },
};

async function openTab(model, index, { a, b, n }) {
  const { browser } = model;
  const tab = new Tab();
  browser.tabs[index] = tab;
  tab.scratch = a && b && n === 0;
  tab.playedAt = 0;
  // Without its own input, a tab has no progress to lose but what it read.
  tab.pressed = () => tab.save.playedAt > 0;
  await tab.run(() => tab.open(tab.scratch));
  const inherited = [tab.save.bytes, tab.point.outcome === 'resumed' && tab.point.found.bytes];
  const times = inherited.map((bytes) => (bytes && model.playedAt.get(textOf(bytes))) || 0);
  tab.playedAt = Math.max(...times);
  const unread = (kind) => tab[kind].unread && model.current[kind] && !tab[kind].latest;
  tab.unaware = unread(browser.battery ? 'save' : 'point');
  tab.onRead = (bytes) => {
    const known = model.playedAt.get(textOf(bytes)) ?? 0;
    // An unaware tab's own presses give it no right, but it has that of the point it resumed.
    model.playedAt.set(textOf(bytes), Math.max(known, tab.unaware ? times[1] : tab.playedAt));
    return bytes;
  };
  for (const kind of KINDS) {
    if (browser.failsToOpen(kind === 'save' ? '' : 'dotclock') && !tab.scratch) {
      if (kind === 'point' || browser.battery)
        assert.match(tab[kind].error.message, /could not be read/);
    }
    tab[kind].addEventListener('status', () => {
      if (KINDS.every((k) => !['failed', 'pending'].includes(tab[k].status))) tab.choosing = false;
      const shown = kind === 'save' && tab.save.status === 'stored' && !tab.dead;
      if (shown) model.promise(kind, progressOf(kind, tab));
    });
  }
}

class Step {
  constructor(step) {
    this.step = step;
  }

  check() {
    return true;
  }

  async run(model, browser) {
    const { step } = this;
    if (step.name in IN_BROWSER) await IN_BROWSER[step.name](model, step);
    else {
      if (!browser.tabs[step.tab]?.ready) await openTab(model, step.tab, step);
      const tab = browser.tabs[step.tab];
      try {
        await tab.run(() => IN_TAB[step.name](model, tab, step));
      } catch (error) {
        // A refusal is the truth only if the store does refuse.
        if (!error.code?.startsWith('store-') || browser.fault === 'none') throw error;
      }
    }
    await (step.turns === null ? model.check() : browser.pass(step.turns));
  }

  toString() {
    return `\n${Object.values(this.step).map(String).join(' ')}`;
  }
}

const OFTEN = ['play', 'play', 'play', 'play', 'idle', 'timer', 'wait', 'wait', 'close', 'heal'];
const step = fc
  .record({
    name: fc.constantFrom(...OFTEN, ...Object.keys(IN_TAB), ...Object.keys(IN_BROWSER)),
    tab: fc.constantFrom(0, 0, 1, 1, 2),
    a: fc.boolean(),
    b: fc.boolean(),
    n: fc.nat(4),
    /** The next step comes after so many turns of the event loop, while this one is under way. */
    turns: fc.option(fc.nat(60), { freq: 2 }),
  })
  .map((fields) => new Step(fields));

test('whatever tabs and the store do, no progress is lost and the status is true', async (t) => {
  await loadFileSystem();
  simulateBrowser(t);
  let steps = 0;
  const setUp = fc.record({
    battery: fc.constantFrom(true, true, false),
    broadcasts: fc.boolean(),
  });
  const sequence = fc.commands([step], { maxCommands: 30, size: 'max' });
  const property = fc.asyncProperty(setUp, sequence, async (options, commands) => {
    const browser = new Browser(options);
    const model = new Model(browser);
    try {
      await fc.asyncModelRun(() => ({ model, real: browser }), commands);
      steps += [...commands].length;
      await IN_BROWSER.heal(model);
      for (const tab of browser.tabs) if (tab?.ready) await tab.run(() => IN_TAB.wait(model, tab));
    } finally {
      await browser.settle();
    }
  });
  await fc.assert(property, {
    seed: SEED,
    ...(process.env.FAILED_PATH && { path: process.env.FAILED_PATH }),
    numRuns: SEQUENCES,
    includeErrorInReport: true,
    endOnFailure: !process.env.SHRINK,
  });
  t.diagnostic(`${SEQUENCES} sequences, ${steps} steps`);
});
