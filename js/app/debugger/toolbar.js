// The buttons and keys that run the machine forwards and backwards, and the timeline.
import { fill, h } from '../../common/dom.js';
import { hex } from '../../common/hex.js';
import { TICKS_PER_FRAME } from '../../debug/index.js';
import { player } from '../game/current.js';
import { runCommand } from '../game/features.js';
import { anyDialogOpen } from '../ui/dialog.js';
import { icon } from '../ui/dom.js';
import { ICONS as PAGE_ICONS } from '../ui/icons.js';
import { attempt, button } from '../ui/notices.js';
import { codeText, placeText } from './format.js';
import { openShareDialog } from './share.js';
import { ICONS, iconButton } from './widgets.js';

/** @import { Session } from './session.js' */

const PLAY = 'M7 5v14l12-7z';
const PAUSE = 'M8 5v14M16 5v14';

/** @typedef {[label: string, keys: string, icon: string, run: (session: Session) => unknown]} Command */

/** @type {Command[]} */
const BACKWARDS = [
  [
    'Reverse continue',
    'Shift+F8',
    'M17 5v14L5 12z',
    (session) => session.travel((debug) => debug.reverseContinue()),
  ],
  ['Back a frame', 'Shift+F7', 'M6 5v14M19 6v12l-9-6z', (session) => session.stepBack('frame')],
  [
    'Step back into',
    'Alt+F11',
    'M20 12H9M13 8l-4 4 4 4M4 12h.01',
    (session) => session.stepBack('in'),
  ],
  [
    'Step back',
    'Shift+F10',
    'M20 14A8 8 0 0 0 5 11M4 6v6h6M12 18h.01',
    (session) => session.stepBack('over'),
  ],
];

/** @type {Command[]} */
const FORWARDS = [
  [
    'Step over',
    'F10',
    'M4 14a8 8 0 0 1 15-3M20 6v6h-6M12 18h.01',
    (session) => session.step('over'),
  ],
  ['Step into', 'F11', 'M12 3v11M8 10l4 4 4-4M12 20h.01', (session) => session.step('in')],
  ['Step out', 'Shift+F11', 'M12 15V4M8 8l4-4 4 4M12 20h.01', (session) => session.step('out')],
  ['Next frame', 'F7', 'M18 5v14M5 6v12l9-6z', (session) => session.step('frame')],
];

/** @param {Session} session */
function describeStop({ debug, note }) {
  const { stop } = debug;
  if (!stop) return debug.status().live ? 'Running' : 'Replaying. A button takes over.';
  const { reason, access, problem, at } = stop;
  const where = codeText(at);
  if (note) return `${note}, at ${where}`;
  if (access) {
    const [verb, preposition] = access.kind === 'read' ? ['Read', 'from'] : ['Write', 'to'];
    return `${verb} of $${hex(access.value)} ${preposition} ${placeText(access.target)} by ${codeText(access.at)}`;
  }
  if (problem) return `Check failed: ${problem.kind}, at ${codeText(problem.at)}`;
  /** @type {Record<string, string>} */
  const reasons = {
    breakpoint: 'Breakpoint',
    'ld-b-b': 'ld b,b',
    'history-start': 'Start of the history',
  };
  return `${reasons[reason] ?? 'Paused'} at ${where}`;
}

/** @param {Session} session @param {() => void} close */
export function createToolbar(session, close) {
  const { debug } = session;
  function toggle() {
    if (!player.paused) return session.pause();
    player.play();
    player.focus();
  }
  const run = button([], toggle, { className: 'primary run', 'aria-keyshortcuts': 'F8' });
  /** @param {Command[]} commands */
  const tools = (commands) =>
    commands.map(([label, keys, path, act]) => {
      const tool = iconButton(label, path, () => act(session));
      tool.setAttribute('aria-keyshortcuts', keys);
      return Object.assign(tool, { title: `${label} (${keys})` });
    });

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (event.ctrlKey || event.metaKey || anyDialogOpen()) return;
    const keys = `${event.altKey ? 'Alt+' : ''}${event.shiftKey ? 'Shift+' : ''}${event.key}`;
    const act =
      keys === 'F8' ? toggle : [...BACKWARDS, ...FORWARDS].find((row) => row[1] === keys)?.[3];
    if (!act) return;
    event.preventDefault();
    attempt(() => act(session));
  }
  addEventListener('keydown', onKey, { capture: true, signal: session.signal });

  // Its unit is the frame, and 0 is the newest moment.
  const timeline = h('input', { type: 'range', max: 0, 'aria-label': 'History' });
  timeline.oninput = () => {
    const { oldestTicks, newestTicks } = debug.status();
    const ticks = Math.max(oldestTicks, newestTicks + timeline.valueAsNumber * TICKS_PER_FRAME);
    attempt(() => session.travel(() => debug.goTo(ticks)));
  };
  const reason = h('p', { className: 'reason', role: 'status' });
  const moment = h('p', { className: 'moment' });
  const age = h('span', { className: 'age', 'aria-hidden': 'true' });

  function update() {
    const { frame, line, dot, ticks, oldestTicks, newestTicks, ticksPerSecond, live } =
      debug.status();
    const label = player.paused ? 'Continue' : 'Pause';
    if (run.textContent !== label) {
      fill(run, icon(player.paused ? PLAY : PAUSE), h('span', {}, label));
      run.title = `${label} (F8)`;
    }
    const text = player.status === 'ready' && !debug.paused ? 'Not started' : describeStop(session);
    if (reason.textContent !== text) Object.assign(reason, { textContent: text, title: text });
    const beam = line === null ? 'LCD off' : `line ${line} · dot ${dot}`;
    moment.textContent = debug.paused ? `frame ${frame} · ${beam}` : `frame ${frame}`;
    timeline.min = String(Math.floor((oldestTicks - newestTicks) / TICKS_PER_FRAME));
    timeline.value = String(Math.round((ticks - newestTicks) / TICKS_PER_FRAME));
    age.textContent = live ? 'now' : `−${((newestTicks - ticks) / ticksPerSecond).toFixed(2)} s`;
    timeline.setAttribute('aria-valuetext', `Frame ${frame}, ${age.textContent}`);
  }

  const element = h(
    'div',
    { className: 'run-bar' },
    h(
      'div',
      { className: 'transport', role: 'group', 'aria-label': 'Run' },
      tools(BACKWARDS),
      run,
      tools(FORWARDS),
    ),
    h('div', { className: 'timeline' }, timeline, age),
    h(
      'div',
      { className: 'ends' },
      iconButton('Reset the game', PAGE_ICONS.reset, () => runCommand('reset')),
      iconButton('Share a link to this bug', PAGE_ICONS.share, () => openShareDialog(session)),
      iconButton('Close the debugger', ICONS.remove, close),
    ),
    h('div', { className: 'where' }, reason, moment),
  );
  return { element, update };
}
