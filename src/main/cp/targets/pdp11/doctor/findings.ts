/** What a line test can conclude, each with its remedy. */
import type { NextStep } from '../../../../../shared/line-test';
import { advice } from '../../../../../shared/remedies';
import type { ConsoleKind } from '../../../../../shared/satellite';
import { LONGEST_ROUND_TRIP_MS } from '../../../../link/round-trip';
import { CONSOLE_NAMES, quoted } from '../consoles/consoles';

export interface Finding {
  cause: string;
  advice: string;
  /** The line will do for SPS as it is. */
  isSound?: boolean;
  /** How long an answer takes beyond its bytes' own time, if that was measured. */
  roundTripMs?: number;
  /** What a face can offer to do about it, besides testing again. The likeliest first. */
  next?: NextStep[];
}

export const XON = 0o21;
const XOFF = 0o23;
const NOTICEABLE_MS = 100;
const EIGHT_BITS = 'Set the satellite, and anything between, to 8 data bits and no parity.';

const octal = (byte: number): string => byte.toString(8).padStart(3, '0');

function lostBytes(bytes: readonly number[]): Finding {
  const list = bytes.slice(0, 8).map(octal).join(', ');
  if (bytes.some((byte) => [XON, XOFF].includes(byte & 0o177))) {
    return {
      cause: `flow control is eating bytes (${list} did not get through)`,
      advice: 'Turn XON/XOFF off in the terminal server, the adapter and any program between.',
    };
  }
  return {
    cause: `the line eats or changes certain bytes (${list} did not get through)`,
    advice: 'Make it raw: no newline mapping, no escape key. A telnet port needs telnet://.',
  };
}

/** What to say of a round trip. */
export function describeRoundTrip(roundTripMs: number): string {
  const measure = `The round trip is ${Math.round(roundTripMs)} ms`;
  if (roundTripMs < NOTICEABLE_MS || roundTripMs > LONGEST_ROUND_TRIP_MS) return `${measure}.`;
  return `${measure}: a long delay, which SPS allows for. Each exchange waits that long.`;
}

export const FINDINGS = {
  lostBytes,
  package: (address: number): Finding => ({
    cause: `the communication package answers from ${address.toString(8)}, and the line is good`,
    advice: advice('readyToRun'),
    isSound: true,
    next: [{ kind: 'hello' }],
  }),
  prompt: (kind: ConsoleKind): Finding => ({
    cause: `${CONSOLE_NAMES[kind]} is at its prompt, and no communication package is running`,
    advice: advice('runWithBoot', kind),
    isSound: true,
    next: [{ kind: 'hello', boot: kind }, { kind: 'rom' }],
  }),
  noisy: (lost: number, tries: number): Finding => ({
    cause: `the line is noisy: ${lost} of ${tries} blocks were damaged`,
    advice:
      `${lost < tries ? 'Programs will run, but slowly' : 'Programs may not load at all'}. ` +
      'Check the ground wire, or lower the baud rate.',
    next: [{ kind: 'hello' }, { kind: 'rate' }],
  }),
  tooNoisy: {
    cause: 'the line is too noisy: the communication package is heard, but never whole',
    advice: 'Check the ground wire and the cable, or lower the baud rate.',
    next: [{ kind: 'rate' }],
  },
  tooFar: {
    cause: "the communication package answers, but the line's delay is too long",
    advice: `Run SPS nearer to the satellite: the limit is ${LONGEST_ROUND_TRIP_MS} ms.`,
  },
  slowerRate: (given: number, found: number): Finding => ({
    cause: `wrong baud rate: bytes arrive whole, but at about ${found} baud and not at ${given}`,
    advice: `${advice('giveServersBaud', found)} the rate that the terminal server's port has.`,
    next: [{ kind: 'rate', baud: found }, { kind: 'rate' }],
    // It was measured against the wrong rate.
    roundTripMs: undefined,
  }),
  sevenBits: {
    cause: 'this is a 7-bit line: the top bit of each byte is lost',
    advice: EIGHT_BITS,
  },
  parity: {
    cause: 'this is a 7-bit line with parity, which takes the top bit of each byte',
    advice: EIGHT_BITS,
  },
  echo: {
    cause: 'every byte comes back as it was sent, so the line is good but ends in a loopback',
    advice:
      'Take the loopback plug off, or stop the program that echoes, and connect the satellite.',
  },
  deaf: {
    cause: 'the communication package is heard, but does not hear us',
    advice: `Check the wire to the satellite's receiver, and its baud rate. ${EIGHT_BITS}`,
    next: [{ kind: 'rate' }],
  },
  otherRate: (tried: number, found: number): Finding => ({
    cause: `wrong baud rate: the satellite answers at ${found}, not at ${tried}`,
    advice: advice('giveBaud', found),
    next: [{ kind: 'rate', baud: found }],
  }),
  garbage: {
    cause: 'only garbage comes back, which most likely means a wrong baud rate',
    advice: "Give the port, or the terminal server, the rate that the satellite's jumpers select.",
    next: [{ kind: 'rate' }],
  },
  stranger: (text: string): Finding => ({
    cause: `something other than a satellite answers, with ${quoted(text)}`,
    advice: 'Halt the program that runs there, or check that this is the right port.',
    next: [{ kind: 'break' }, { kind: 'rom' }],
  }),
  silence: {
    cause: 'no answer',
    advice:
      'Check the power and the cable (it may need a null modem), and that the package or a console ' +
      'is running. A package is also silent at another rate or with 7 data bits: to tell, ' +
      advice('listenFirst'),
    next: [
      { kind: 'listen' },
      { kind: 'rate' },
      { kind: 'break' },
      { kind: 'rom' },
      { kind: 'loader' },
    ],
  },
} satisfies Record<string, Finding | ((...facts: never[]) => Finding)>;
