// The table of contents of a backup. docs/formats.md describes the format.

import { refusal } from '../../common/refusal.js';
import { isNewerThan, tooNew } from '../errors.js';

export const MANIFEST_NAME = 'dotclock-backup.json';
export const FORMAT_VERSION = 1;
/** Unpacked. A backup is read a file at a time, so this bounds time and disk, not memory. */
export const MAX_BACKUP_BYTES = 1 << 30;
/** Room for the largest ROM with a copier's header. */
export const MAX_FILE_BYTES = 9 << 20;

/** @typedef {import('../catalog.js').Catalog & { version: number, settings: Record<string, unknown> }} Manifest */

/** A check returns a clean copy of a value, or throws. @typedef {(value: any) => any} Check */

/** @param {string} detail */
export const damagedBackup = (detail) =>
  refusal('backup-damaged', `This backup is damaged: ${detail}. Nothing was changed.`);

/** @type {(test: (value: any) => boolean) => Check} */
const only = (test) => (value) => {
  if (!test(value)) throw damagedBackup(`${MANIFEST_NAME} is not as it was written`);
  return value;
};
const text = only((value) => typeof value === 'string');
// A lone surrogate cannot be made part of a folder's name.
const name = only((value) => typeof value === 'string' && /^\P{Cs}+$/u.test(value));
const time = only((value) => Number.isFinite(value) && Math.abs(value) <= 8.64e15);
const record = only((value) => typeof value === 'object' && value && !Array.isArray(value));
/** @type {(check: Check) => Check} */
const optional = (check) => (value) => (value === undefined ? value : check(value));
/** @type {(check: Check) => Check} */
const list = (check) => (value) => only(Array.isArray)(value).map(check);
/** @type {(fields: Record<string, Check>) => Check} */
const shape = (fields) => (value) =>
  Object.fromEntries(
    Object.entries(fields)
      .map(([field, check]) => [field, check(record(value)[field])])
      .filter(([, checked]) => checked !== undefined),
  );

/**
 * @param {Uint8Array} bytes
 * @param {(path: string) => boolean} hasFile
 * @returns {Manifest}
 */
export function parseManifest(bytes, hasFile) {
  let json;
  try {
    json = JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw damagedBackup(`${MANIFEST_NAME} is not JSON`);
  }
  if (isNewerThan(json, FORMAT_VERSION)) throw tooNew('This backup');
  /** @type {Check} */
  const file = (path) => {
    if (!hasFile(text(path))) throw damagedBackup(`${path} is missing`);
    return path;
  };
  const reason = only((value) => ['played', 'replaced', 'conflict'].includes(value));
  const kept = { pinned: optional(Boolean), keptAt: optional(time) };
  const state = { file, thumbnail: optional(file), slot: name, hash: name, model: name, time };
  const game = shape({
    key: name,
    entry: optional(
      shape({
        hash: name,
        name: text,
        title: text,
        playedAt: time,
        model: optional(name),
        mapper: optional(text),
      }),
    ),
    rom: optional(file),
    cover: optional(file),
    save: optional(shape({ file, time })),
    versions: list(shape({ file, time, reason, ...kept })),
    states: list(
      shape({
        ...state,
        ...kept,
        reason: optional(reason),
        from: optional(name),
        ramCrc: optional(only(Number.isInteger)),
      }),
    ),
    data: list(shape({ name, value: (value) => value })),
  });
  return shape({
    version: only((value) => value === FORMAT_VERSION),
    settings: record,
    bootRoms: list(shape({ model: name, file })),
    games: list(game),
  })(json);
}
