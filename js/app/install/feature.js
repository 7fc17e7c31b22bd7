import { ICONS } from '../ui/icons.js';
import { installOffer } from './offer.js';

/** @type {import('../game/features.js').Feature} */
export default {
  pageMenu: () => [
    installOffer.available && { label: 'Install', icon: ICONS.download, run: installOffer.prompt },
  ],
};
