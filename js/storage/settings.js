// Settings live in localStorage, where the page can read them before its first frame.
import { isNewerThan, storeError, tooNew } from './errors.js';

const NAME = 'dotclock.settings';
const FORMAT_VERSION = 1;

function readRecord() {
  try {
    return JSON.parse(localStorage.getItem(NAME) ?? 'null');
  } catch {
    return null;
  }
}

/** @returns {Record<string, unknown>} only those that the user has changed, and unchecked */
export function readSettings() {
  const record = readRecord();
  return record?.version === FORMAT_VERSION ? { ...record.values } : {};
}

/**
 * Merges into what is stored, so that tabs do not undo each other's changes.
 * @param {Record<string, unknown>} changes
 */
export function writeSettings(changes) {
  if (isNewerThan(readRecord(), FORMAT_VERSION)) throw tooNew('The list of settings');
  const values = { ...readSettings(), ...changes };
  try {
    localStorage.setItem(NAME, JSON.stringify({ version: FORMAT_VERSION, values }));
  } catch (error) {
    throw storeError(error);
  }
}
