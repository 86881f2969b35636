import type { FeedParams, MemoryMap, MemoryWindow } from '../../../shared/api';
import { Emitter } from '../../../shared/emitter';
import { messageOf, UserError } from '../../../shared/errors';
import { PAST_IS_FIXED } from '../../debug/history/traveller';
import type { Memory } from '../../debug/memory';
import { setWordAt, wordAt } from '../../pdp11/bytes';
import { poll, type Feed } from '../api/feed';
import type { ConnectedSatellite } from '../satellite/connected-satellite';
import { disassembleRange } from './listing';
import type { LoadedProgram } from './loaded-program';
import { regionsOf } from './regions';

const REFRESH_MS = 200;
const IDLE_MS = 1500;
/** An instruction that starts in a range may have this much more after it. */
const OPERAND_BYTES = 4;

/**
 * A satellite's memory as the viewer sees it: over the link, or through the operator's console
 * while nothing on the satellite listens to the link.
 */
export class MemoryView {
  private readonly written = new Emitter();

  constructor(private readonly connected: ConnectedSatellite) {}

  /** While the debugger stands in the past of a program that has the satellite's own addresses. */
  private get past(): Memory | undefined {
    const { engine } = this.connected.debugSession;
    const isShown = engine?.isInPast && engine.status === 'stopped';
    return isShown && this.program?.executable.hasTrapHandler ? engine.snapshot.memory : undefined;
  }

  map(): MemoryMap {
    return {
      bytes: this.connected.session.physicalMemory.bytes,
      symbols: this.program?.symbols() ?? [],
      mainData: this.program?.mainData(),
    };
  }

  async read(address: number, count: number): Promise<Uint8Array> {
    const { session, isListening } = this.connected;
    this.refuseBeyondMemory(address + count);
    if (this.past?.has(address, count)) return this.past.read(address, count);
    if (isListening || !session.console) return session.physicalMemory.read(address, count);
    const first = address & ~1;
    const addresses = Array.from(
      { length: (address + count + 1 - first) >> 1 },
      (_, index) => first + 2 * index,
    );
    const words = await Promise.all(addresses.map((at) => session.console!.examine(at, true)));
    const bytes = new Uint8Array(2 * words.length);
    words.forEach((word, index) => setWordAt(bytes, 2 * index, word ?? 0));
    return bytes.slice(address - first, address - first + count);
  }

  /** By the addresses that a bare program uses, so there is no mapping to look into. */
  async readProgram(address: number, count: number): Promise<Uint8Array> {
    const { session, isListening } = this.connected;
    return isListening ? session.readMemory(address, count) : this.read(address, count);
  }

  async write(address: number, bytes: Uint8Array): Promise<void> {
    const { session, isListening } = this.connected;
    const { programTop, bytes: packageEnd } = session.memory;
    this.refuseBeyondMemory(address + bytes.length);
    if (this.past) throw new UserError(PAST_IS_FIXED);
    if (address < packageEnd && address + bytes.length > programTop) {
      throw new UserError(
        `Memory from ${programTop.toString(8)} to ${(packageEnd - 1).toString(8)} is not the ` +
          "program's to change: it holds the communication package.",
      );
    }
    if (isListening || !session.console) {
      await session.physicalMemory.write(address, bytes);
      return this.written.emit();
    }
    const first = address & ~1;
    const words = await this.read(first, (address + bytes.length + 1 - first) & ~1);
    words.set(bytes, address - first);
    for (let offset = 0; offset < words.length; offset += 2) {
      await session.console.deposit(first + offset, wordAt(words, offset), true);
    }
  }

  watch(range: Omit<FeedParams<'memory'>, 'satellite'>, feed: Feed<MemoryWindow>): Promise<never> {
    const { connected } = this;
    const address = range.address & ~1;
    const wanted = (range.count & ~1) + (range.disassemble ? OPERAND_BYTES : 0);
    const count = Math.max(0, Math.min(wanted, connected.session.physicalMemory.bytes - address));
    const pace = {
      milliseconds: REFRESH_MS,
      idleMilliseconds: IDLE_MS,
      isIdle: () => connected.session.state === 'terminal',
      wakers: [this.written, connected.session.stateChanged, connected.debugSession.changed],
    };
    return poll(feed, pace, async (): Promise<MemoryWindow> => {
      await connected.lineShare.claim(
        connected.session.physicalMemory.costOf(address, count),
        feed.stopped,
      );
      const { session } = connected;
      const { program } = this;
      const regions = regionsOf(session, program, program && session.process?.extent);
      const nothing = { address, regions, bytes: new Uint8Array() };
      if (session.state === 'loading') return nothing;
      try {
        const bytes = await this.read(address, count);
        const instructions = range.disassemble
          ? disassembleRange(address, bytes, program)
          : undefined;
        return { address, regions, bytes, instructions };
      } catch (error) {
        return { ...nothing, problem: messageOf(error) };
      }
    });
  }

  /** A program with no trap handler runs in user space, where its names stand for other addresses. */
  private get program(): LoadedProgram | undefined {
    const program = this.connected.latest?.program;
    return program?.executable.handlerEnd ? program : undefined;
  }

  private refuseBeyondMemory(end: number): void {
    const { bytes } = this.connected.session.physicalMemory;
    if (end > bytes)
      throw new UserError(`Address ${bytes.toString(8)} and above is past the end of memory.`);
  }
}
