// The tag's types in Vue's templates.
import type { DotclockPlayer, PlayerAttributes, PlayerEventMap } from 'dotclock/player';
import type { HTMLAttributes, PublicProps } from 'vue';

export * from 'dotclock/player';

type Handlers = {
  [Type in keyof PlayerEventMap as `on${Capitalize<Type>}`]?: (event: PlayerEventMap[Type]) => void;
};

/** Vue's checker writes `save-id` as `saveId`. */
type CamelCase<Name> = Name extends `${infer Head}-${infer Rest}`
  ? `${Head}${Capitalize<CamelCase<Rest>>}`
  : Name;

type Props = { [Name in keyof PlayerAttributes as CamelCase<Name>]: PlayerAttributes[Name] };

declare module 'vue' {
  interface GlobalComponents {
    'dotclock-player': new () => DotclockPlayer & {
      $props: Props & Handlers & Omit<HTMLAttributes, keyof Handlers> & PublicProps;
    };
  }
}
