// A browser for the model test: tabs that run the real storage code on one set of stores, which
// can fill up, fail and be cleared. Only the machine is pretended. Its progress is a list of
// numbered presses, so that what any stored bytes hold can be told at a glance.
import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate as turn } from 'node:timers/promises';
import { BatterySave } from '../../../js/storage/battery-save.js';
import { ResumePoint } from '../../../js/storage/resume-point.js';
import { Slots } from '../../../js/storage/slots.js';
import { emptyStores, everythingStored } from './support.js';

export const GAME = { key: 'game', hash: 'game' };

export const encode = (value) => new TextEncoder().encode(JSON.stringify(value));
export const decode = (bytes) => JSON.parse(Buffer.from(bytes));

/** Far more than any one step needs. */
const MOST_TURNS = 20_000;

/** The tab whose code is running. */
const running = new AsyncLocalStorage();
let browser;

const fail = (name) => {
  throw new DOMException('', name);
};

/** Replaces the globals for the length of the test `t`. Timers never fire: steps do their work. */
export function simulateBrowser(t) {
  const replace = (object, name, value) => {
    const original = object[name];
    object[name] = value;
    t.after(() => Object.assign(object, { [name]: original }));
    return original;
  };
  for (const name of ['setTimeout', 'setInterval']) replace(globalThis, name, () => {});
  replace(Date, 'now', () => ++browser.time);
  const open = replace(IDBFactory.prototype, 'open', function (...args) {
    const tab = running.getStore();
    if (tab && (tab.dead || browser.failsToOpen(args[0]))) fail('UnknownError');
    const request = open.apply(this, args);
    browser.connections++;
    request.addEventListener('error', () => browser.connections--);
    request.addEventListener('success', () => {
      const db = request.result;
      db.close = () => {
        browser.connections--;
        IDBDatabase.prototype.close.call(db);
      };
    });
    return request;
  });
  const put = replace(IDBObjectStore.prototype, 'put', function (...args) {
    return browser.fault.endsWith('full') ? fail('QuotaExceededError') : put.apply(this, args);
  });
  replace(
    globalThis,
    'BroadcastChannel',
    class extends EventTarget {
      constructor(name) {
        super();
        if (!browser.broadcasts) fail('SecurityError');
        Object.assign(this, { name, tab: running.getStore() });
        browser.channels.add(this);
      }
      postMessage() {
        for (const other of browser.channels) {
          if (other === this || other.name !== this.name || other.tab.dead) continue;
          other.tab.run(() => other.dispatchEvent(new Event('message')));
        }
      }
      close() {
        browser.channels.delete(this);
      }
    },
  );
}

export class Browser {
  time = 1e12;
  /** 'none', 'full', 'all full' with localStorage, or '… unreadable'. */
  fault = 'none';
  connections = 0;
  channels = new Set();
  tabs = [];

  constructor({ battery, broadcasts }) {
    Object.assign(this, { battery, broadcasts });
    browser = this;
    this.clear();
  }

  failsToOpen(name) {
    const part = name === 'dotclock' ? 'states' : 'saves';
    return [`${part} unreadable`, 'all unreadable'].includes(this.fault);
  }

  clear() {
    emptyStores();
    const store = Object.getPrototypeOf(localStorage);
    const guarded = (name) =>
      function (...args) {
        if (running.getStore()?.dead) fail('InvalidStateError');
        if (name === 'setItem' && browser.fault === 'all full') fail('QuotaExceededError');
        store[name].apply(this, args);
      };
    const methods = { setItem: guarded('setItem'), removeItem: guarded('removeItem') };
    Object.setPrototypeOf(localStorage, Object.setPrototypeOf(methods, store));
  }

  async pass(turns) {
    while (turns-- > 0) await turn();
  }

  async settle() {
    let turns = 0;
    do await turn();
    while (this.connections && ++turns < MOST_TURNS);
    if (!this.connections) return;
    for (const tab of this.tabs) if (tab) tab.dead = true;
    throw new Error('the tabs never stop writing');
  }

  /** What is stored, read without the code under test. */
  async contents() {
    const all = await running.exit(everythingStored);
    const files = all[`/dotclock/saves/${GAME.key}/FILE_DATA`];
    const states = all['dotclock/states'] ?? [];
    const journal = (prefix) =>
      Object.entries(all.localStorage)
        .filter(([name]) => name.startsWith(prefix))
        .map(([, text]) => ({ bytes: Buffer.from(JSON.parse(text).bytes, 'base64') }));
    const save = files && { bytes: files[0].contents };
    return {
      current: { save, point: states.find(({ slot }) => slot === 'resume-dmg') },
      save: [save ?? [], all['dotclock/versions'] ?? [], journal('dotclock.journal')].flat(),
      point: [...states, ...journal('dotclock.resume')],
      cheats: all['dotclock/gameData']?.[0].value.cheats ?? [],
    };
  }
}

/** `presses` are in work RAM, and `saved` in battery RAM, where the game also writes `noise`. */
class Machine {
  model = 'dmg';
  presses = [];
  ram = { saved: [], noise: 0 };
  frame = 0;

  constructor(tab) {
    this.tab = tab;
  }

  batterySave() {
    return browser.battery ? this.tab.onRead(encode(this.ram)) : null;
  }

  saveState() {
    return this.tab.onRead(encode({ presses: this.presses, ram: this.ram, frame: this.frame }));
  }

  loadState(bytes, { keepBattery } = {}) {
    const { presses, ram, frame } = decode(bytes);
    Object.assign(this, { presses, frame }, !keepBattery && { ram });
  }
}

/** Does what the player element and the page do with the storage code. */
export class Tab {
  dead = false;
  ready = false;
  machine = new Machine(this);
  onRead = (bytes) => bytes;

  run(work) {
    return running.run(this, work);
  }

  async open(scratch) {
    const { machine } = this;
    this.save = await BatterySave.open(GAME.key, { scratch, battery: browser.battery });
    if (this.save.bytes) machine.ram = decode(this.save.bytes);
    this.save.attach({ read: () => machine.batterySave() });
    this.point = await ResumePoint.open(GAME, machine, this.save);
    this.slots = new Slots(GAME.key, { scratch });
    this.point.setRunning(true);
    this.ready = true;
  }

  /** Runs the game on, with or without a press, which it may save. */
  play({ press, writes }) {
    const { machine } = this;
    machine.frame++;
    if (press) {
      this.save.playedAt = press;
      machine.presses.push(press);
    }
    if (!writes || !browser.battery) return;
    if (press) machine.ram.saved.push(press);
    else machine.ram.noise++;
    this.save.changed();
  }

  /** An import, or the load of a state. */
  replaceData(change) {
    this.save.checkpoint();
    change(this.machine);
    this.save.playedAt = Date.now();
    if (browser.battery) this.save.changed();
  }

  /** Calls a method of both autosaves. */
  both(method) {
    return Promise.all([this.save[method](), this.point[method]()]);
  }
}
