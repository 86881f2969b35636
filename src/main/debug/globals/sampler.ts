import type { GlobalReading } from '../../../shared/api';
import { UserError } from '../../../shared/errors';
import { floatToNumber } from '../../pdp11/float';
import { refusing } from '../live-program';
import { Memory, Unreadable, type MemorySource } from '../memory';
import type { Symbols } from '../program/symbols';
import { isRecord, isScalar, membersOf, spell, type CType } from '../program/types';
import { Evaluator } from '../values/evaluate';
import { scalarOf } from '../values/value';
import { GlobalScope, splitOwner } from './global-scope';

/** A shorter gap between two variables is cheaper to read than to skip. */
const GAP_BYTES = 24;
/** The program may change a longer read's bytes while they are sent. */
const MOST_READ_BYTES = 32;

export const ONLY_LOOKING = refusing({
  assign: 'A plot cannot change a variable. To compare, write "==".',
  call: 'A plot cannot call a function. Have the program store the result in a global.',
  device: 'A plot does not read device registers, since a read may change them.',
});

interface Extent {
  from: number;
  to: number;
}

function joined(extents: Extent[]): Extent[] {
  const runs: Extent[] = [];
  for (const { from, to } of extents.toSorted((a, b) => a.from - b.from)) {
    const last = runs.at(-1);
    const isNear = last && from <= last.to + GAP_BYTES && to <= last.from + MOST_READ_BYTES;
    if (isNear) last.to = Math.max(last.to, to);
    else runs.push({ from, to });
  }
  return runs;
}

/** Reads only the bytes that are asked for, and together those that the last sample used. */
class SampledMemory extends Memory {
  private used: Extent[] = [];
  private pieces: (Extent & { bytes?: Promise<Uint8Array> })[] = [];

  constructor(
    private readonly program: MemorySource,
    symbols: Symbols,
  ) {
    super(program, symbols);
  }

  override forget(): void {
    [this.pieces, this.used] = [joined(this.used), []];
  }

  override async read(address: number, count: number): Promise<Uint8Array> {
    if (!this.has(address, count)) throw new Unreadable(address);
    const wanted = { from: address, to: address + count };
    const covers = ({ from, to }: Extent): boolean => from <= wanted.from && to >= wanted.to;
    this.used.push(wanted);
    if (!this.pieces.some(covers)) this.pieces.push({ ...wanted });
    const piece = this.pieces.find(covers)!;
    const bytes = await (piece.bytes ??= this.program.read(piece.from, piece.to - piece.from));
    return bytes.slice(wanted.from - piece.from, wanted.to - piece.from);
  }
}

/** The way to the first number within a type, such as `[0].pitch`. */
function firstNumberIn(type: CType): string {
  if (type.kind === 'array') return `[0]${firstNumberIn(type.of)}`;
  const member = isRecord(type) ? membersOf(type).at(0) : undefined;
  return member ? `.${member.name}${firstNumberIn(member.type)}` : '';
}

function notANumber(text: string, type: CType): UserError {
  if (type.kind === 'function') return new UserError(`${text} is code, and not a variable.`);
  const part = firstNumberIn(type);
  const wayOut = part && ` Choose a part of it, such as ${text}${part}.`;
  return new UserError(`${text} is a ${spell(type)}, and not a number.${wayOut}`);
}

/** Evaluates expressions over a program's globals again and again, in as few reads as pays. */
export class GlobalSampler {
  private readonly memory: SampledMemory;

  constructor(
    readonly symbols: Symbols,
    source: MemorySource,
  ) {
    this.memory = new SampledMemory(source, symbols);
  }

  async sample(expressions: string[]): Promise<GlobalReading[]> {
    this.memory.forget();
    const readings: GlobalReading[] = [];
    for (const expression of expressions) {
      try {
        readings.push({ expression, ...(await this.numberOf(expression)) });
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        readings.push({ expression, problem: error.message });
      }
    }
    return readings;
  }

  private async numberOf(text: string): Promise<{ value: number; type: string }> {
    const { owner, expression } = splitOwner(text);
    const scope = new GlobalScope(this.symbols, this.memory, owner);
    const evaluator = new Evaluator(scope, ONLY_LOOKING);
    const value = await evaluator.evaluate(expression);
    if (!isScalar(value.type)) throw notANumber(text, value.type);
    const scalar = await scalarOf(value, evaluator.storage);
    return {
      value: typeof scalar === 'bigint' ? Number(scalar) : floatToNumber(scalar),
      type: spell(value.type),
    };
  }
}
