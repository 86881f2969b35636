import { readFileSync, statSync } from 'node:fs';
import { UserError } from '../../../shared/errors';
import { failureOf } from '../../host/errors';
import { readHead } from '../../host/files';
import { readCsv } from './signal/csv';
import { refuse, type Signal, type SignalChoice } from './signal/signal';
import { readWav } from './signal/wav';

const MOST_MEGABYTES = 64;

const isWav = (path: string): boolean => /^(RIF[FX]|RF64)/.test(readHead(path, 4));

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
    return refuse(choice.file, `cannot read it: ${failureOf(error)}`);
  }
}
