// Continue on another device: moves the running game, or merges two libraries.
import { current, exported } from '../game/current.js';
import { runCommand } from '../game/features.js';
import { ICONS } from '../ui/icons.js';
import { attempt } from '../ui/notices.js';

const item = location.protocol.startsWith('http') &&
  !exported.rom && {
    label: 'Other device',
    icon: ICONS.devices,
    run: async () => (await import('./panel.js')).open(),
  };

const followLink = () => location.hash.startsWith('#continue=') && runCommand('hand-over-link');

/** @type {import('../game/features.js').Feature} */
export default {
  commands: { 'hand-over-link': async () => (await import('./panel.js')).openLink() },
  gameMenu: () => [item],
  pageMenu: () => [!current.game && item],
  start: () => addEventListener('hashchange', () => attempt(followLink)),
  ready: followLink,
};
