/**
 * Waits for `running`, and presses Play if it is offered. Where the browser allows sound, the game
 * starts by itself and the button goes.
 */
export async function pressPlay(frame, running, gesture = 'click') {
  const play = frame.getByRole('button', { name: 'Play', exact: true });
  await Promise.race([running, play[gesture]().catch(() => {})]);
  await running;
}
