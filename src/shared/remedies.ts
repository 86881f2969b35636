/**
 * The ways out of an error that differ between faces. A shell is told of a flag or a command; the
 * window says it plainly, and offers a button.
 *
 * A message passes through workers, sockets, diagnostics and other messages as text, and scripts and
 * commands get that text. So it carries its remedy in the shell's words, which `advice` gives. The
 * window finds the remedy again from the same row, with `remedyIn`, and shows `inWindowWords`.
 */
import type { SatelliteEntry } from './lab-file';
import type { BootMethod } from './satellite';

/** What a button does. A `field` is named by the start of its label. */
export type Action =
  | { kind: 'change satellite'; change: SatelliteEntry }
  | { kind: 'satellite form' | 'project form'; field: string }
  | { kind: 'connect'; step: 'port' | 'test' | 'rom' }
  | { kind: 'manual'; page: string; anchor?: string }
  | { kind: 'run project' | 'debug afresh' };

export interface Remedy {
  label: string;
  action: Action;
}

/** In each wording, `{}` stands for one word, such as a rate or an address. */
interface Row {
  shell: string;
  window: string;
  remedy?(value: string): Remedy;
}

const button = (label: string, action: Action) => (): Remedy => ({ label, action });

const bootBy = (boot: string): Remedy => ({
  label: 'Boot from that console',
  action: { kind: 'change satellite', change: { boot: boot as BootMethod, link: undefined } },
});
const useRate = (baud: string): Remedy => ({
  label: `Use ${baud} baud`,
  action: { kind: 'change satellite', change: { baud: Number(baud) } },
});
const NO_DUPLEX = button('Turn the duplex package off', {
  kind: 'change satellite',
  change: { duplex: false },
});
const BUILD = button('Build and run the project', { kind: 'run project' });
const FILES = button("Edit the project's files…", { kind: 'project form', field: 'Files' });
const FLAGS = button('Project settings…', { kind: 'project form', field: 'Flags' });

export const REMEDIES = {
  addBoot: { shell: 'Add --boot {}.', window: 'SPS can install one.', remedy: bootBy },
  otherBoot: { shell: 'Give --boot {}.', window: 'SPS can boot from that.', remedy: bootBy },
  runWithBoot: {
    shell: 'Add --boot {} to `sps run`, which installs the package.',
    window: 'SPS can type a loader there, and send the package through it.',
    remedy: bootBy,
  },
  readyToRun: {
    shell: 'The satellite is ready for `sps run`.',
    window: 'The satellite is ready to run programs.',
  },
  giveBaud: { shell: 'Give --baud {}.', window: 'Use that rate.', remedy: useRate },
  giveServersBaud: { shell: 'Give --baud {}, or', window: 'Use {} baud, or', remedy: useRate },
  otherBaud: {
    shell: 'give another --baud.',
    window: 'choose another here.',
    remedy: button('Choose a baud rate…', { kind: 'satellite form', field: 'Baud rate' }),
  },
  listenFirst: {
    shell: 'give --wait 20 and restart it meanwhile.',
    window: 'let SPS listen while you restart it.',
  },
  testLine: {
    shell: '`sps doctor --sp {}` looks for the cause.',
    window: 'A test of the line looks for the cause.',
    remedy: button('Test the line…', { kind: 'connect', step: 'test' }),
  },
  listPorts: {
    shell: '`sps doctor` lists the ports',
    window: 'Plug in the adapter, or choose another port',
    remedy: button('Choose a port…', { kind: 'connect', step: 'port' }),
  },
  newRom: {
    shell: 'install the package that `sps rom` writes.',
    window: "install this release's package.",
    remedy: button('Get the ROM image…', { kind: 'connect', step: 'rom' }),
  },
  consoleLink: {
    shell: 'give --link console',
    window: 'choose the console line as the link',
    remedy: button('Choose the link…', { kind: 'satellite form', field: 'Link' }),
  },
  fewerErrors: {
    shell: 'Give --line-errors 0.02 or less.',
    window: 'Make that 0.02 or less.',
    remedy: button('Change the chance…', { kind: 'satellite form', field: 'Chance' }),
  },
  runWithoutDuplex: {
    shell: 'run with --no-duplex.',
    window: 'do without the duplex package.',
    remedy: NO_DUPLEX,
  },
  freeDuplexMemory: {
    shell: 'Give --no-duplex to let it have that.',
    window: 'Without that package it can have more.',
    remedy: NO_DUPLEX,
  },
  compileForDebugging: {
    shell: 'For variables, compile with -g.',
    window: 'This function was not built for debugging, so its variables are unknown.',
    remedy: button('Debug from the start', { kind: 'debug afresh' }),
  },
  linkAgain: {
    shell: 'Link it again with `ldm -m`.',
    window: 'Build it again from its sources.',
    remedy: BUILD,
  },
  linkEmulation: {
    shell: 'Link it with ldm -m{}.',
    window: 'Build it for this satellite, which adds the emulation.',
    remedy: BUILD,
  },
  linkTrapHandler: {
    shell: 'Use one, or link it with ldm -m.',
    window: 'Use one, or build the program from its sources.',
    remedy: button('Change the satellite…', { kind: 'satellite form', field: 'Model' }),
  },
  linkObject: {
    shell: 'link it with sps ldm -m',
    window: "put it among the project's files",
    remedy: FILES,
  },
  runLinked: {
    shell: 'run it with sps l11, or give the objects that it came from',
    window: 'run it by itself, or list the sources that it came from',
    remedy: FILES,
  },
  compileForeign: {
    shell: 'compile it with sps cc',
    window: 'list its source instead',
    remedy: FILES,
  },
  compileFirst: {
    shell: 'compile sources with sps cc -c or sps as first',
    window: "take it out of the project's files",
    remedy: FILES,
  },
  fewerSymbols: {
    shell: 'compile it without -g',
    window: 'build it without debugging information',
    remedy: FLAGS,
  },
  headerFolder: {
    shell: 'add its folder with -I',
    window: "add its folder in the project's settings",
    remedy: FLAGS,
  },
  libraryFolder: {
    shell: 'for -l{}; name its folder with -L, or give its path',
    window: "for the library {}; add its folder in the project's settings",
    remedy: FLAGS,
  },
  bundledCompiler: {
    shell: 'name it in sps.json, or use --toolchain builtin',
    window: 'give its path, or choose the bundled compiler',
    remedy: button('Choose the compiler…', { kind: 'project form', field: 'Compiler' }),
  },
  makeTarget: {
    shell: "name a target that only links the program, in the project's settings",
    window: "name a target that only links the program, in the project's settings",
    remedy: button('Choose the target…', { kind: 'project form', field: 'Target' }),
  },
  rebuildSps: {
    shell: 'Run `npm run build`',
    window: 'Install SPS again',
    remedy: button('How to install', { kind: 'manual', page: 'hosts', anchor: 'installing' }),
  },
} satisfies Record<string, Row>;

/** Any message that names a page of the manual gets a button to it. */
const PAGE = /\bdocs\/([\w-]+)\.md\b/;

/** The shell's words for a remedy, to put in a message. */
export function advice(name: keyof typeof REMEDIES, value: string | number = ''): string {
  return REMEDIES[name].shell.replace('{}', () => String(value));
}

function patternOf(wording: string): RegExp {
  const parts = wording.split('{}').map((part) => part.replace(/[.*+?^$()|[\]\\]/g, '\\$&'));
  // A port's path may have spaces.
  return new RegExp(parts.join(wording.includes('{}`') ? '([^`]*)' : '(\\S*)'), 'g');
}

const ROWS: Row[] = Object.values(REMEDIES);

/** A message as the window shows it. */
export function inWindowWords(message: string): string {
  if (!/ -|`|\bsps /.test(message)) return message;
  return ROWS.reduce(
    (text, { shell, window }) =>
      text.replace(patternOf(shell), (_, value: string) => window.replace('{}', () => value)),
    message,
  );
}

/** The button for a message. One that needs no value is found in the window's words too. */
export function remedyIn(message: string): Remedy | undefined {
  for (const { shell, window, remedy } of ROWS) {
    const match = patternOf(shell).exec(message);
    const isReworded = remedy?.length === 0 && patternOf(window).test(message);
    if (remedy && (match || isReworded)) return remedy(match?.[1] ?? '');
  }
  const page = PAGE.exec(message)?.[1];
  return page ? { label: 'Open the manual', action: { kind: 'manual', page } } : undefined;
}
