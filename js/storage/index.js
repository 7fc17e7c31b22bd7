// What a player needs to keep a battery save. The page imports the other modules one by one.
export { BatterySave, saveKey } from './battery-save.js';

/** @typedef {import('./autosave.js').SaveStatus} SaveStatus */
