/** The RX11, or the Q-bus's RXV11, with two RX01 drives whose diskettes are image files. */
import { messageOf } from '../../../../shared/errors';
import { INTERRUPT_ENABLE, LOW_BYTE } from '../../bus';
import { MILLISECOND, SECOND, type TimedEvent } from '../../timeline';
import { defineDevice } from '../device';
import { checkImage, readSector, SECTOR_BYTES, SECTORS, TRACKS, writeSector } from '../diskette';

// The command and status register.
const GO = 0o1;
const FUNCTION = 0o16;
const UNIT = 0o20;
const DONE = 0o40;
const TRANSFER_REQUEST = 0o200;
const INITIALIZE = 0o40000;
const ERROR = 0o100000;

const [FILL, EMPTY, WRITE, READ, WRITE_DELETED, READ_ERROR_CODE] = [0, 2, 4, 6, 0o14, 0o16];

// The error and status register, which the data buffer shows after a function.
const INITIALIZE_DONE = 0o4;
const WRITE_PROTECTED = 0o10;
const DELETED_DATA = 0o100;
const DRIVE_READY = 0o200;

const ERROR_CODES = { noHome: 0o10, track: 0o40, sector: 0o70, locked: 0o100, noData: 0o110 };

const BYTE_TIME = 18_000;
const STEP_TIME = 10 * MILLISECOND;
const SETTLING_TIME = 20 * MILLISECOND;
const REVOLUTION = SECOND / 6;
const SECTOR_TIME = REVOLUTION / SECTORS;
const SECTOR_MASK = 0o177;

interface Drive {
  path?: string;
  track: number;
  /** An image has no room for these marks, so they last only while the satellite is on. */
  deleted: Set<number>;
  reads: number;
  writes: number;
  trouble?: string;
}

export default defineDevice({
  title: 'RX11 floppy disks',
  addresses: { csr: 0o177170, words: 2, vector: 0o264 },
  settings(z) {
    const diskette = z.strictObject({
      image: z.string().min(1).describe('Its file. One that is not there is a blank diskette.'),
      readOnly: z.boolean().optional(),
    });
    return { drives: z.array(diskette.nullable()).max(2).describe('null is an empty drive.') };
  },
  load: ({ drives }, locate) =>
    drives.map((drive) => drive && checkImage(locate(drive.image), drive)),

  attach({ settings, timeline, isPeriod, registers, interrupt }) {
    const interruptWhenDone = interrupt(0);
    const drives = [0, 1].map((): Drive => ({ track: 0, deleted: new Set(), reads: 0, writes: 0 }));
    const buffer = new Uint8Array(SECTOR_BYTES);
    let [status, data, errorStatus, errorCode, unit] = [0, 0, 0, 0, 0];
    let pending: TimedEvent | undefined;
    /** What follows when the program has answered a transfer request. */
    let transfer: { direction: 'in' | 'out'; next(): void } | undefined;

    function setStatus(value: number): void {
      status = value;
      interruptWhenDone(!!(status & DONE && status & INTERRUPT_ENABLE));
    }

    function after(nanoseconds: number, action: () => void): void {
      pending = timeline.schedule(isPeriod ? nanoseconds : 0, 'device', action);
    }

    function request(direction: 'in' | 'out', next: () => void): void {
      transfer = { direction, next };
      setStatus(status | TRANSFER_REQUEST);
    }

    function answer(direction: 'in' | 'out'): void {
      if (transfer?.direction !== direction) return;
      after(BYTE_TIME, transfer.next);
      transfer = undefined;
      setStatus(status & ~TRANSFER_REQUEST);
    }

    function finish(code: number = 0): void {
      errorCode = code;
      data = errorStatus | (drives[unit].path ? DRIVE_READY : 0);
      setStatus(status | DONE | (code ? ERROR : 0));
    }

    function fill(index: number): void {
      if (index === SECTOR_BYTES) return finish();
      request('in', () => {
        buffer[index] = data;
        fill(index + 1);
      });
    }

    function empty(index: number): void {
      if (index === SECTOR_BYTES) return finish();
      data = buffer[index];
      request('out', () => empty(index + 1));
    }

    /** Gives the error code. */
    function moveSector(operation: number, path: string, index: number): number {
      const drive = drives[unit];
      if (operation !== READ && settings.drives[unit]?.readOnly) {
        errorStatus |= WRITE_PROTECTED;
        return ERROR_CODES.locked;
      }
      try {
        if (operation === READ) readSector(path, index, buffer);
        else writeSector(path, index, buffer);
      } catch (error) {
        drive.trouble = messageOf(error);
        return ERROR_CODES.noData;
      }
      drive[operation === READ ? 'reads' : 'writes']++;
      if (operation === WRITE) drive.deleted.delete(index);
      if (operation === WRITE_DELETED) drive.deleted.add(index);
      if (drive.deleted.has(index)) errorStatus |= DELETED_DATA;
      return 0;
    }

    function access(operation: number, track: number, sector: number): void {
      const { path, track: from } = drives[unit];
      if (!path) return finish(ERROR_CODES.noData);
      if (track >= TRACKS) return finish(ERROR_CODES.track);
      drives[unit].track = track;
      const seek = track === from ? 0 : Math.abs(track - from) * STEP_TIME + SETTLING_TIME;
      if (sector < 1 || sector > SECTORS) {
        return after(seek + 2 * REVOLUTION, () => finish(ERROR_CODES.sector));
      }
      const sinceSectorBegan =
        (timeline.now + seek + REVOLUTION - (sector - 1) * SECTOR_TIME) % REVOLUTION;
      after(seek + REVOLUTION - sinceSectorBegan + SECTOR_TIME, () =>
        finish(moveSector(operation, path, track * SECTORS + sector - 1)),
      );
    }

    function start(operation: number): void {
      if (operation === FILL) fill(0);
      else if (operation === EMPTY) after(BYTE_TIME, () => empty(0));
      else if ([READ, WRITE, WRITE_DELETED].includes(operation)) {
        errorStatus &= INITIALIZE_DONE;
        request('in', () => {
          const sector = data & SECTOR_MASK;
          request('in', () => access(operation, data, sector));
        });
      } else if (operation === READ_ERROR_CODE) {
        after(BYTE_TIME, () => {
          data = errorCode;
          setStatus(status | DONE);
        });
      } else after(REVOLUTION, finish);
    }

    /** Ends by reading the first sector of track 1, for a bootstrap. */
    function initialize(): void {
      timeline.cancel(pending);
      transfer = undefined;
      [unit, errorStatus, drives[1].track] = [0, INITIALIZE_DONE, 0];
      setStatus(0);
      if (drives[0].path) access(READ, 1, 1);
      else finish(ERROR_CODES.noHome);
    }

    registers(
      {
        kind: 'status',
        read: () => status,
        write(value, lanes) {
          if (value & lanes & INITIALIZE) return initialize();
          if (!(lanes & LOW_BYTE)) return;
          const starts = value & GO && status & DONE;
          setStatus((starts ? 0 : status & ~INTERRUPT_ENABLE) | (value & INTERRUPT_ENABLE));
          if (!starts) return;
          unit = value & UNIT ? 1 : 0;
          start(value & FUNCTION);
        },
      },
      {
        kind: 'data',
        read() {
          answer('out');
          return data;
        },
        write(value, lanes) {
          if (!(lanes & LOW_BYTE) || !(status & DONE || transfer?.direction === 'in')) return;
          data = value & LOW_BYTE;
          answer('in');
        },
      },
    );

    function describe({ track, reads, writes, trouble }: Drive, index: number): string {
      const image = settings.drives[index]?.image;
      if (!image) return 'empty';
      return trouble ?? `${image}, track ${track}, ${reads} read, ${writes} written`;
    }

    return {
      initialize,
      begin(paths) {
        drives.forEach((drive, index) =>
          Object.assign(drive, { path: paths[index], reads: 0, writes: 0, trouble: undefined }),
        );
        initialize();
      },
      show: () => ({ 'Drive 0': describe(drives[0], 0), 'Drive 1': describe(drives[1], 1) }),
    };
  },
});
