import { fill, h } from '../../common/dom.js';
import { optional } from '../../common/optional.js';
import { exported } from '../game/current.js';
import { installOffer } from '../install/offer.js';
import { hint } from '../ui/fields.js';
import { button } from '../ui/notices.js';

/** Says whether the browser has promised to keep its storage. */
export function persistenceCard() {
  const app = exported.title ?? 'Dotclock';
  const card = h('div', { className: 'card', hidden: true });
  const show = (/** @type {boolean | undefined} */ lasting) => {
    const framed = window.top !== window;
    const advice = framed
      ? 'This page is inside another site, where storage often lasts only for the visit. Keep a backup.'
      : `It may clear them when space runs low, and Safari does after a week without a visit. Keep a backup. Installing ${app} makes storage last, but on an iPhone or iPad the app opens empty: first download a backup, then choose Share and Add to Home Screen, and then restore the backup in the app.`;
    fill(
      card,
      h('strong', {}, lasting ? 'Storage is lasting' : 'Storage may not last'),
      hint(
        lasting
          ? "This browser has promised to keep your saves until you clear this site's data."
          : `This browser has not promised to keep your saves. ${advice}`,
      ),
      !lasting && installOffer.available && button(`Install ${app}`, installOffer.prompt),
    );
    card.hidden = false;
  };
  optional(() => navigator.storage.persisted()).then(show);
  return card;
}
