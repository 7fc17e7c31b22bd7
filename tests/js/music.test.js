// GBS music and Pocket ROMs, through the API and the command line.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { describeRom, GameBoy, identifyFile } from 'dotclock';
import { musicFile, TRACK } from './support/music-file.js';
import { needsRoms, romPath } from './support/test-roms.js';

const CLI = path.join(import.meta.dirname, '../../js/cli/dotclock.js');

test('a music file is known by its content, and tells its title', async () => {
  assert.equal(await identifyFile(musicFile()), 'rom');
  const info = await describeRom(musicFile({ first: 2 }));
  const music = { tracks: 3, firstTrack: 2, title: 'Tunes', author: 'A. Composer', copyright: '' };
  assert.deepEqual([info.title, info.music, info.problems], ['Tunes', music, []]);
  const gb = await GameBoy.create(musicFile({ first: 2 }), { mapper: info.mapper });
  assert.deepEqual(gb.cartridge.info, info);
  assert.throws(() => gb.cartridge.playTrack(4), { code: 'no-such-track' });
  gb.runFrames(2);
  assert.deepEqual([gb.cartridge.track, gb.peek(TRACK)], [2, 1]);
  gb.dispose();
});

test('titles are read as UTF-8, Shift JIS or Windows-1252', async () => {
  const titleOf = async (title) => (await describeRom(musicFile({ title }))).title;
  assert.equal(await titleOf('Café ♪'), 'Café ♪');
  assert.equal(await titleOf(Buffer.from('82ab82b8', 'hex')), 'きず');
  assert.equal(await titleOf(Buffer.from('Géant', 'latin1')), 'Géant');
});

test('--wav records the track that --track names', (t) => {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'dotclock-music-'));
  t.after(() => fs.rmSync(cwd, { recursive: true }));
  fs.writeFileSync(path.join(cwd, 'tunes'), musicFile());
  const args = ['run', 'tunes', '--track', '3', '--frames', '90', '--wav', 'out.wav'];
  execFileSync(process.execPath, [CLI, ...args], { cwd });
  const second = fs.readFileSync(path.join(cwd, 'out.wav')).subarray(-48000 * 4);
  let rises = 0;
  for (let at = 4; at < second.length; at += 4) {
    if (second.readInt16LE(at - 4) < 0 && second.readInt16LE(at) >= 0) rises++;
  }
  assert(Math.abs(rises - 512) <= 1, `${rises} Hz`);
});

const POCKET = 'reported/witchs-tower.pocket';

test("Witch's Tower for the Pocket shows what its .gb shows", needsRoms(POCKET), async (t) => {
  const start = (name) => GameBoy.create(fs.readFileSync(romPath(name)));
  const machines = await Promise.all([POCKET, 'reported/witchs-tower.gb'].map(start));
  t.after(() => machines.map((gb) => gb.dispose()));
  const seen = new Set();
  for (const button of ['b', 'start', 'a', 'a']) {
    const [pocket, plain] = machines.map((gb) => {
      gb.setButtons([button]);
      gb.runFrames(5);
      gb.setButtons([]);
      gb.runFrames(200);
      return Buffer.from(gb.pixels()).toString('latin1');
    });
    assert(pocket === plain, `after ${button}`);
    seen.add(pocket);
  }
  assert(seen.size > 1);
});
