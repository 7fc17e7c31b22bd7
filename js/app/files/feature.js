// The ways in which files reach the page.

import { optional } from '../../common/optional.js';
import { byId } from '../ui/dom.js';
import { ICONS } from '../ui/icons.js';
import { attempt } from '../ui/notices.js';

/** Loaded with the first files. @type {typeof import('./open-files.js') | undefined} */
let opener;

/** @param {File[]} files */
async function openFiles(files) {
  if (!files.length) return;
  opener = await import('./open-files.js');
  await opener.openFiles(files);
}

const picker = /** @type {HTMLInputElement} */ (byId('picker'));

const pickAndOpen = () => picker.click();

function acceptFiles() {
  picker.addEventListener('change', () => {
    const files = [...(picker.files ?? [])];
    picker.value = ''; // or choosing the same file again, as after a rebuild, would be no change
    attempt(() => openFiles(files));
  });
  const hint = byId('drop-hint');
  const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes('Files');
  addEventListener('dragover', (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    hint.hidden = false;
  });
  addEventListener('dragleave', () => {
    hint.hidden = true;
  });
  addEventListener('drop', (event) => {
    hint.hidden = true;
    if (!hasFiles(event) || event.defaultPrevented) return;
    event.preventDefault();
    attempt(() => openFiles([...(event.dataTransfer?.files ?? [])]));
  });
  // "Open with" in the system's file manager, once the app is installed.
  /** @param {{ files: FileSystemFileHandle[] }} launch */
  const openLaunched = ({ files }) =>
    attempt(async () => openFiles(await Promise.all(files.map((handle) => handle.getFile()))));
  optional(() => /** @type {any} */ (window).launchQueue.setConsumer(openLaunched));
}

/** @type {import('../game/features.js').Feature} */
export default {
  commands: { open: pickAndOpen },
  pageMenu: () => [{ label: 'Open ROM', icon: ICONS.open, run: pickAndOpen }],
  start: acceptFiles,
  opened: (game) => opener?.useWaitingFiles(game),
};
