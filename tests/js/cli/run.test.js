// dotclock run.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { GameBoy } from 'dotclock';
import { encode } from 'fast-png';
import { parseInputScript } from '../../../js/cli/input-script.js';
import { colourOf, decodePng, encodePng } from '../../../js/cli/pictures.js';
import { demoRom, demoStatus } from '../../demo-status.js';
import { cartridge } from '../support/cartridge.js';
import { workspace } from '../support/cli.js';

const GREETER = cartridge(`
    ld hl,text
  next:
    ld a,[hl+]
    and a
    jr z,done
    ldh [$ff01],a
    write $ff02, $81
  sending:
    ldh a,[$ff02]
    rlca
    jr c,sending
    jr next
  done:
    write $c000, 42
    ld b,7
    ld b,b
  idle:
    jr idle
  text:
    db 72, 105, 27, $9b, 10, 0`);

test('a run to the breakpoint gives registers, serial text and memory', async (t) => {
  const { dotclock, read } = workspace(t, { 'test.gb': GREETER });
  const args = '--until-breakpoint --model mgb --serial out/serial.txt --peek $C000,104-105';
  const { code, out } = await dotclock('run', 'test.gb', ...args.split(' '));
  const { model, breakpoint, registers, serial, memory } = JSON.parse(out);
  assert.deepEqual([code, model, breakpoint, registers.b], [0, 'mgb', true, 7]);
  assert.equal(serial, 'Hi\x1b\x9b\n');
  assert.doesNotMatch(out.replaceAll('\n', ''), /\p{Cc}/u);
  assert.equal(read('out/serial.txt').toString('latin1'), serial);
  assert.deepEqual(memory, { $C000: 42, $0104: 0xce, $0105: 0xed });
});

test('a breakpoint that never comes fails, and the picture is still written', async (t) => {
  const { dotclock, read } = workspace(t, { 'idle.gb': cartridge() });
  const args = 'run idle.gb --until-breakpoint --frames 7 --png last.png';
  const { code, out, err } = await dotclock(...args.split(' '));
  assert.deepEqual([code, JSON.parse(out).frames], [1, 7]);
  assert.match(err, /LD B,B did not come within 7 frames/);
  assert.equal(decodePng(read('last.png')).width, 160);
});

test('scripted play writes the picture, sound, save and state that the engine makes', async (t) => {
  const { dotclock, read } = workspace(t, { 'demo.gb': demoRom, 'keys.txt': '30:A # start\n' });
  const outputs = '--png a.png --wav a.wav --save-out a.sav --state-out a.state';
  const args = `run demo.gb --frames 240 --input-file keys.txt --input 200-210:a ${outputs}`;
  assert.equal((await dotclock(...args.split(' '))).code, 0);

  const gb = await GameBoy.create(demoRom, { sampleRate: 48000 });
  for (let frame = 0; frame < 240; frame++) {
    gb.setButtons((frame >= 30 && frame < 35) || (frame >= 200 && frame <= 210) ? ['a'] : []);
    gb.runFrames(1);
  }
  assert.equal(demoStatus(gb).phase, 'playing');
  assert.deepEqual(decodePng(read('a.png')).data, gb.pixels());
  assert.deepEqual(new Uint8Array(read('a.sav')), gb.batterySave());

  const [wav, samples] = [read('a.wav'), gb.takeAudio()];
  assert.match(wav.toString('latin1', 0, 40), /^RIFF....WAVEfmt .*data$/s);
  const fields = [4, 24, 40].map((at) => wav.readUInt32LE(at));
  assert.deepEqual(fields, [wav.length - 8, 48000, samples.length * 2]);
  assert(samples.every((sample, i) => Math.abs(wav.readInt16LE(44 + 2 * i) - sample * 32767) < 1));

  const peekHighScore = async (...options) =>
    JSON.parse((await dotclock('run', 'demo.gb', '--peek', 'C0A4', ...options)).out).memory.$C0A4;
  assert(demoStatus(gb).highScore > 0);
  assert.equal(
    await peekHighScore('--state', 'a.state', '--frames', '0'),
    demoStatus(gb).highScore,
  );
  assert.equal(await peekHighScore('--save', 'a.sav', '--frames', '30'), demoStatus(gb).highScore);
});

test('--expect compares with a picture at any scale, and --diff shows where', async (t) => {
  const { dotclock, read, write } = workspace(t, { 'demo.gb': demoRom });
  const run = (args) => dotclock('run', 'demo.gb', '--frames', '30', ...args.split(' '));
  await run('--png big.png --scale 3');
  const big = decodePng(read('big.png'));
  assert.deepEqual([big.width, big.height], [480, 432]);
  assert.equal((await run('--expect big.png')).code, 0);

  big.data[((3 * 20 + 1) * 480 + 3 * 10 + 1) * 4] ^= 0x80;
  write('changed.png', encodePng(big));
  const { code, out, err } = await run('--expect changed.png --diff diff.png');
  assert.deepEqual([code, JSON.parse(out).differingPixels], [1, 1]);
  assert.match(err, /x 10, y 20/);
  assert.deepEqual([...colourOf(decodePng(read('diff.png')), 2 * (320 + 10), 2 * 20)], [255, 0, 0]);
});

test('a state brings its own model', async (t) => {
  const { dotclock } = workspace(t, { 'idle.gb': cartridge() });
  await dotclock('run', 'idle.gb', '--frames', '1', '--model', 'cgb-c', '--state-out', 'a.state');
  const { out } = await dotclock('run', 'idle.gb', '--frames', '1', '--state', 'a.state');
  assert.equal(JSON.parse(out).model, 'cgb-c');
});

test('pictures are read in the forms that optimisers leave them in', () => {
  const greys = (png) =>
    [...decodePng(encode({ width: 3, height: 2, ...png })).data].filter((_, i) => i % 4 === 1);
  const expected = [0, 85, 170, 255, 170, 0];
  const packed = { data: Uint8Array.of(0b00011000, 0b11100000), depth: 2, channels: 1 };
  assert.deepEqual(greys(packed), expected);
  assert.deepEqual(
    greys({ ...packed, palette: [0, 85, 170, 255].map((g) => [1, g, 2]) }),
    expected,
  );
  const deep = { data: Uint16Array.from(expected, (grey) => grey * 257), depth: 16, channels: 1 };
  assert.deepEqual(greys(deep), expected);
});

test('input entries overlap, and a range holds both its ends', () => {
  const buttonsAt = parseInputScript('1:a, 4-7:right+b');
  assert.deepEqual([0, 1, 4, 5, 6, 7, 8].map(buttonsAt), [0, 1, 0x13, 0x13, 0x12, 0x12, 0]);
  assert.throws(() => parseInputScript('9-3:a'), /ends before it begins/);
  assert.throws(() => parseInputScript('start'), /"start" is not like/);
});

test('an illegal opcode is reported with its place, and the exit code stays', async (t) => {
  const rom = cartridge('write $2000, 2 \n jp $4010 \n org $8010 \n db $dd', {
    type: 0x19,
    romSize: 1,
  });
  const { dotclock } = workspace(t, { 'crash.gb': rom, 'fine.gb': GREETER });
  const { code, out, err } = await dotclock('run', 'crash.gb', '--frames', '2');
  const message = 'The game crashed: illegal opcode $DD at $4010 in ROM bank 2.';
  assert.deepEqual(JSON.parse(out).crash, { address: 0x4010, opcode: 0xdd, bank: 2, message });
  assert.ok(err.includes(message));
  assert.equal(code, 0);
  assert.equal('crash' in JSON.parse((await dotclock('run', 'fine.gb')).out), false);
});
