// CodeMirror as a read-only view of source, with a gutter for breakpoints and a marked line.
import { standardKeymap } from '@codemirror/commands';
import { StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { c } from '@codemirror/legacy-modes/mode/clike';
import { simpleMode } from '@codemirror/legacy-modes/mode/simple-mode';
import { searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, RangeSet } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  GutterMarker,
  gutterLineClass,
  hoverTooltip,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { h } from '../../../common/dom.js';
import { isAssemblyFile } from '../../../debug/index.js';

const C = StreamLanguage.define(c);
const ASSEMBLY = StreamLanguage.define(
  simpleMode({
    start: [
      { regex: /;.*/, token: 'comment' },
      { regex: /"(?:[^\\"]|\\.)*"?/, token: 'string' },
      { regex: /[\w.#@$]+::?/, token: 'def' },
      { regex: /\s+[a-z_.]\w*(?![\w.:])/i, sol: true, token: 'keyword' },
      { regex: /(?:\$|0x)[\da-f_]+|%[01_]+|\d+/i, token: 'number' },
      { regex: /[\w.#@]+/, token: null },
    ],
  }),
);

class ClassMarker extends GutterMarker {
  /** @param {string} name */
  constructor(name) {
    super();
    this.elementClass = name;
  }
}

/** @typedef {Array<[line: number, className: string]>} LineClasses */

export class Editor {
  #marks = new Compartment();
  #shownMarks = '';
  #extensions;
  view = new EditorView();

  /** @param {{ toggle: (line: number) => void, describe: (expression: string) => string | null }} hooks */
  constructor({ toggle, describe }) {
    /** @param {number} position */
    const toggleAt = (position) => {
      toggle(this.view.state.doc.lineAt(position).number);
      return true;
    };
    const values = hoverTooltip(({ state }, position) => {
      const word = state.wordAt(position);
      if (!word) return null;
      // A member means nothing without the struct before it.
      const upToWord = state.sliceDoc(state.doc.lineAt(position).from, word.to).slice(-200);
      const text = describe(/[a-z_](?:\w|\.|->)*$/i.exec(upToWord)?.[0] ?? '');
      return text
        ? { pos: word.from, end: word.to, above: true, create: () => ({ dom: h('div', {}, text) }) }
        : null;
    });
    this.#extensions = [
      EditorState.readOnly.of(true),
      lineNumbers({ domEventHandlers: { click: (_, line) => toggleAt(line.from) } }),
      syntaxHighlighting(classHighlighter),
      keymap.of([
        { key: 'F9', run: ({ state }) => toggleAt(state.selection.main.head) },
        ...searchKeymap,
        ...standardKeymap,
      ]),
      values,
      this.#marks.of([]),
    ];
  }

  /** @param {string} name @param {string} text */
  open(name, text) {
    const attributes = { 'aria-label': `Source of ${name}`, tabindex: '0', inputmode: 'none' };
    const extensions = [
      this.#extensions,
      isAssemblyFile(name) ? ASSEMBLY : C,
      EditorView.contentAttributes.of(attributes),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
    this.#shownMarks = '';
  }

  /** @param {number} line which a stale file may not have */
  #startOf(line) {
    const { doc } = this.view.state;
    return doc.line(Math.max(1, Math.min(line, doc.lines))).from;
  }

  /** @param {LineClasses} gutter @param {LineClasses} lines */
  mark(gutter, lines) {
    const marks = JSON.stringify([gutter, lines]);
    if (marks === this.#shownMarks) return;
    this.#shownMarks = marks;
    const markers = gutter.map(([line, name]) => new ClassMarker(name).range(this.#startOf(line)));
    const decorations = lines.map(([line, name]) =>
      Decoration.line({ class: name }).range(this.#startOf(line)),
    );
    this.view.dispatch({
      effects: this.#marks.reconfigure([
        gutterLineClass.of(RangeSet.of(markers, true)),
        EditorView.decorations.of(Decoration.set(decorations, true)),
      ]),
    });
  }

  /** @param {number} line */
  goTo(line) {
    const anchor = this.#startOf(line);
    const { scrollTop, clientHeight } = this.view.scrollDOM;
    const { top, bottom, height } = this.view.lineBlockAt(anchor);
    const isInView = top - height > scrollTop && bottom + 2 * height < scrollTop + clientHeight;
    const effects = EditorView.scrollIntoView(anchor, { y: isInView ? 'nearest' : 'center' });
    this.view.dispatch({ selection: { anchor }, effects });
  }
}
