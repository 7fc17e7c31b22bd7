// Keeps the player's settings from one visit to the next.
import { readSettings, writeSettings } from '../../storage/settings.js';
import { player } from '../game/current.js';
import { notify } from '../ui/notices.js';

/** The player's settings as last seen, each as JSON. @type {Record<string, string>} */
let seen = {};
let storing = true;

/** The names of settings whose changes are, for now, not stored. @type {Set<string>} */
const unstored = new Set();

/** Stores no change to these settings until `signal` aborts.
 * @param {string[]} names @param {AbortSignal} signal */
export function suspendStoring(names, signal) {
  for (const name of names) unstored.add(name);
  signal.addEventListener('abort', () => {
    for (const name of names) unstored.delete(name);
  });
}

/** Changes settings without storing them, as for a link. @param {object} changes */
export function configureForVisit(changes) {
  storing = false;
  player.configure(changes);
  takeChanges();
  storing = true;
}

/** The player passes over any that is not valid. */
export const applyStoredSettings = () => configureForVisit(readSettings());

function takeChanges() {
  const before = seen;
  const settings = Object.entries(player.settings);
  seen = Object.fromEntries(settings.map(([name, value]) => [name, JSON.stringify(value)]));
  return Object.fromEntries(
    settings.filter(([name]) => seen[name] !== before[name] && !unstored.has(name)),
  );
}

export function keepSettings() {
  applyStoredSettings();
  player.addEventListener('settingschange', () => {
    try {
      if (storing) writeSettings(takeChanges());
    } catch (/** @type {any} */ error) {
      notify(`This setting lasts only for this visit. ${error.message}`);
    }
  });
}
