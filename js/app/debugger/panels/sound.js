// The four sound channels, each of which can be muted, and the wave channel's samples.
import { h } from '../../../common/dom.js';
import { refill } from '../refill.js';
import { checkbox, contextOf, faint, table, themeColor } from '../widgets.js';

const NOTES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B'];
const NOISE = 3;

/** @param {number} frequency in Hz */
function noteOf(frequency) {
  const semitones = Math.round(57 + 12 * Math.log2(frequency / 440));
  return semitones < 0 ? '' : ` ${NOTES[semitones % 12]}${Math.floor(semitones / 12)}`;
}

/** @param {import('../session.js').Session} session @returns {import('../widgets.js').Panel} */
export function soundPanel(session) {
  const { views } = session.debug;
  const list = h('div');
  const wave = h('canvas', { width: 32, height: 16, className: 'wave', role: 'img' });

  function update() {
    const rows = views
      .channels()
      .map(({ name, on, muted, left, right, volume, frequency, secondsLeft }, i) => [
        name,
        checkbox(h('span', { className: 'unseen' }, `Mute ${name}`), muted, (isMuted) =>
          views.mute(i, isMuted),
        ),
        h('progress', { max: 15, value: on ? volume : 0, 'aria-label': `Volume of ${name}` }),
        on ? `${Math.round(frequency)} Hz${i === NOISE ? '' : noteOf(frequency)}` : faint('off'),
        [left && 'left', right && 'right'].filter(Boolean).join(', ') || faint('none'),
        on && secondsLeft !== null ? `${secondsLeft.toFixed(2)} s` : '',
      ]);
    refill(list, table(['Channel', 'Mute', 'Volume', 'Pitch', 'Output', 'Ends in'], rows));
    const samples = views.wave();
    const context = contextOf(wave);
    context.clearRect(0, 0, 32, 16);
    context.fillStyle = themeColor(wave, '--series-0');
    for (const [x, sample] of samples.entries()) context.fillRect(x, 15 - sample, 1, sample + 1);
    wave.setAttribute('aria-label', `Wave samples: ${samples.join(' ')}`);
  }

  const element = h(
    'div',
    { className: 'padded viewer' },
    h('div', { className: 'side' }, list),
    h('div', {}, h('h2', {}, 'Wave RAM'), wave),
  );
  return { name: 'Sound', element, update };
}
