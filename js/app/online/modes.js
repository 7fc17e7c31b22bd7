// The ways to play together, in the user's words, and the link that invites to one.
import { isSecret, newSecret } from '../../network/secret.js';

/** @import { Mode } from '../../netplay/messages.js' */

/** @type {Record<Mode, Record<'name' | 'about' | 'icon' | 'invited' | 'hostShares' | 'guestShares', string>>} */
export const MODES = {
  cable: {
    name: 'Link cable',
    about: 'Battle or trade, each with your own game.',
    icon: 'M3 3h7v11H3zM14 3h7v11h-7zM6.5 14v2a5.5 5 0 0 0 11 0v-2',
    invited: 'A friend invites you to link your Game Boys, to battle or trade.',
    hostShares: 'Whoever opens the link will see your IP address, your game and its save.',
    guestShares: 'Your friend will see your IP address, your game and its save.',
  },
  shared: {
    name: 'Share the pad',
    about: 'Two of you play this game together.',
    icon: 'M9 3h6v6h6v6h-6v6H9v-6H3V9h6z',
    invited: 'A friend invites you to share the pad in their game.',
    hostShares: 'Whoever opens the link will see your IP address and save, and can play on it.',
    guestShares: 'Your friend will see your IP address. Your saves stay here.',
  },
  pads: {
    name: 'Super Game Boy pads',
    about: 'Up to three friends get a pad each.',
    icon: 'M7 7h10a5 5 0 0 1 0 10H7A5 5 0 0 1 7 7zM5.5 12h4M7.5 10v4M15.5 13h.01M17.5 11h.01',
    invited: 'A friend invites you to take a pad of their Super Game Boy.',
    hostShares: 'Whoever opens the link will see your IP address and save, and can play on it.',
    guestShares: 'Your friend will see your IP address. Your saves stay here.',
  },
  watch: {
    name: 'Watch me',
    about: 'Up to four friends look on.',
    icon: 'M2 12c5-8.5 15-8.5 20 0-5 8.5-15 8.5-20 0zM9.5 12a2.5 2.5 0 1 0 5 0 2.5 2.5 0 1 0-5 0',
    invited: 'A friend invites you to watch them play.',
    hostShares: 'Whoever opens the link will see your IP address, your game and its save.',
    guestShares: 'Your friend will see your IP address. Your saves stay here.',
  },
};

export const LINK_KEY = 'join';

/** The mode is part of the secret, so a guest gets only the kind of game that they agreed to.
 * @param {Mode} mode */
export const secretFor = (mode) => `${mode}.${newSecret()}`;

/** @param {string} link or only its fragment */
export function readInvitation(link) {
  const [, name = '', random] = link.trim().match(/#join=(\w+)\.(.*)$/) ?? [];
  if (!Object.hasOwn(MODES, name) || !isSecret(random)) {
    throw new Error('This is not a whole invite link. Ask your friend to send it again.');
  }
  return { mode: /** @type {Mode} */ (name), secret: `${name}.${random}` };
}
