// The picture, on a 2D canvas: at 160x144 that is as quick as WebGL, and works everywhere.
import { BORDER, HEIGHT, WIDTH } from '../../engine/index.js';
import { createContext } from './canvas.js';
import { blend, colorize, PALETTES, parsePalette } from './colors.js';
import { fitPicture } from './fit.js';

/** @import { GameBoy } from "../../engine/index.js" */
/** @import { LoadedGame } from "../game.js" */
/** @import { Settings } from "../settings.js" */

const GAME = { width: WIDTH, height: HEIGHT };

/** @param {Uint8Array} pixels */
const borderImage = (pixels) => new ImageData(new Uint8ClampedArray(pixels), BORDER.width);

/** @param {Settings} settings */
const hasGhosting = ({ lcd, ghosting }) => lcd && ghosting;

/** @param {GameBoy} gameBoy */
const isColor = ({ model }) => /^(cgb|agb)/.test(model);

function createFrame() {
  const bytes = new Uint8Array(GAME.width * GAME.height * 4);
  return { bytes, words: new Int32Array(bytes.buffer) };
}

export class Screen {
  /** Called after each present(). @type {(() => void) | null} */
  onPresent = null;
  /** Called when the picture's shape or the room for it changes. @type {(bordered: boolean, visible: boolean) => void} */
  onLayout = () => {};

  #canvas;
  #context;
  #room;
  #observer = new ResizeObserver(() => this.#layOut());
  #settings;
  #shades = parsePalette(PALETTES.green);
  #model = '';
  /** Whether the machine draws in plain greys. */
  #monochrome = false;
  #current = createFrame();
  #previous = createFrame();
  #scratch = new Int32Array(GAME.width * GAME.height);
  #image = new ImageData(GAME.width, GAME.height);
  #shown = new Int32Array(this.#image.data.buffer);
  #game = createContext(GAME, false);
  /** @type {ImageData | null} */
  #borderImage = null;
  /** @type {CanvasRenderingContext2D | null} */
  #border = null;
  #borderRevision = -1;
  /** @type {CanvasPattern | null} */
  #grid = null;
  /** Frames captured in a row that were all the same. A still picture is not drawn again. */
  #stillFrames = 0;
  #stale = false;
  /** @type {import('./effects.js').Effects | null} */
  #effects = null;
  /** @type {LoadedGame | null} */
  #loaded = null;
  /** The machine whose picture is shown: for a poster, not the game's own. @type {GameBoy | null} */
  #source = null;
  /** The border of a game that runs on a Color, once it has been asked for. @type {{ image?: ImageData } | null} */
  #borrowed = null;

  /** @param {HTMLCanvasElement} canvas @param {HTMLElement} room @param {Settings} settings */
  constructor(canvas, room, settings) {
    this.#canvas = canvas;
    this.#room = room;
    this.#settings = settings;
    this.#context = /** @type {CanvasRenderingContext2D} */ (
      canvas.getContext('2d', { alpha: false })
    );
    for (const surface of [canvas, this.#game.canvas]) {
      surface.addEventListener('contextrestored', () => this.#layOut());
    }
  }

  /** @param {AbortSignal} signal */
  connect(signal) {
    this.#observer.observe(this.#room);
    signal.addEventListener('abort', () => this.#observer.disconnect());
    // Moving to another monitor changes the pixel ratio and no CSS size.
    const watchRatio = () => {
      const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
      query.addEventListener('change', watchRatio, { once: true, signal });
      this.#layOut();
    };
    watchRatio();
  }

  /** @param {Settings} settings */
  configure(settings) {
    const before = this.#settings;
    this.#settings = settings;
    this.#shades = parsePalette(settings.palette);
    if (settings.colorPalette !== before.colorPalette) this.#recolor();
    if (settings.smoothing !== before.smoothing || hasGhosting(settings) !== hasGhosting(before))
      this.#loadEffects();
    this.#borrowBorder();
    this.#layOut();
  }

  /** Shows a game that is new, or that has a new machine. @param {LoadedGame | null} game */
  setGame(game) {
    this.#loaded = game;
    this.#borrowed = null;
    game?.gameBoy.setColorPalette(this.#settings.colorPalette);
    this.#borrowBorder();
    this.show(game?.gameBoy ?? null);
  }

  /** Shows a machine's picture at once, with nothing left of the one before. @param {GameBoy | null} gameBoy */
  show(gameBoy) {
    this.#model = gameBoy?.model ?? '';
    this.#borderRevision = -1;
    this.#borderImage = null;
    if (gameBoy) {
      this.capture(gameBoy);
      this.#previous.words.set(this.#current.words);
    }
    this.#layOut();
  }

  /** Takes the frame just drawn. @param {GameBoy} gameBoy */
  capture(gameBoy) {
    this.#source = gameBoy;
    const frame = this.#previous;
    this.#previous = this.#current;
    this.#current = frame;
    gameBoy.copyPixels(frame.bytes);
    this.#stillFrames = same(frame.words, this.#previous.words) ? this.#stillFrames + 1 : 0;
    this.#stale ||= this.#stillFrames < (this.#settings.frameBlending ? 2 : 1);
    if (this.#effects?.fading) this.#stale = true;

    const { sgb } = gameBoy;
    const monochrome = sgb ? !sgb.colored : this.#model === 'dmg' || this.#model === 'mgb';
    const recolored = monochrome !== this.#monochrome;
    this.#monochrome = monochrome;
    if (recolored) this.#layOut();
    if (sgb && sgb.borderRevision !== this.#borderRevision) {
      this.#borderRevision = sgb.borderRevision;
      const pixels = sgb.border();
      this.#borderImage = pixels && borderImage(pixels);
      this.#layOut();
    }
  }

  present() {
    if (this.#stale) this.#draw(true);
    this.onPresent?.();
  }

  /** The game's 160x144 picture in the colours shown. */
  picture() {
    if (this.#stale) this.#draw();
    return new ImageData(this.#image.data.slice(), GAME.width);
  }

  /** The size of the picture, with the Super Game Boy's border if that is shown. */
  get size() {
    return this.#bordered ? BORDER : GAME;
  }

  /**
   * Fills a canvas with the picture, as large as fits.
   * @param {CanvasRenderingContext2D} context
   * @param {HTMLCanvasElement} [game] @param {HTMLCanvasElement} [frame] In place of the plain ones.
   */
  paint(context, game = this.#game.canvas, frame = this.#border?.canvas) {
    const { canvas } = context;
    const { width, height } = this.size;
    const scale = Math.min(canvas.width / width, canvas.height / height);
    const left = (canvas.width - width * scale) / 2;
    const top = (canvas.height - height * scale) / 2;
    const border = this.#bordered ? frame : null;
    const x = left + (border ? BORDER.left * scale : 0);
    const y = top + (border ? BORDER.top * scale : 0);
    context.imageSmoothingEnabled = game.width > GAME.width;
    if (border || left || top) context.clearRect(0, 0, canvas.width, canvas.height);
    context.drawImage(game, x, y, GAME.width * scale, GAME.height * scale);
    if (border) context.drawImage(border, left, top, width * scale, height * scale);
  }

  get #bordered() {
    return Boolean(this.#shownBorder);
  }

  get #shownBorder() {
    const { border, colorBorder } = this.#settings;
    return border && (this.#borderImage ?? (colorBorder && this.#borrowed?.image));
  }

  /** Running a frame ahead shows the new palette at once, even in a paused game. */
  #recolor() {
    const gameBoy = this.#loaded?.gameBoy;
    gameBoy?.setColorPalette(this.#settings.colorPalette);
    if (gameBoy !== this.#source || !isColor(gameBoy)) return;
    gameBoy.runAhead(1);
    this.show(gameBoy);
  }

  async #loadEffects() {
    this.#effects = null;
    if (!this.#settings.smoothing && !hasGhosting(this.#settings)) return;
    // Without them the game plays just as well.
    const module = await import('./effects.js').catch(() => {});
    const { smoothing } = this.#settings;
    const ghosting = hasGhosting(this.#settings);
    if (!module || !(smoothing || ghosting)) return;
    this.#effects = new module.Effects(this.#shown, { smoothing, ghosting });
    this.#layOut();
  }

  #borrowBorder() {
    const game = this.#loaded;
    const wanted = this.#settings.colorBorder && game?.description.info.sgb;
    if (!wanted || this.#borrowed || !isColor(game.gameBoy)) return;
    /** @type {{ image?: ImageData }} */
    const borrowed = {};
    this.#borrowed = borrowed;
    import('./borrowed-border.js')
      .then(({ borrowBorder }) => borrowBorder(game.description, () => borrowed === this.#borrowed))
      .then((pixels) => {
        if (pixels) borrowed.image = borderImage(pixels);
        this.#layOut();
      })
      .catch(() => {});
  }

  /** @param {boolean} [nextFrame] Whether time has passed since the last picture. */
  #draw(nextFrame = false) {
    this.#stale = false;
    const { width, height } = this.#canvas;
    if (!this.#model) return this.#context.clearRect(0, 0, width, height);
    const shades = this.#monochrome ? this.#shades : null;
    // A Super Game Boy's colours were made for a television.
    const correct = this.#settings.colorCorrection && !this.#model.startsWith('sgb');
    colorize(this.#current.words, this.#shown, shades, correct);
    if (this.#settings.frameBlending) {
      colorize(this.#previous.words, this.#scratch, shades, correct);
      blend(this.#shown, this.#scratch);
    }
    this.#game.putImageData(this.#image, 0, 0);
    const effects = this.#effects;
    this.paint(this.#context, effects?.draw(this.#monochrome, nextFrame), effects?.border);
    if (this.#grid) {
      this.#context.fillStyle = this.#grid;
      this.#context.fillRect(0, 0, width, height);
    }
  }

  #layOut() {
    const canvas = this.#canvas;
    const box = { width: this.#room.clientWidth, height: this.#room.clientHeight };
    const fit = fitPicture(this.size, box, devicePixelRatio, this.#settings);
    canvas.width = this.size.width * fit.prescale;
    canvas.height = this.size.height * fit.prescale;
    canvas.style.width = `${fit.width}px`;
    canvas.style.height = `${fit.height}px`;
    canvas.style.imageRendering = fit.smooth ? 'auto' : 'pixelated';
    this.#grid = fit.grid ? this.#createGrid(fit.prescale) : null;
    const border = this.#shownBorder;
    if (border) {
      this.#border ??= createContext(BORDER);
      this.#border.putImageData(border, 0, 0);
      this.#effects?.setBorder(border);
    }
    this.#draw();
    this.onLayout(this.#bordered, this.#room.getClientRects().length > 0);
  }

  /** The gaps between an LCD's cells: unlit glass on a monochrome one, dark on a colour one. @param {number} cell */
  #createGrid(cell) {
    const tile = createContext({ width: cell, height: cell });
    const glass = this.#monochrome && this.#shades ? this.#shades[3] : 0;
    const gap = Math.max(1, Math.round(cell / 7));
    tile.fillStyle = `rgb(${glass & 0xff} ${(glass >> 8) & 0xff} ${(glass >> 16) & 0xff} / 0.28)`;
    tile.fillRect(0, 0, cell, cell);
    tile.clearRect(0, 0, cell - gap, cell - gap);
    return this.#context.createPattern(tile.canvas, 'repeat');
  }
}

/** @param {Int32Array} a @param {Int32Array} b */
function same(a, b) {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
