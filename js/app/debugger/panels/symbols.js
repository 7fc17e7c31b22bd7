// The files that were loaded, and a search through their names.
import { h } from '../../../common/dom.js';
import { readAll } from '../../game/read-files.js';
import { pickFiles } from '../../ui/files.js';
import { counted } from '../../ui/format.js';
import { button } from '../../ui/notices.js';
import { isProjectFile } from '../find-files.js';
import { addressText } from '../format.js';
import { refill } from '../refill.js';
import { bar, empty, link, table, textInput } from '../widgets.js';

const MOST_SHOWN = 100;

/**
 * @param {import('../session.js').Session} session
 * @param {(files: import('../find-files.js').ProjectFile[]) => Promise<unknown>} takeSources
 * @returns {import('../widgets.js').Panel}
 */
export function symbolsPanel(session, takeSources) {
  const { debug } = session;
  const filter = textInput('Find a symbol', {
    type: 'search',
    placeholder: 'Find a symbol',
    oninput: update,
  });
  const list = h('div', { className: 'scrolls padded' });

  async function pick() {
    const picked = await pickFiles({ multiple: true });
    const files = (await Promise.all(picked.map(readAll))).flat().filter(isProjectFile);
    if (files.length) await takeSources(files);
    else if (picked.length)
      throw new Error('Choose .sym, .noi, .map or .cdb files, and C or assembly source.');
  }

  /** @param {import('../../../debug/index.js').Place} place */
  const show = (place) =>
    place.address < 0x8000 ? session.showCode(place) : session.show('Memory', place);

  function update() {
    const { symbols } = debug;
    if (!symbols?.files.length) {
      return refill(
        list,
        empty(
          'No symbols were found. Drop or add the .sym, .noi, .map or .cdb of this build, and its source.',
        ),
      );
    }
    const names = symbols.files.map(({ name, skipped, firstSkipped }) =>
      skipped ? `${name} (${counted(skipped, 'line')} skipped, from line ${firstSkipped})` : name,
    );
    const found = symbols.search(filter.value.trim(), MOST_SHOWN);
    refill(
      list,
      h(
        'p',
        { className: 'faint' },
        `${counted(symbols.count, 'symbol')} from ${names.join(', ')}. ${counted(session.texts.size, 'source file')}.`,
      ),
      table(
        ['Name', 'Address'],
        found.map((place) => [link(place.name, () => show(place)), addressText(place)]),
      ),
      found.length === MOST_SHOWN && empty(`These are the first ${MOST_SHOWN}.`),
    );
  }

  return {
    name: 'Symbols',
    element: h('div', { className: 'fills' }, bar(filter, button('Add files…', pick)), list),
    update,
  };
}
