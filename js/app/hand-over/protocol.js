// What two devices say to each other. The one that shows the code sends `offer`, and the other
// `accept`. Then comes a `game`, or a `library` each way, with its bytes in `part`s. Whoever has
// checked all of them answers `received`.
import { MEBIBYTE } from '../../common/bytes.js';
import { boolean, integer, oneOf, optional, text } from '../../network/protocol.js';
import { MAX_BACKUP_BYTES, MAX_FILE_BYTES } from '../../storage/backup/manifest.js';

/** What the device that shows the code does. @typedef {'send' | 'receive' | 'merge'} Plan */

export const VERSION = 1;
export const PART_BYTES = MEBIBYTE;
export const LONGEST_NAME = 120;

/** @type {import('../../network/protocol.js').Check} */
const saveId = (value) => typeof value === 'string' && /^\P{Cs}{1,500}$/u.test(value);

/** @type {import('../../network/protocol.js').Protocol} */
export const PROTOCOL = {
  name: 'hand-over',
  messages: {
    offer: {
      fields: {
        version: integer(1, 1000),
        plan: oneOf('send', 'receive', 'merge'),
        withRoms: boolean,
      },
    },
    accept: {},
    game: {
      fields: {
        name: text(LONGEST_NAME),
        saveId: optional(saveId),
        model: text(20),
        mapper: optional(text(40)),
        savedAt: integer(0, 8.64e15),
        ramCrc: integer(0, 2 ** 32 - 1),
        romSize: integer(1, MAX_FILE_BYTES),
        saveSize: integer(0, MAX_FILE_BYTES),
        stateSize: integer(0, MAX_FILE_BYTES),
      },
    },
    library: { fields: { size: integer(1, MAX_BACKUP_BYTES) } },
    part: { bytes: PART_BYTES },
    received: {},
  },
  reasons: {
    left: 'The other device stopped before the end.',
    full: 'This code has already been used. Show a new one.',
    version: 'The two devices have different versions of Dotclock. Reload the page on both.',
    'no-game': 'The other device has no game to send.',
    unusable: 'The other device could not use what this one sent. Its screen says why.',
    failed: 'The other device could not read what it was to send.',
  },
};
