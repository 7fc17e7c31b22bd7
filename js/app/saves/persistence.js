import { fill, h } from '../../common/dom.js';
import { installOffer } from '../install/offer.js';
import { hint } from '../ui/fields.js';
import { button } from '../ui/notices.js';

/** Says whether the browser has promised to keep its storage. */
export function lastingCard() {
  const card = h('div', { className: 'card', hidden: true });
  const show = (/** @type {boolean | undefined} */ lasting) => {
    const framed = window.top !== window;
    const advice = framed
      ? 'This page is inside another site, where storage often lasts only for the visit. Keep a backup.'
      : 'It may clear them when space runs low, and Safari does after a week without a visit. Keep a backup, or install Dotclock: on an iPhone, choose Share and then Add to Home Screen.';
    fill(
      card,
      h('strong', {}, lasting ? 'Storage is lasting' : 'Storage may not last'),
      hint(
        lasting
          ? "This browser has promised to keep your saves until you clear this site's data."
          : `This browser has not promised to keep your saves. ${advice}`,
      ),
      !lasting && installOffer.available && button('Install Dotclock', installOffer.prompt),
    );
    card.hidden = false;
  };
  Promise.resolve(navigator.storage?.persisted?.()).then(show, () => show(false));
  return card;
}
