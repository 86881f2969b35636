import { once } from 'node:events';
import { fstatSync, readSync } from 'node:fs';
import { isatty } from 'node:tty';
import { Emitter } from '../../../shared/emitter';
import type { Input, Output, StandardStreams } from '../../cp/process';

/** Control-], as in telnet: the way out of a program that has taken control-C for itself. */
const ESCAPE_KEY = 0o35;

function outputTo(stream: () => NodeJS.WriteStream): Output {
  let failure: Error | undefined;
  let opened: NodeJS.WriteStream | undefined;
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        opened ??= stream().on('error', () => {});
        opened.write(bytes, (error) => (error ? reject((failure ??= error)) : resolve()));
      }),
  };
}

/** Takes no more of a file than is asked for, so that the next command in a script gets the rest. */
const fileInput: Input = {
  async read(limit) {
    const bytes = Buffer.allocUnsafe(limit);
    return bytes.subarray(0, readSync(0, bytes));
  },
};

class PipeInput implements Input {
  isOpen = false;

  async read(limit: number, abort: AbortSignal): Promise<Uint8Array> {
    const { stdin } = process;
    this.isOpen = true;
    while (limit > 0 && !stdin.readableEnded && !stdin.destroyed) {
      const bytes = stdin.read(Math.min(limit, stdin.readableLength) || undefined) as Buffer | null;
      if (bytes) return bytes;
      const done = new AbortController();
      const signal = AbortSignal.any([abort, done.signal]);
      await Promise.race(['readable', 'end'].map((event) => once(stdin, event, { signal })));
      done.abort();
    }
    return new Uint8Array();
  }
}

function isPlainFile(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isFile();
  } catch {
    return false;
  }
}

/** This command's own standard streams, lent to the program on the satellite. */
export class HostStreams {
  readonly streams: StandardStreams;
  /** The user has pressed control-]. */
  readonly escaped = new Emitter();
  readonly hasKeyboard = isatty(0);
  /** The keys that are meant for the program. */
  readonly keys = new Emitter<Uint8Array>();
  /** Sees the keys first; true keeps them from the program. */
  intercept?: (keys: Buffer) => boolean;

  private readonly pipe = new PipeInput();
  private onAnswer: ((key: string) => void) | undefined;

  constructor() {
    const output = outputTo(() => process.stdout);
    const error = outputTo(() => process.stderr);
    const hasTerminal = [0, 1, 2].some(isatty);
    const screen = isatty(1) ? output : error;
    this.streams = {
      terminal: hasTerminal ? { keys: this.keys, write: screen.write } : undefined,
      input: this.hasKeyboard ? 'terminal' : isPlainFile(0) ? fileInput : this.pipe,
      output: isatty(1) ? 'terminal' : output,
      error: isatty(2) ? 'terminal' : error,
    };
    if (this.hasKeyboard) process.stdin.setRawMode(true).on('data', this.take);
  }

  /** Takes the next key for a question of SPS's own, in place of the program. */
  nextKey(): Promise<string> {
    return new Promise((resolve) => (this.onAnswer = resolve));
  }

  close(): void {
    if (this.hasKeyboard) process.stdin.setRawMode(false).off('data', this.take).pause();
    else if (this.pipe.isOpen) process.stdin.destroy();
  }

  private readonly take = (bytes: Buffer): void => {
    const { onAnswer } = this;
    this.onAnswer = undefined;
    if (bytes.includes(ESCAPE_KEY)) this.escaped.emit();
    else if (onAnswer) onAnswer(String.fromCharCode(bytes[0]).toLowerCase());
    else if (!this.intercept?.(bytes)) this.keys.emit(bytes);
  };
}
