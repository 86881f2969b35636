import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { messageOf, UserError } from '../../../shared/errors';
import { reasonOf } from '../../host/errors';
import { readCsv } from './signal/csv';
import { refuse, type Signal, type SignalChoice } from './signal/signal';
import { readWav } from './signal/wav';

const MOST_MEGABYTES = 64;

function isWav(path: string): boolean {
  const descriptor = openSync(path, 'r');
  try {
    const mark = Buffer.alloc(4);
    readSync(descriptor, mark);
    return /^(RIF[FX]|RF64)/.test(mark.toString('latin1'));
  } finally {
    closeSync(descriptor);
  }
}

/** A WAV or CSV file, told apart by what is in it. */
export function readSignal(path: string, choice: SignalChoice): Signal {
  try {
    const status = statSync(path);
    if (!status.isFile()) refuse(choice.file, 'it is not an ordinary file');
    if (status.size > MOST_MEGABYTES << 20)
      refuse(choice.file, `it is larger than the limit of ${MOST_MEGABYTES} MB. Save a part of it`);
    return isWav(path) ? readWav(readFileSync(path), choice) : readCsv(path, choice);
  } catch (error) {
    if (error instanceof UserError) throw error;
    return refuse(choice.file, `cannot read it: ${reasonOf(error) ?? messageOf(error)}`);
  }
}
