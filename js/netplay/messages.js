// What the two ends of a game say to each other. handshake.js uses the first group, and the
// sessions the second. Inputs travel apart from these, as datagrams (input-packet.js).
import { MEBIBYTE } from '../common/bytes.js';
import { boolean, integer, listOf, oneOf, optional, record, text } from '../network/protocol.js';
import { LARGEST_PACKET, MOST_PLAYERS } from './input-packet.js';

/**
 * @typedef {'cable' | 'pads' | 'shared' | 'watch'} Mode
 * @typedef {'playing' | 'paused' | 'away' | 'reconnecting'} Status
 * @typedef {{ name: string, seat: number, status: Status }} Person
 */

/** How many guests each mode takes. @type {Record<Mode, number>} */
export const GUESTS = { cable: 1, pads: MOST_PLAYERS - 1, shared: 1, watch: 4 };

/** The seat of someone who only watches. The host's is 0. */
export const WATCHER = -1;

export const LONGEST_NAME = 24;
export const LONGEST_GAME_NAME = 80;
export const LONGEST_URL = 2000;
export const LARGEST_ROM = 8 * MEBIBYTE + 512;
/** Two machines, each with the largest cartridge RAM and flash. */
const LARGEST_STATE = 4 * MEBIBYTE;

const count = integer(0, 2 ** 32 - 1);
const seat = integer(WATCHER, MOST_PLAYERS - 1);
const name = text(LONGEST_NAME);
/** @type {(pattern: RegExp) => import('../network/protocol.js').Check} */
const matching = (pattern) => (value) => text(LONGEST_URL)(value) && pattern.test(String(value));
const address = optional(matching(/^https?:\/\//));

/** @type {import('../network/protocol.js').Protocol} */
export const PROTOCOL = {
  name: 'play',
  datagramBytes: LARGEST_PACKET,
  messages: {
    // This one comes first and must never change, so that any two versions can tell each other apart.
    version: { fields: { id: text(64), date: count } },
    hello: { fields: { name } },
    game: {
      fields: {
        name: text(LONGEST_GAME_NAME),
        hash: matching(/^[\da-f]{64}$/),
        mapper: optional(text(LONGEST_NAME)),
        url: address,
        patchUrl: address,
      },
    },
    'has-rom': { fields: { has: boolean } },
    rom: { bytes: LARGEST_ROM },
    ready: { bytes: LARGEST_STATE },

    start: {
      fields: { epoch: count, players: integer(1, MOST_PLAYERS), seat },
      bytes: LARGEST_STATE,
    },
    status: { fields: { status: oneOf('playing', 'paused', 'away') } },
    others: {
      fields: {
        people: listOf(
          record({ name, seat, status: oneOf('playing', 'paused', 'away', 'reconnecting') }),
          GUESTS.watch,
        ),
      },
    },
    checksum: { fields: { epoch: count, frame: count, sum: count } },
  },
  reasons: {
    left: 'Your friend left.',
    full: 'This game has no room for anyone else.',
    'other-version': 'You have different versions of Dotclock. Reload the page on both devices.',
    'no-rom': 'One of you does not have the other’s game, and it was not sent.',
    'cannot-start': 'The game could not be started on the other device.',
    'out-of-step': 'The two devices kept getting different results, so the game was stopped.',
  },
};
