import { signExtend, wordAt, wordBytes } from '../../../pdp11/bytes';
import { PRIORITY_7, T_BIT } from '../../../pdp11/registers';
import { CallError } from '../../call-error';
import type { Call } from '../call';
import type { Process, TraceStop } from '../process';
import { SIGNAL, SIGNAL_COUNT } from '../signals';
import { encodeUserBlock, GENERAL_OFFSETS, PS_OFFSET, USER_BYTES } from '../user-block';

const REQUEST = {
  readText: 1,
  readData: 2,
  readUser: 3,
  writeText: 4,
  writeData: 5,
  writeUser: 6,
  continue: 7,
  exit: 8,
} as const;

/** The condition codes and the T bit: all of the PS that a parent may set. */
const SETTABLE_PS = 0o37;
const MODE_BITS = 0o170000;

/** Lets a parent look at and change a child that has stopped for a signal. */
export async function ptrace(call: Call): Promise<number | undefined> {
  const [pid, address, request] = call.args;
  if (signExtend(request) <= 0) {
    call.process.isTraced = true;
    return undefined;
  }
  const child = call.process.job.childrenOf(call.process).find((child) => child.pid === pid);
  if (!child?.traceStop) throw new CallError('ESRCH');
  // If the child's satellite is lost, that is the child's end and not the parent's.
  const word = await obey(child, child.traceStop, request, address & ~1, call.r0).catch(() => {});
  if (word === undefined) throw new CallError('EIO');
  return word;
}

/** Gives the parent's r0, or `undefined` if the request is refused. */
async function obey(
  child: Process,
  stop: TraceStop,
  request: number,
  address: number,
  data: number,
): Promise<number | undefined> {
  const { memory, target } = child.program;
  switch (request) {
    case REQUEST.readText:
      return memory.readText(address);
    case REQUEST.readData:
      return memory.readable(address) < 2 ? undefined : wordAt(await target.read(address, 2), 0);
    case REQUEST.readUser:
      if (address >= USER_BYTES) return undefined;
      return wordAt(encodeUserBlock(stop.signal, stop.registers, memory.layout), address);
    case REQUEST.writeText:
      return (await memory.writeText(address, data)) ? data : undefined;
    case REQUEST.writeData:
      if (memory.writable(address) < 2) return undefined;
      await target.write(address, wordBytes([data]));
      return data;
    case REQUEST.writeUser:
      return setRegister(stop, address, data) ? data : undefined;
    case REQUEST.continue:
      stop.release(data < SIGNAL_COUNT ? data : 0);
      return data;
    case REQUEST.exit:
      child.post(SIGNAL.kill);
      return data;
    default:
      return undefined;
  }
}

function setRegister({ registers }: TraceStop, offset: number, word: number): boolean {
  if (offset === PS_OFFSET) registers.ps = (registers.ps & MODE_BITS) | psFor(word);
  else if (GENERAL_OFFSETS.includes(offset))
    registers.general[GENERAL_OFFSETS.indexOf(offset)] = word;
  else return false;
  return true;
}

/** A step runs at priority 7, or an interrupt's `rti` would cause the trace trap too early. */
function psFor(word: number): number {
  return (word & SETTABLE_PS) | (word & T_BIT ? PRIORITY_7 : 0);
}
