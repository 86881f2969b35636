import type {
  RelayAnswer,
  RelayEvent,
  RelayQuestion,
  RelayRequest,
} from '../../../shared/api/relay';
import { Emitter } from '../../../shared/emitter';
import type { Input, Output, RawTerminal, StandardStreams } from '../../cp/process';
import type { SatelliteTerminal } from '../instruments/terminal';
import type { Feed } from './feed';

/** A program's standard streams, which are those of a command in another process. */
export class RelayedStreams {
  readonly keys = new Emitter<Uint8Array>();
  private readonly waiting = new Map<number, (answer: RelayAnswer) => void>();
  private lastId = 0;

  /** `shellTerminal` is the one in which the command was typed. */
  constructor(
    private readonly feed: Feed<RelayEvent>,
    private readonly shellTerminal: SatelliteTerminal,
  ) {
    feed.stopped.addEventListener('abort', () => {
      for (const id of this.waiting.keys()) this.answer({ id });
    });
  }

  streams({ hasTerminal, onTerminal }: RelayRequest): StandardStreams {
    const output = (stream: 'terminal' | 'output' | 'error'): Output => ({
      write: async (bytes) => void (await this.ask({ type: 'write', stream, bytes })),
    });
    const terminal: RawTerminal = {
      keys: this.keys,
      rubout: true,
      // If the command has been killed, the codes that put the screen right must still get there.
      write: (bytes) =>
        this.feed.stopped.aborted
          ? this.shellTerminal.showFromShell(bytes)
          : output('terminal').write(bytes),
      noteWaiting: (isWaiting) => this.shellTerminal.inputWait.note(isWaiting),
    };
    return {
      terminal: hasTerminal ? terminal : undefined,
      input: onTerminal.includes('input') ? 'terminal' : this.input(),
      output: onTerminal.includes('output') ? 'terminal' : output('output'),
      error: onTerminal.includes('error') ? 'terminal' : output('error'),
    };
  }

  answer(answer: RelayAnswer): void {
    this.waiting.get(answer.id)?.(answer);
    this.waiting.delete(answer.id);
  }

  /** A read that is aborted leaves its question open, and the next read takes the answer. */
  private input(): Input {
    let asked: Promise<Uint8Array> | undefined;
    return {
      read: (limit, abort) =>
        new Promise((resolve, reject) => {
          abort.throwIfAborted();
          const giveUp = (): void => reject(abort.reason);
          abort.addEventListener('abort', giveUp);
          const take = (bytes: Uint8Array): void => {
            if (abort.aborted) return;
            asked = bytes.length > limit ? Promise.resolve(bytes.subarray(limit)) : undefined;
            resolve(bytes.subarray(0, limit));
          };
          (asked ??= this.ask({ type: 'read', limit }))
            .then(take, reject)
            .finally(() => abort.removeEventListener('abort', giveUp));
        }),
    };
  }

  private async ask(question: RelayQuestion): Promise<Uint8Array> {
    if (this.feed.stopped.aborted) return new Uint8Array();
    const id = ++this.lastId;
    const answered = new Promise<RelayAnswer>((resolve) => this.waiting.set(id, resolve));
    void this.feed.send({ ...question, id });
    const { bytes = new Uint8Array(), failure } = await answered;
    if (failure) throw Object.assign(new Error(failure.message), { code: failure.code });
    return bytes;
  }
}
