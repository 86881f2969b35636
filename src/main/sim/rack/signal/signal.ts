import { EXIT_BAD_USAGE, UserError } from '../../../../shared/errors';
import { printable } from '../../../../shared/printable';
import type { DecimalMark } from '../table/numbers';
import type { DateOrder } from '../table/times';
import type { TimeUnit } from '../table/units';

/** With neither `times` nor `rate`, each reading takes the next value. */
export interface Signal {
  values: Float64Array | Float32Array | Int16Array | Int8Array;
  /** A value times this is in the file's unit, or for a WAV file from -1 to 1. */
  gain: number;
  /** Volts for each of the file's unit, unless the lab file says otherwise. */
  scale: number;
  /** Rising seconds, from 0. */
  times?: Float64Array;
  rate?: number;
  /** Which part of the file this is, in what unit, and how it is timed. */
  description: string;
}

/** The recording's settings in the lab file. */
export interface SignalChoice {
  /** The file's name, for messages. */
  file: string;
  column?: string | number;
  time?: string | number;
  rate?: number;
  scale?: number;
  timeUnit?: TimeUnit;
  separator?: string;
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
}

export function refuse(place: string, why: string): never {
  throw new UserError(printable(`${place}: ${why}.`), EXIT_BAD_USAGE);
}

interface ArrayType<Array> {
  new (buffer: SharedArrayBuffer): Array;
  BYTES_PER_ELEMENT: number;
}

/** Shared, so that the thread which simulates gets no copy. */
export function sharedArray<Array>(Type: ArrayType<Array>, length: number): Array {
  return new Type(new SharedArrayBuffer(length * Type.BYTES_PER_ELEMENT));
}
