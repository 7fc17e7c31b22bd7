import { ask } from '../ui/dialog.js';

/**
 * Which saves go on, where a merge finds two. Null if the question is dismissed.
 * @param {Awaited<ReturnType<typeof import('../../storage/merge.js').differingSaves>>} differing
 * @param {string} source of the incoming saves, such as "the backup"
 */
export async function askPreference(differing, source) {
  const names = differing.slice(0, 3).map(({ game }) => game.entry?.name ?? 'an unnamed game');
  if (differing.length > names.length) names.push(`${differing.length - names.length} more`);
  const newer = differing.some(({ newerHere }) => newerHere);
  const older = differing.some(({ newerHere }) => !newerHere);
  /** @type {Record<string, import('../../storage/merge.js').Preference>} */
  const answers = {
    ...(newer && { 'Keep the newer saves': 'newer' }),
    [`Use ${source}'s saves`]: 'incoming',
    ...(older && { 'Keep the saves here': 'stored' }),
  };
  const age = newer && older ? 'a different' : newer ? 'a newer' : 'an older';
  const answer = await ask(
    'Which saves go on?',
    `This browser has ${age} save than ${source} for ${new Intl.ListFormat('en').format(names)}. The save you do not choose stays as an earlier version.`,
    Object.keys(answers),
  );
  return answer ? answers[answer] : null;
}
