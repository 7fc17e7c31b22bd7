// Screenshots and video clips, as downloads.

import { download, downloadNotice } from '../../common/files.js';
import { current, player } from '../game/current.js';
import { timeStamp } from '../ui/format.js';
import { attempt, dismiss, notify } from '../ui/notices.js';

const topic = 'clip';

/** The name of the clip being recorded. @type {string | null} */
let clipName = null;

const captureName = () => `${current.game?.name} ${timeStamp()}`;

export async function takeScreenshot() {
  download(await player.screenshot(), `${captureName()}.png`);
  notify(downloadNotice('screenshot'));
}

async function stopClip() {
  const name = clipName;
  if (name === null) return;
  clipName = null;
  dismiss(topic);
  const clip = await player.stopClip();
  download(clip, `${name}.${clip.type.includes('mp4') ? 'mp4' : 'webm'}`);
}

export async function toggleClip() {
  if (clipName !== null) return stopClip();
  await player.startClip();
  clipName = captureName();
  player.addEventListener('unload', () => attempt(stopClip), { once: true });
  notify('Recording', { topic, stay: true, actions: { Stop: stopClip } });
}
