import { z } from 'zod';
import { satelliteSchema, type SatelliteEntry } from '../lab-file';
import type { NextStep } from '../line-test';
import { LINKS } from '../satellite';
import { satellite, takes } from './define';
import type { SerialPortSummary } from './views';

/** What is being done, which is sent at each step, and last what came of it. */
export type Trial<Outcome> = { step: string } | { outcome: Outcome };

export interface LineFinding {
  cause: string;
  advice: string;
  /** The line will do as it is. */
  isSound: boolean;
  /** The rate of the test, which a terminal server may have chosen. */
  baud: number;
  /** A sentence, if it was measured. */
  roundTrip?: string;
  /** The likeliest first. */
  next: NextStep[];
}

export interface HelloOutcome {
  output: string;
  /** The satellite as it was found, for the lab file. */
  entry: SatelliteEntry;
}

export interface RomExport {
  written: string[];
  /** The user's files that are in the way. Nothing is written while there are any. */
  obstacles: string[];
}

const { address, baud, boot, link, memory } = satelliteSchema.shape;
const line = { address: address.unwrap(), baud };

export const LINE_METHODS = {
  /** The serial ports as `sps doctor` lists them: where the system cannot tell, the likely devices. */
  'line.ports': takes({}).gives<SerialPortSummary[]>(),
  /** Writes the communication package in the project's folder, as `sps rom` would. `pair` gives the low and the high bytes a file each. */
  'rom.export': takes({
    memory: memory.unwrap(),
    link: z.enum(LINKS),
    format: z.enum(['lda', 'simh', 'bin', 'ihex']),
    pair: z.boolean(),
    replace: z.boolean(),
  }).gives<RomExport>(),
  /** The listing of the loader to toggle in, and its octal address. */
  'rom.loader': takes({ link: z.enum(LINKS) }).gives<{ listing: string; start: string }>(),
};

export const LINE_FEEDS = {
  /** Tests an outside line as `sps doctor` does. Stopping the feed cancels the test. A satellite of the lab that has the line gives it up meanwhile. */
  lineTest: takes({
    ...line,
    waitSeconds: z.int().min(0).max(600).optional(),
    sendBreak: z.boolean().optional(),
  }).gives<Trial<LineFinding>>(),
  /** Boots the machine on an outside line if asked, finds out what it is, and runs the `hello` example on it. */
  lineHello: takes({ ...line, boot, link }).gives<Trial<HelloOutcome>>(),
  /** Sends nothing. While it is watched, the line of those two stays open, and passes to a satellite that is saved with its address. */
  lineHold: takes({}).gives<never>(),
  /** Those remarks and endings of a satellite's runs for which the window has a button. */
  advice: takes({ satellite }).gives<string>(),
};
