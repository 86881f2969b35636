/** The serial I/O loop, which all of a lab's `loop` satellites share, in whatever threads they run. */
import type { Pace } from './devices/handshake';
import { SECOND } from './timeline';

/** The paper's 3,000 words a second. */
export const LOOP_BYTES_PER_SECOND = 6000;
/** Address 0 is the central processor's. A further satellite begins another loop. */
const STATIONS = 0o77;

/** A station's flags: whether it is there, and whether it has a byte on the way in or out. */
const [JOINED, INWARD, OUTWARD] = [1, 2, 4];

/** Plain data on shared memory, so that it can cross to a worker thread. */
export interface LoopStation {
  station: number;
  flags: Uint8Array;
}

const loops: Uint8Array[] = [];

export function joinLoop(): LoopStation {
  const freeIn = (flags: Uint8Array): number =>
    flags.findIndex((flag, station) => station > 0 && !(flag & JOINED));
  let flags = loops.find((each) => freeIn(each) > 0);
  if (!flags) loops.push((flags = new Uint8Array(new SharedArrayBuffer(STATIONS + 1))));
  const station = freeIn(flags);
  Atomics.store(flags, station, JOINED);
  return { station, flags };
}

export function leaveLoop({ station, flags }: LoopStation): void {
  Atomics.store(flags, station, 0);
}

function countWith(flags: Uint8Array, wanted: number): number {
  let count = 0;
  for (const flag of flags) if (flag & JOINED && flag & wanted) count++;
  return count;
}

/** The bytes a second that a station gets when every other is busy too. */
export function assuredRate({ flags }: LoopStation): number {
  return LOOP_BYTES_PER_SECOND / Math.max(1, countWith(flags, JOINED));
}

/** The loop's slots go in turn to all who have a byte to move. */
export function loopPaces({ station, flags }: LoopStation): { inward: Pace; outward: Pace } {
  const pace = (direction: number): Pace => ({
    begin() {
      Atomics.or(flags, station, direction);
      const users = countWith(flags, INWARD) + countWith(flags, OUTWARD);
      return (users * SECOND) / LOOP_BYTES_PER_SECOND;
    },
    end: () => void Atomics.and(flags, station, ~direction),
  });
  return { inward: pace(INWARD), outward: pace(OUTWARD) };
}
