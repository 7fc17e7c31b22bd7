// The buttons that take real games into a two-player game.
import { BUTTONS } from '../../../js/engine/index.js';

/** `60` waits. `12:a` taps A on both machines for 6 frames, and then waits 14. */
export const LINK_GAMES = {
  petris: {
    file: 'link/petris.gbc',
    script: '600 1:start 60 2:start 100 1:down 1:a 60 1:up 1:start 100 12:a 100',
  },
  airaki: { file: 'link/airaki.gb', script: '600 12:start 100 12:right 1:start 40 2:start 200' },
  fgb: {
    file: 'link/fgb.gb',
    script:
      '600 12:start 100 1:start 200 1:start 200 1:start 200 1:start 200 1:b 60 1:b 60 2:down 2:down 2:start',
  },
};

/** Each machine's button masks, by frame. */
export function scriptInputs(script) {
  const steps = script.split(' ').map((step) => step.split(':'));
  return ['1', '2'].map((machine) =>
    steps.flatMap(([who, button]) => {
      if (!button) return Array(Number(who)).fill(0);
      const mask = who.includes(machine) ? 1 << BUTTONS.indexOf(button) : 0;
      return Array(20).fill(mask).fill(0, 6);
    }),
  );
}
