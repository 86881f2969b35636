import { UserError } from '../../../../shared/errors';
import { advice } from '../../../../shared/remedies';
import { LinkFailure } from '../../../link/failures';
import { REPORT_CODES } from '../../../link/protocol';
import { LONGEST_ROUND_TRIP_MS } from '../../../link/round-trip';
import type { Station } from '../../../link/station';
import { wordsOf } from '../../../pdp11/bytes';
import { PATCH_BYTES, ROM_BYTES } from '../../../toolchain/rom';

const PROTOCOL_VERSION = 1;
const TABLE_BYTES = 16;
/** A bus reset takes up to 70 ms on the older models. */
const RESET_MS = 100;

/** The table that a communication package begins with, and what follows from its address. */
export interface PackageTable {
  address: number;
  serve: number;
  report: number;
  /** The link's receiver status. */
  linkStatus: number;
  linkVector: number;
  /** The local terminal's receiver status; 0 where the console is the link. */
  keyStatus: number;
  memoryTop: number;
  memoryBytes: number;
}

/** Finds the package, whatever the satellite was doing, and starts it afresh. */
export async function findPackage(station: Station): Promise<PackageTable> {
  const address = await station.findPackageAddress();
  if (station.roundTripMs > LONGEST_ROUND_TRIP_MS) throw LinkFailure.delay(station.roundTripMs);
  await restartPackage(station, address);
  const table = wordsOf(await station.read(address, TABLE_BYTES));
  const [, version, serve, report, , linkStatus, linkVector, keyStatus] = table;
  if (version !== PROTOCOL_VERSION) {
    throw new UserError(
      `the satellite's communication package is version ${version}, which this SPS does not ` +
        `know. Update SPS, or ${advice('newRom')}`,
    );
  }
  const memory = { memoryTop: address - PATCH_BYTES, memoryBytes: address + ROM_BYTES };
  return { address, serve, report, linkStatus, linkVector, keyStatus, ...memory };
}

export function restartPackage(station: Station, address: number): Promise<void> {
  return station.transfer(address, 'rest', { busyMs: RESET_MS });
}

export interface HelperCall {
  entry: number;
  writes: [number, Uint8Array][];
  busyMs: number;
  /** The memory that the helper reports when it has finished. */
  result?: { address: number; count: number };
}

/** Runs code that was loaded while no program is there, and gives what it reports. */
export async function callHelper(station: Station, call: HelperCall): Promise<Uint8Array> {
  let reported: Uint8Array | undefined;
  const stopListening = station.reports.on(({ code, bytes }) => {
    if (code === REPORT_CODES.finished) reported = bytes;
  });
  try {
    await station.transfer(call.entry, 'rest', call);
  } finally {
    stopListening();
  }
  return reported ?? station.read(call.result?.address ?? 0, call.result?.count ?? 0);
}
