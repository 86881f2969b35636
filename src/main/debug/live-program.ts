/**
 * The one way in which an expression runs or changes the program. Where there is no live program,
 * or it must be left alone, `refusing` stands in for it and says why.
 */
import { UserError } from '../../shared/errors';

/** Bytes to push; or bytes that are in no memory yet, such as a string's, whose address to push. */
export type Argument = { bytes: Uint8Array } | { pointsTo: Uint8Array };

export interface ResultPlace {
  kind: 'registers' | 'accumulator' | 'memory';
  bytes: number;
}

export interface Call {
  /** For messages. */
  name: string;
  address: number;
  arguments: Argument[];
  result: ResultPlace;
  /** The `strings` of the expression's last call, to which its result may point. */
  keeps?: number;
}

export interface Returned {
  bytes: Uint8Array;
  /** The lowest address of the `pointsTo` arguments, if there have been any. */
  strings?: number;
}

export interface LiveProgram {
  /** Lets `store` change a variable or a register. */
  assign(store: () => Promise<void>): Promise<void>;
  call(call: Call): Promise<Returned>;
  /** One byte, or each of some words once. */
  readDevice(address: number, count: number): Promise<Uint8Array>;
  writeDevice(address: number, bytes: Uint8Array): Promise<void>;
}

export function refusing(reasons: Record<'assign' | 'call' | 'device', string>): LiveProgram {
  const refuse = (reason: string) => (): Promise<never> => Promise.reject(new UserError(reason));
  return {
    assign: refuse(reasons.assign),
    call: refuse(reasons.call),
    readDevice: refuse(reasons.device),
    writeDevice: refuse(reasons.device),
  };
}

export const NOT_RUNNING = refusing({
  assign: 'The program is not running.',
  call: 'The program is not running, so no function can be called. Start it first.',
  device: 'The program is not running, so no device register can be read. Start it first.',
});

/** For what the user has not asked for this very time: a hover, a watch or a display. */
export const READ_ONLY = refusing({
  assign: 'Nothing can be assigned here. To compare, write "==".',
  call: 'A function is called only on request. Print or evaluate this once instead.',
  device: 'A device register is read only on request. Print or evaluate this once instead.',
});

/** For `sizeof` and `whatis`, which want only a type. Nothing happens, and each result is zero. */
export const UNEVALUATED: LiveProgram = {
  assign: async () => {},
  call: async ({ result }) => ({ bytes: new Uint8Array(result.bytes) }),
  readDevice: async (_, count) => new Uint8Array(count),
  writeDevice: async () => {},
};
