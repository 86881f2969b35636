import { UserError } from '../../../shared/errors';
import { Memory, type MemorySource } from '../../debug/memory';
import { Stack } from '../../debug/stack/stack';
import { readTaskStack, type TaskProgram } from '../../debug/stack/task-stack';
import type { ConnectedSatellite, RunRecord } from '../satellite/connected-satellite';
import { inProject } from './debug';
import type { MethodHandlers } from './handlers';

async function programOf(connected: ConnectedSatellite, record: RunRecord): Promise<TaskProgram> {
  const { session, memory, lineShare, debugSession } = connected;
  const { engine } = debugSession;
  const symbols = record.program.debugSymbols;
  const write = (): Promise<void> => Promise.reject(new Error('A backtrace writes nothing.'));

  // A debugger knows the registers at a breakpoint or a crash, and has some memory already.
  const isHeld = engine?.status === 'core' || (engine?.status === 'stopped' && !engine.isInPast);
  if (isHeld && engine.snapshot.symbols.executable === symbols.executable) {
    const { memory: held, threads } = engine.snapshot;
    const source: MemorySource = {
      readable: (address) => held.readable(address),
      read: (address, count) => held.read(address, count),
      write,
    };
    return { symbols, source, isRunning: false, currentStack: await threads?.stackOf(undefined) };
  }

  const source: MemorySource = {
    readable: (address) => Math.max(0, session.memory.bytes - address),
    read(address, count) {
      // The user waits for this, so it goes first, and those who watch make up for it.
      lineShare.charge(count);
      return memory.readProgram(address, count);
    },
    write,
  };
  const registers = engine?.isInPast ? undefined : await session.process?.pausedAt?.registers();
  return {
    symbols,
    source,
    isRunning: session.state === 'running' && !record.summary.ending,
    currentStack: registers && new Stack(symbols, new Memory(source, symbols), registers),
  };
}

export const taskStackMethods = {
  async 'tasks.stack'(lab, { satellite, task }) {
    const connected = await lab.connected(satellite);
    const { latest, session } = connected;
    if (!latest || session.state === 'loading') {
      throw new UserError(`No program has started on ${satellite}. Run one that has tasks.`);
    }
    const stack = await readTaskStack(await programOf(connected, latest), task);
    return { ...stack, frames: stack.frames.map((frame) => inProject(lab, frame)) };
  },
} satisfies Partial<MethodHandlers>;
