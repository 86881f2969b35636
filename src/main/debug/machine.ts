import { PRIORITY_7 } from '../pdp11/registers';

export const IO_PAGE = 0o160000;
export const PS_ADDRESS = 0o177776;

/** In octal, as C reads it. */
export const octal = (value: number | bigint): string => (value ? `0${value.toString(8)}` : '0');

export function describeStatus(ps: number): string {
  const flags = [...'NZVC'].filter((_, index) => ps & (0o10 >> index));
  return `${octal(ps)} [${[`priority ${(ps & PRIORITY_7) >> 5}`, ...flags].join(' ')}]`;
}
