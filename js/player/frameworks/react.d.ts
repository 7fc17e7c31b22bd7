// The tag's types in React 19, which gives a custom element's own events to `on` + their name.
import type { DotclockPlayer, PlayerAttributes, PlayerEventMap } from 'dotclock/player';
import type { DetailedHTMLProps, HTMLAttributes } from 'react';

export * from 'dotclock/player';

type Handlers = {
  [Type in keyof PlayerEventMap as `on${Type}`]?: (event: PlayerEventMap[Type]) => void;
};

/** React never calls `onLoad` and the like on a custom element, so they are mistakes here. */
type NeverCalled = `on${Capitalize<keyof PlayerEventMap>}`;

export type DotclockPlayerProps = PlayerAttributes &
  Handlers &
  Omit<DetailedHTMLProps<HTMLAttributes<DotclockPlayer>, DotclockPlayer>, NeverCalled>;

declare module 'react' {
  namespace JSX {
    interface IntrinsicElements {
      'dotclock-player': DotclockPlayerProps;
    }
  }
}
