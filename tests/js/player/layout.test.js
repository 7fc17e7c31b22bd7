import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { layoutProblem } from '../../../js/player/input/layout.js';
import { DEFAULT_SETTINGS, mergeSettings } from '../../../js/player/settings.js';

const VERSION_1 = JSON.parse(readFileSync(new URL('../fixtures/layout-1.json', import.meta.url)));

test('a layout of version 1 opens whole', () => {
  const { settings, refused } = mergeSettings(DEFAULT_SETTINGS, { layout: VERSION_1 });
  assert.deepEqual([settings.layout, refused], [VERSION_1, []]);
});

test('a bad layout is refused with the cause, and the one in use stays', () => {
  const { settings } = mergeSettings(DEFAULT_SETTINGS, { layout: VERSION_1 });
  const withA = (a) => ({ version: 1, portrait: { buttons: { a } } });
  for (const [layout, cause] of [
    ['left', 'layout must be an object'],
    [{}, 'layout.version must be 1'],
    [{ hands: 3, version: 2 }, 'layout.version must be 1'],
    [{ version: 1, extras: 'turbo-a' }, 'layout.extras must be a list'],
    [{ version: 1, extras: ['turbo-a', 'c'] }, 'layout.extras[1] must be turbo-a or turbo-b'],
    [{ version: 1, landscape: { opacity: 0 } }, 'layout.landscape.opacity must be 0.1 to 1'],
    [{ version: 1, portrait: { buttons: { c: {} } } }, 'layout.portrait.buttons.c is unknown'],
    [JSON.parse('{"version":1,"__proto__":{}}'), 'layout.__proto__ is unknown'],
    [withA(null), 'layout.portrait.buttons.a must be an object'],
    [withA({ x: Number.NaN }), 'layout.portrait.buttons.a.x must be 0 to 1'],
    [withA({ size: '1' }), 'layout.portrait.buttons.a.size must be 0.5 to 2'],
  ]) {
    assert.equal(layoutProblem(layout)?.slice(0, cause.length), cause);
    assert.deepEqual(mergeSettings(settings, { layout }), { settings, refused: ['layout'] });
  }
});

test('whatever stands in for a part of a layout is taken or refused, and never throws', () => {
  const part = fc.constantFrom('extras', 'portrait', 'leftHanded');
  fc.assert(
    fc.property(part, fc.jsonValue(), (name, value) => {
      const problem = layoutProblem({ ...VERSION_1, [name]: value });
      assert(problem === undefined || problem.startsWith(`layout.${name}`));
    }),
    { seed: 1, numRuns: 300 },
  );
});
