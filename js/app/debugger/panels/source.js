// The program's source, with its breakpoints and the line that is about to run.
import { h } from '../../../common/dom.js';
import { attempt, button } from '../../ui/notices.js';
import { bar, empty, faint, select, setOptions } from '../widgets.js';
import { Editor } from './editor.js';

/** @import { Place } from '../../../debug/index.js' */

/** @param {import('../session.js').Session} session @returns {import('../widgets.js').Panel} */
export function sourcePanel(session) {
  const { debug, texts } = session;
  const editor = new Editor({
    toggle: (line) => attempt(() => session.toggleBreakpoint(`${files.value}:${line}`)),
    describe(expression) {
      try {
        return `${expression} = ${debug.evaluate(expression, session.level).text}`;
      } catch {
        return null;
      }
    },
  });
  session.signal.addEventListener('abort', () => editor.view.destroy());
  const files = select('File', [], update);
  const view = h(
    'div',
    { className: 'fills' },
    bar(files, faint('Click a line’s number, or press F9, for a breakpoint.')),
    editor.view.dom,
  );
  const none = empty(
    'There is no source yet. Drop the C or assembly files here, with the .cdb or .sym of this build. ',
    button('Add files', () => session.show('Symbols')),
  );
  /** @type {string | undefined} */
  let shownText;
  /** The line that was last gone to. @type {Place['source']} */
  let wanted = null;
  let isPending = false;

  /** @param {Place | null | undefined} place */
  const lineOf = (place) => (place?.source?.file === files.value ? place.source.line : 0);

  function mark() {
    /** @type {import('./editor.js').LineClasses} */
    const gutter = (debug.symbols?.sources.get(files.value) ?? []).map((line) => [
      line,
      'has-code',
    ]);
    for (const { on, place, enabled, condition, log } of debug.breakpoints.list()) {
      const kind = !enabled ? 'is-off' : condition || log ? 'is-conditional' : '';
      if (on === 'execute' && lineOf(place)) gutter.push([lineOf(place), `has-breakpoint ${kind}`]);
    }
    const running = debug.paused ? lineOf(debug.callStack()[0]) : 0;
    /** @type {import('./editor.js').LineClasses} */
    const lines = running ? [[running, 'is-running']] : [];
    if (wanted?.file === files.value && wanted.line !== running && debug.paused)
      lines.push([wanted.line, 'is-shown']);
    editor.mark(gutter, lines);
  }

  function update() {
    view.hidden = !texts.size;
    none.hidden = !view.hidden;
    if (!texts.size) return;
    const names = [...texts.keys()].sort();
    setOptions(files, names);
    if (isPending && wanted) files.value = wanted.file;
    else if (shownText === undefined)
      files.value = names.find((name) => /^main\./.test(name)) ?? names[0];
    const text = texts.get(files.value) ?? '';
    if (text !== shownText) editor.open(files.value, text);
    shownText = text;
    mark();
    if (isPending && wanted) editor.goTo(wanted.line);
    isPending = false;
  }

  /** @param {Place} place */
  function show(place) {
    wanted = session.hasSource(place) ? place.source : null;
    isPending = true;
  }

  return { name: 'Source', element: h('div', { className: 'fills' }, view, none), update, show };
}
