// The browser's offer to install the site as an app. It comes once and early, so it is kept here.

/** @type {(Event & { prompt(): Promise<unknown> }) | null} */
let offer = null;

addEventListener('beforeinstallprompt', (event) => {
  event.preventDefault();
  offer = /** @type {typeof offer} */ (event);
});

export const installOffer = {
  get available() {
    return offer !== null;
  },
  async prompt() {
    const taken = offer;
    offer = null;
    await taken?.prompt();
  },
};
