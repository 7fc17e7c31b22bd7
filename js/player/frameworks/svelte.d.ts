// The tag's types in Svelte 5.
import type { DotclockPlayer, PlayerAttributes, PlayerEventMap } from 'dotclock/player';
import type { HTMLAttributes } from 'svelte/elements';

export * from 'dotclock/player';

type Handlers = {
  [Type in keyof PlayerEventMap as `on${Type}`]?: (event: PlayerEventMap[Type]) => void;
};

declare module 'svelte/elements' {
  interface SvelteHTMLElements {
    'dotclock-player': PlayerAttributes &
      Handlers &
      Omit<HTMLAttributes<DotclockPlayer>, keyof Handlers>;
  }
}
