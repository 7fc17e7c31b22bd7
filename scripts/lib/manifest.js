// dist/custom-elements.json, from which editors and Storybook learn the element. The analyzer reads
// the class; the rest comes from the types and styles that define it.
import fs from 'node:fs';
import path from 'node:path';
// @ts-expect-error: the package's types describe only its plugins.
import { create, ts } from '@custom-elements-manifest/analyzer';
import { filesIn, ROOT } from './programs.js';

const MODULE = 'dist/lib/player.js';
const TAG = 'dotclock-player';

/** @param {string} file */
const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');

/** @param {string} file */
const parse = (file) => ts.createSourceFile(file, read(file), ts.ScriptTarget.Latest, true);

/** The properties of a typedef. @param {string} file @param {string} name */
function propertiesOf(file, name) {
  const typedef = parse(file)
    .statements.flatMap((/** @type {any} */ statement) => statement.jsDoc ?? [])
    .flatMap((/** @type {any} */ comment) => comment.tags ?? [])
    .find((/** @type {any} */ tag) => tag.name?.text === name);
  /** @type {any[]} */
  const tags = typedef.typeExpression.jsDocPropertyTags;
  return tags.map((tag) => ({
    name: String(tag.name.text),
    description: ts.getTextOfJSDocComment(tag.comment)?.replace(/\s+/g, ' '),
    type: { text: tag.typeExpression.type.getText().replace(/import\(.*?\)\./g, '') },
  }));
}

/** @param {RegExp} pattern with a group for the name */
function namesInShadowTree(pattern) {
  const source = filesIn('js/player/ui').map(read).join('\n');
  const names = new Set([...source.matchAll(pattern)].map((match) => match[1]));
  return [...names].sort().map((name) => ({ name }));
}

export function writeManifest() {
  /** @type {any} */
  const { schemaVersion, modules } = create({ modules: [parse('js/player/element.js')] });
  const [{ name, members }] = modules[0].declarations;
  const types = 'js/player/typed-element.js';
  const element = {
    kind: 'class',
    name,
    description: 'Plays a Game Boy, Game Boy Color or Super Game Boy game, and keeps its save.',
    customElement: true,
    tagName: TAG,
    superclass: { name: 'HTMLElement', package: 'global:' },
    // The analyzer takes the callbacks that the constructor gives to its parts for members.
    members: members
      .filter((/** @type {any} */ member) => !/^(#|on[A-Z])/.test(member.name))
      .map((/** @type {any} */ member) => ({ ...member, name: member.name.replaceAll("'", '') })),
    attributes: propertiesOf(types, 'Attributes'),
    events: propertiesOf(types, 'PlayerEventDetails').map((event) => ({
      ...event,
      type: { text: `CustomEvent<${event.type.text}>` },
    })),
    slots: namesInShadowTree(/'slot', \{ name: '([\w-]+)'/g),
    cssParts: namesInShadowTree(/\bpart: '([\w-]+)'/g),
    cssProperties: namesInShadowTree(/var\((--dotclock-[\w-]+)/g),
  };
  const declaration = { name, module: MODULE };
  const exports = [
    { kind: 'js', name, declaration },
    { kind: 'custom-element-definition', name: TAG, declaration },
  ];
  const module = { kind: 'javascript-module', path: MODULE, declarations: [element], exports };
  const manifest = JSON.stringify({ schemaVersion, modules: [module] }, null, 2);
  fs.writeFileSync(path.join(ROOT, 'dist/custom-elements.json'), manifest);
}
