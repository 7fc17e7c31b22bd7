// What the dialog shows while a hand-over is under way.
import { MEBIBYTE } from '../../common/bytes.js';
import { fill, h } from '../../common/dom.js';
import { invitationLink, progressView } from '../connect/views.js';
import { player } from '../game/current.js';
import { LOCAL_HOST } from '../share/link-view.js';
import { qrCode } from '../share/qr-code.js';
import { icon } from '../ui/dom.js';
import { hint } from '../ui/fields.js';
import { ICONS } from '../ui/icons.js';
import { button, report } from '../ui/notices.js';
import { CODE_MINUTES, formatCode } from './code.js';

/**
 * @import { Child } from '../../common/dom.js'
 * @import { Peer } from '../../network/peer.js'
 */

const DRAWINGS = {
  devices: ICONS.devices,
  send: 'M4 12h15M13 6l6 6-6 6',
  receive: 'M20 12H5M11 6l-6 6 6 6',
  merge: 'M4 8h15M15 4l4 4-4 4M20 16H5M9 12l-4 4 4 4',
  done: 'M5 12.5l4.5 4.5L19 7.5',
  failed: 'M12 6v8M12 18h.01',
};

const SCAN_TO = {
  send: 'Scan this with the device to continue on',
  receive: 'Scan this with the device that has the game',
  merge: 'Scan this with your other device',
};

/** @param {number} bytes */
const megabytes = (bytes) => (bytes / MEBIBYTE).toFixed(1);

/** @param {keyof typeof DRAWINGS} name */
export const badge = (name) => h('span', { className: `badge ${name}` }, icon(DRAWINGS[name]));

export class Steps {
  #dialog;
  #body;
  #stop = new AbortController();
  /** Aborted once the hand-over is over, or its dialog closed. */
  signal = this.#stop.signal;
  #progress = progressView('');
  #amount = hint('');
  #isStoring = false;

  /** @param {HTMLDialogElement} dialog @param {HTMLElement} body */
  constructor(dialog, body) {
    this.#dialog = dialog;
    this.#body = body;
    dialog.addEventListener('close', () => this.#stop.abort());
  }

  close() {
    this.#dialog.close();
  }

  /** @param {string} text */
  wait(text) {
    this.#showProgress(text);
    this.#amount.textContent = '';
  }

  /** @param {string} text @param {Peer} peer
   * @returns {import('./exchange.js').Progress} */
  transfer(text, peer) {
    /** @type {number[]} */
    let last = [];
    const show = () =>
      this.#showProgress(
        peer.status === 'reconnecting' ? 'The connection dropped. Trying again…' : text,
        ...last,
      );
    const isUnderWay = () => !peer.reason && last[0] < last[1];
    peer.onStatus = () => isUnderWay() && show();
    return (done, total) => {
      last = [done, total];
      this.#amount.textContent = `${megabytes(done)} of ${megabytes(total)} MB`;
      show();
    };
  }

  /** From here on there is no cancelling. @param {string} text
   * @returns {(fraction: number) => void} */
  storing(text) {
    this.#isStoring = true;
    this.#progress.show(text);
    this.#show(badge('devices'), this.#progress.element);
    return (fraction) => this.#progress.show(text, fraction, 1);
  }

  /** @param {string} code @param {import('./protocol.js').Plan} plan
   * @param {import('../../network/servers.js').Servers} servers */
  showCode(code, plan, servers) {
    const link = invitationLink('continue', code, servers);
    this.#show(
      h('p', { className: 'lead', role: 'status' }, SCAN_TO[plan]),
      qrCode(link),
      hint('Or open Dotclock there, choose Menu → Other device, and type'),
      h('p', { className: 'code', translate: false }, formatCode(code)),
      hint(`It works once, for ${CODE_MINUTES} minutes. Show it to no one else.`),
      LOCAL_HOST.test(new URL(link).hostname) &&
        hint('This page’s address works on this computer only. Serve it with --host for a phone.'),
      this.#cancel(),
    );
  }

  /**
   * Rejects if the user cancels, or `peer` closes first.
   * @param {string} title @param {string} text @param {string[]} answers @param {Peer} [peer]
   * @returns {Promise<number>} which answer
   */
  choose(title, text, answers, peer) {
    return new Promise((resolve, reject) => {
      this.signal.throwIfAborted();
      this.signal.addEventListener('abort', () => reject(this.signal.reason));
      peer?.closed.then(reject);
      const buttons = answers.map((answer, i) =>
        button(answer, () => resolve(i), { className: i ? '' : 'primary' }),
      );
      this.#tell('devices', title, text, ...buttons, this.#cancel());
    });
  }

  /** @param {string} name */
  sent(name) {
    // The game goes on over there, so it does not here.
    this.#dialog.addEventListener('close', () => player.pause());
    const done = button('Done', () => this.close(), { className: 'primary' });
    const text = 'Choose “Continue here” on the other device. This one keeps its own copy.';
    this.#tell('done', `${name} was sent`, text, done);
  }

  /** @param {Error} error @param {() => unknown} startAgain */
  fail(error, startAgain) {
    if (this.signal.aborted) return this.#isStoring && report(error);
    const outcome = this.#isStoring
      ? 'Nothing was lost, and it is safe to try again.'
      : 'Nothing was changed on this device.';
    const again = button('Start again', startAgain, { className: 'primary' });
    this.#tell('failed', 'That did not work', error.message, hint(outcome), again);
    this.#stop.abort();
  }

  #cancel() {
    return button('Cancel', () => this.close());
  }

  /** @param {string} text @param {...number} amounts */
  #showProgress(text, ...amounts) {
    const { element, show } = this.#progress;
    show(text, ...amounts);
    if (!element.isConnected) this.#show(badge('devices'), element, this.#amount, this.#cancel());
  }

  /** @param {keyof typeof DRAWINGS} drawing @param {string} title @param {string} text @param {...Child} rest */
  #tell(drawing, title, text, ...rest) {
    const words = [h('p', { className: 'lead' }, title), h('p', {}, text)];
    this.#show(badge(drawing), h('div', { className: 'stack', role: 'alert' }, words), ...rest);
  }

  /** @param {...Child} content */
  #show(...content) {
    if (this.signal.aborted) return;
    const step = h('div', { className: 'step', tabIndex: -1 }, content);
    fill(this.#body, step);
    // Not on a button, where a key that is still down would give an answer.
    step.focus();
  }
}
