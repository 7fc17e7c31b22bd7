// One editor's session: the protocol's order of events, and the requests that run the machine.
import { DebugSession, Event, Response } from '@vscode/debugadapter';
import { refusal } from '../../common/refusal.js';
import { problemText } from '../debugging.js';
import { printable } from '../terminal.js';
import { EditorBreakpoints, EXCEPTION_FILTERS } from './breakpoints.js';
import { inspections } from './inspections.js';
import { Target } from './target.js';

/** @import { Stop } from '../../debug/index.js' */
/** @import { StepKind } from '../../debug/debugger.js' */

/** @typedef {Record<string, (args: any) => unknown>} Handlers each gives its response's body */

const THREAD = { id: 1, name: 'SM83' };

/** A client may launch first or configure first. Breakpoints can be verified only after a launch. */
const WAIT_FOR_LAUNCH_MS = 500;

const CAPABILITIES = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsDataBreakpoints: true,
  supportsDisassembleRequest: true,
  supportsEvaluateForHovers: true,
  supportsFunctionBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsLogPoints: true,
  supportsReadMemoryRequest: true,
  supportsSetVariable: true,
  supportsStepBack: true,
  supportsSteppingGranularity: true,
  supportsTerminateRequest: true,
  supportsWriteMemoryRequest: true,
  exceptionBreakpointFilters: EXCEPTION_FILTERS,
};

/** @type {Record<Stop['reason'], string>} */
const REASONS = {
  pause: 'pause',
  step: 'step',
  breakpoint: 'breakpoint',
  watch: 'data breakpoint',
  'ld-b-b': 'breakpoint',
  problem: 'exception',
  'history-start': 'entry',
};

export class Session extends DebugSession {
  /** @type {Target | null} */
  #target = null;
  #breakpoints = new EditorBreakpoints();
  /** Requests are answered in turn, and an event follows the response that caused it. */
  #turn = Promise.resolve();
  /** Where each of the last steps began, so that a step back undoes it. @type {number[]} */
  #steps = [];
  #defaults;
  #configured = false;
  #stopOnEntry = false;
  /** @type {NodeJS.Timeout | undefined} */
  #waitForLaunch;
  #end = () => {};

  /** @param {{ program?: string, port?: number }} defaults for `launch` */
  constructor(defaults) {
    super();
    this.#defaults = defaults;
  }

  /** Resolves when the editor has left. @param {NodeJS.ReadStream} input @param {NodeJS.WriteStream} output */
  async serve(input, output) {
    await new Promise((resolve) => {
      this.#end = () => resolve(null);
      input.on('end', this.#end);
      this.start(input, output);
    });
    await this.#turn;
    clearTimeout(this.#waitForLaunch);
    this.#target?.close();
    input.destroy();
  }

  /** @override */
  shutdown() {
    this.#end();
  }

  /** @override @param {any} request */
  dispatchRequest(request) {
    this.#inTurn(async () => {
      /** @type {any} */
      const response = new Response(request);
      try {
        const { command } = request;
        if (!Object.hasOwn(this.#handlers, command)) {
          throw refusal('unsupported', `The request "${command}" is not supported.`);
        }
        response.body = await this.#handlers[command](request.arguments ?? {});
      } catch (error) {
        response.success = false;
        response.message = /** @type {Error} */ (error).message;
        const showUser = request.command === 'launch';
        response.body = { error: { id: 1, format: response.message, showUser } };
      }
      this.sendResponse(response);
    });
  }

  /** @param {() => void | Promise<void>} work */
  #inTurn(work) {
    this.#turn = this.#turn.then(work);
  }

  /** @param {string} name @param {object} [body] */
  #tell(name, body) {
    this.#inTurn(() => this.sendEvent(new Event(name, body)));
  }

  /** @param {string} text @param {string} category */
  #say(text, category = 'console') {
    this.#tell('output', { category, output: `${text.split('\n').map(printable).join('\n')}\n` });
  }

  #launched() {
    if (this.#target) return this.#target;
    throw refusal('not-launched', 'No game has been launched.');
  }

  #askForConfiguration() {
    if (this.#waitForLaunch) this.#tell('initialized');
    clearTimeout(this.#waitForLaunch);
    this.#waitForLaunch = undefined;
  }

  /** @param {any} args */
  async #launch(args) {
    if (this.#target) throw refusal('launched', 'A game is already running.');
    // Whether or not it succeeds, the event comes after this request's turn.
    this.#askForConfiguration();
    const target = await Target.open({ ...this.#defaults, ...args }, (note) => this.#say(note));
    this.#target = target;
    this.#stopOnEntry = !!args.stopOnEntry && !args.noDebug;
    /** @param {string} type @param {(detail: any) => void} listener */
    const on = (type, listener) =>
      target.debug.addEventListener(type, (event) =>
        listener(/** @type {CustomEvent} */ (event).detail),
      );
    on('stop', (stop) => this.#stopped(stop));
    on('message', ({ text }) => this.#say(text, 'stdout'));
    on('problem', (problem) => this.#say(problemText(problem), 'stderr'));
    for (const breakpoint of args.noDebug ? [] : await this.#breakpoints.attach(target)) {
      this.#tell('breakpoint', { reason: 'changed', breakpoint });
    }
    this.#say(`The game is shown at ${target.screen.url}`);
    this.#begin();
  }

  #begin() {
    if (!this.#target || !this.#configured) return;
    if (this.#stopOnEntry) {
      this.#tell('stopped', { reason: 'entry', threadId: THREAD.id, allThreadsStopped: true });
    } else {
      this.#target.play();
    }
  }

  /** @param {Stop} stop */
  #stopped({ reason, breakpoint, problem }) {
    this.#inspections.forget();
    const hit = this.#breakpoints.hit(breakpoint);
    if (reason === 'history-start') this.#say('This is the start of the history.');
    this.#tell('stopped', {
      reason: hit?.reason ?? REASONS[reason],
      description: problem?.kind,
      text: problem?.message,
      hitBreakpointIds: hit && [hit.id],
      threadId: THREAD.id,
      allThreadsStopped: true,
    });
  }

  /** @param {StepKind} kind @param {{ granularity?: string }} args */
  #step(kind, { granularity }) {
    const target = this.#launched();
    this.#steps.push(target.debug.status().ticks);
    const by = granularity === 'instruction' ? 'instruction' : 'line';
    if (!target.debug.step(kind, { by })) target.play();
  }

  /** @param {{ granularity?: string }} args */
  #stepBack({ granularity }) {
    const { debug } = this.#launched();
    const ticks = this.#steps.pop() ?? -1;
    if (granularity === 'instruction') {
      this.#steps = [];
      debug.stepBack('in', { by: 'instruction' });
    } else if (ticks >= debug.status().oldestTicks) {
      debug.goTo(ticks);
    } else {
      debug.stepBack('over');
    }
  }

  #inspections = inspections(
    () => this.#launched(),
    (line) => line - 1 + this.#breakpoints.firstLine,
  );

  /** @type {Handlers} */
  #handlers = {
    initialize: ({ linesStartAt1 = true, pathFormat = 'path' }) => {
      if (pathFormat !== 'path') throw refusal('unsupported', 'Paths must be native, not URIs.');
      this.#breakpoints.firstLine = linesStartAt1 ? 1 : 0;
      this.#waitForLaunch = setTimeout(() => this.#askForConfiguration(), WAIT_FOR_LAUNCH_MS);
      return CAPABILITIES;
    },
    launch: (args) => this.#launch(args),
    configurationDone: () => {
      if (this.#configured) return;
      this.#configured = true;
      this.#begin();
    },
    threads: () => ({ threads: [THREAD] }),
    continue: () => {
      this.#steps = [];
      this.#launched().debug.resume();
      this.#launched().play();
      return { allThreadsContinued: true };
    },
    pause: () => this.#launched().debug.pause(),
    next: (args) => this.#step('over', args),
    stepIn: (args) => this.#step('in', args),
    stepOut: (args) => this.#step('out', args),
    stepBack: (args) => this.#stepBack(args),
    reverseContinue: () => {
      this.#steps = [];
      this.#launched().debug.reverseContinue();
    },
    terminate: () => {
      this.#target?.close();
      this.#tell('terminated');
    },
    disconnect: () => this.#end(),
    ...this.#breakpoints.handlers,
    ...this.#inspections.handlers,
  };
}
