/** What the central processor knows of resources/firmware/trap.s; see docs/trap-handler.md. */
import { UserError } from '../../../../shared/errors';
import { advice } from '../../../../shared/remedies';
import { wordAt, wordBytes, wordsOf } from '../../../pdp11/bytes';
import { PRIORITY_7 } from '../../../pdp11/registers';
import type { Executable } from '../../../toolchain/ld/executable';
import type { FaultCause, Image, Processor } from '../../target';
import type { PackageTable } from './package';

const SIGNATURE_ADDRESS = 0o40;
const SIGNATURE = 0o50123; // "SP"
const VERSION = 1;

/** Where to restart a halted program: the trap handler's `iot`, which leads to a core file. */
export const CORE_RESTART = 2;

export const AREA_ADDRESS = 0o46;
export const AREA_BYTES = 10;
export const SWITCH_REGISTER = 0o177570;
export const SAMPLE_COUNT = 32;

/** Offsets from `settings`. */
export const SETTING = { profile: 0o12, range: 0o22, times: 0o26, serial: 0o36 } as const;
/** The four words before the start-up routine. */
const STARTUP = { attention: -8, clear: -6, exit: -4, firstSp: -2 } as const;

/** The cause byte: a call's number, perhaps with INDIRECT, or FAULT plus an entry's offset. */
export const CAUSE = { number: 0o77, indirect: 0o100, fault: 0o200 } as const;
const ENTRY_BYTES = 4;
const ENTRIES: readonly FaultCause[] = [
  'bus error',
  'illegal instruction',
  'breakpoint',
  'iot',
  'emt',
  'floating point',
  'stray interrupt',
  'switch register',
  'attention',
];

/** Beyond this a buffer at the top of the program's memory would run past the package. */
export const MAX_AHEAD_BYTES = 1024;
const SETTINGS_BYTES = 0o40;
/** Of the handler's code: two hooks, the first sp, the last `rti` and the entry for calls. */
const CHANGING_WORDS = 6;
const RTI = 0o2;
const RTT = 0o6;
const JMP_ABSOLUTE = 0o137;

export interface HandlerLayout {
  settings: number;
  attention: number;
  clear: number;
  /** The entry for a system call, and the routine that every entry calls. */
  call: number;
  trap: number;
  /** The start-up routine, with all the other routines below it. */
  boot: number;
}

export function hasTrapHandler(image: Uint8Array): boolean {
  return wordsOf(image.subarray(SIGNATURE_ADDRESS, SIGNATURE_ADDRESS + 2))[0] === SIGNATURE;
}

/** Whether the handler in a copy of memory is no longer the one that the executable has. */
export function isHandlerDamaged(memory: Uint8Array, { image, header }: Executable): boolean {
  const start = wordAt(image, SIGNATURE_ADDRESS + 4) + SETTINGS_BYTES + 2;
  const loaded = wordsOf(image.subarray(start, header.entry));
  const changed = loaded.filter((word, index) => word !== wordAt(memory, start + 2 * index));
  return !hasTrapHandler(memory) || changed.length > CHANGING_WORDS;
}

export const returnFromTrap = ({ model }: Processor): number => (model === '11/20' ? RTI : RTT);

export function faultCauseOf(causeByte: number): FaultCause {
  return ENTRIES[(causeByte - CAUSE.fault) / ENTRY_BYTES] ?? 'wild stack';
}

/** A copy of the image with its trap handler set up for this satellite. Calls go first to `shortcut`. */
export function prepareImage(
  image: Image,
  rom: PackageTable,
  processor: Processor,
  { aheadBytes, shortcut }: { aheadBytes: number; shortcut?: number },
): { bytes: Uint8Array; layout: HandlerLayout } {
  const bytes = Uint8Array.from(image.bytes);
  const words = wordsOf(bytes);
  const loaded = (address: number): number => words[address / 2];
  const put = (address: number, ...values: number[]): void => {
    if (!(address + 2 * values.length <= bytes.length)) throw damaged();
    bytes.set(wordBytes(values), address);
  };

  const version = loaded(SIGNATURE_ADDRESS + 2);
  if (!hasTrapHandler(bytes) || version !== VERSION) throw damaged();
  const attention = loaded(image.entry + STARTUP.attention);
  const [jsr, distance] = [loaded(attention), loaded(attention + 2)];
  const layout: HandlerLayout = {
    settings: loaded(SIGNATURE_ADDRESS + 4),
    attention,
    call: attention + ENTRY_BYTES,
    trap: attention + ENTRY_BYTES + distance,
    clear: loaded(image.entry + STARTUP.clear),
    boot: image.entry,
  };

  // The image may be a copy of a running program.
  bytes.fill(0, AREA_ADDRESS, AREA_ADDRESS + AREA_BYTES);
  bytes.fill(0, layout.settings, layout.settings + SETTINGS_BYTES);
  put(layout.call, ...(shortcut ? [JMP_ABSOLUTE, shortcut] : [jsr, distance - ENTRY_BYTES]));
  put(rom.linkVector, rom.serve, PRIORITY_7);
  // Any word that is never -1 will do for a missing switch register.
  const switches = processor.hasSwitchRegister ? SWITCH_REGISTER : SIGNATURE_ADDRESS;
  put(layout.settings, rom.serve, rom.report, switches, rom.memoryTop, aheadBytes);
  put(layout.settings + SETTING.range, bytes.length, image.bssBytes);
  put(image.entry + STARTUP.firstSp, rom.memoryTop - image.stack.length);
  put(loaded(image.entry + STARTUP.exit), returnFromTrap(processor));
  return { bytes, layout };
}

function damaged(): UserError {
  return new UserError(
    `the program's trap handler is damaged, or from a later SPS. ${advice('linkAgain')}`,
  );
}
