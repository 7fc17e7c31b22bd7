// What the debugger takes and answers. All answers are plain data.

/**
 * A bank's number. `boot` is the boot ROM; `palette` is a Color's palette RAM, with the background's
 * 64 bytes from address 0 and the objects' from 64; null is whichever bank is mapped.
 * @typedef {number | 'boot' | 'palette' | null} Bank
 */

/**
 * @typedef {object} Place
 * @property {number} address
 * @property {Bank} bank 0 where the address has only one
 * @property {string | null} symbol such as `Main` or `Main.loop+3`
 * @property {{ file: string, line: number } | null} source for C, `file` is a base name
 */

/**
 * An address, a place, or text: `Main`, `status.score`, `hero.c:12`, `02:4000`, `C000`, `LCDC`, or
 * any expression that gives an address.
 * @typedef {number | string | { address: number, bank?: Bank }} Location
 */

/**
 * @typedef {object} Moment
 * @property {number} ticks half dots since the machine was made; `goTo()` takes them
 * @property {number} frame how many have ended since the debugger was attached, or a reset or load
 * @property {number | null} line 0 to 153, or null while the LCD is off
 * @property {number} dot 0 to 455
 */

/**
 * @typedef {object} Access
 * @property {'read' | 'write'} kind
 * @property {Place} at the instruction; for a DMA, the one that started it
 * @property {Place} target
 * @property {number} value
 * @property {Place | null} copiedFrom the byte that a DMA took
 * @property {number} frame
 * @property {number} ticks as the instruction began
 * @property {boolean} inHistory whether `goTo(ticks)` can reach it
 */

/**
 * Going forward, a watch, a problem and `ld b,b` stop after their instruction. Going back, a watch
 * stops before it.
 * @typedef {Moment & {
 *   reason: 'pause' | 'step' | 'breakpoint' | 'watch' | 'ld-b-b' | 'problem' | 'history-start',
 *   at: Place,
 *   breakpoint?: number,
 *   access?: Access,
 *   problem?: Problem,
 * }} Stop `breakpoint` is the id of the breakpoint or watch
 */

/**
 * @typedef {Moment & {
 *   at: Place,
 *   cpu: 'running' | 'halted' | 'stopped' | 'locked',
 *   ime: boolean,
 *   doubleSpeed: boolean,
 *   colorMode: boolean,
 *   live: boolean,
 *   oldestTicks: number,
 *   newestTicks: number,
 *   ticksPerSecond: number,
 *   bytes: number,
 * }} Status `live` is false in the past; `bytes` is the memory that the debugger uses
 */

/**
 * @typedef {object} BreakpointOptions
 * @property {Location} at text is looked up again whenever the symbols change
 * @property {'execute' | 'read' | 'write' | 'access'} [on] `execute` unless given
 * @property {number} [length] of a watch, in bytes; by default that of the variable, or 1
 * @property {string} [condition] such as `a == 3 && [wLives] < 2`; a watch also has `value`
 * @property {string} [log] such as `lives: {[wLives]}`, written as a message in place of stopping
 * @property {boolean} [enabled]
 */

/**
 * @typedef {BreakpointOptions & { id: number, place: Place | null, error: string | null }} Breakpoint
 *   With an `error` it has no place and does nothing, until new symbols mend it.
 */

/**
 * @typedef {'uninitialized-read' | 'locked-vram' | 'locked-oam' | 'locked-palette' | 'disabled-ram'
 *   | 'lcd-off-outside-vblank' | 'oam-bug' | 'dma-conflict' | 'illegal-opcode' | 'stack-overflow'
 *   | 'bank-switch-under-pc'} CheckKind
 */

/**
 * All the times that one instruction failed one check. `target`, `frame` and `ticks` are the first's.
 * @typedef {object} Problem
 * @property {CheckKind} kind
 * @property {string} message why it fails on a console
 * @property {number} id
 * @property {Place} at
 * @property {Place} target
 * @property {number} count
 * @property {number} frame
 * @property {number} ticks
 * @property {boolean} muted
 */

/** @typedef {Moment & { text: string, from: 'game' | 'log-point', at: Place }} Message */

/**
 * @typedef {object} InputLog
 * @property {boolean} fromPowerOn whether these alone lead here from power-on: nothing was loaded or
 *   edited, and there are no cheats. A battery save must be the same, too.
 * @property {number} ticks of the present moment
 * @property {{ ticks: number, frame: number, player: number, buttons: number, position: number }[]} inputs
 *   each change, as `setButtonMask()` took it
 */

/**
 * @typedef {Place & { text: string, bytes: number[], label: string | null, target: Place | null }} Instruction
 */

/**
 * The place is that of PC, or in a caller of its call.
 * @typedef {Place & { name: string | null, entry: Place | null, interrupt: boolean }} StackFrame
 *   `entry` is where the call went, and `interrupt` says that an interrupt made it
 */

/**
 * @typedef {object} Variable
 * @property {string} name
 * @property {string} expression gives it again, to `evaluate()`, `parts()`, `assign()` or a watch
 * @property {string} text its value, to show
 * @property {string} type empty if it has none
 * @property {number} value of an array or a struct, its address
 * @property {Place | null} place null if it is not in memory
 * @property {number} size in bytes
 * @property {boolean} inRegisters so it is right only while the compiler keeps it there
 * @property {boolean} hasParts
 */

export {};
