/**
 * Follows one function's variables through the optimiser; see ir/locator.ts.
 *
 * On the way into SSA form, each locator learns which value each variable has there. Those values
 * never change, so the optimiser may do what it likes, if the tracker is shown each definition
 * before it is deleted. On the way out, a value is looked for in the merged temporaries, and failing
 * that it is worked out again from its definition. That is sound because a value's definition, and
 * those of its operands, dominate every point where a variable has that value.
 */
import { type Formula, formulaOf, locate } from '../ir/formula';
import type { Block, Instruction, IrFunction, Position, Temp, Terminator } from '../ir/ir';
import { type IrName, type Location, type Piece, type Reader, translated } from '../ir/locator';
import { signedValue } from '../ir/values';
import { type FlowGraph, type FlowNode, dominates } from './flow-graph';
import { type Holding, type Write, findHoldings, locateHeld } from './holdings';
import { isSameLine } from './positions';

/** How many definitions may be followed to find one variable. */
const MOST_DEFINITIONS = 24;

/** Just before an instruction. They are numbered in the order of `FlowGraph.nodes`. */
interface Point {
  node: FlowNode;
  number: number;
}

type Assignment = Point & { version: Temp };

/** Where control came to a line. */
type StatementStart = Point & { position?: Position };

/** What `enterSsa` has done. */
export interface Renaming {
  /** The temporary of which each new one is a version. */
  originals: Map<Temp, Temp>;
  /** Those that were given every phi they need. */
  crossesBlocks: Set<Temp>;
}

/** What `leaveSsa` is about to do. */
export interface Merging {
  /** By id, the temporaries that are copied or are copies. Each of the others is assigned once. */
  involved: (Temp | undefined)[];
  leader(temp: Temp): Temp;
  /** The copies that were phis. */
  phis: Set<Instruction>;
}

const usersIn = ({ instructions, end }: Block): (Instruction | Terminator)[] => [
  ...instructions,
  end,
];

const destOf = (user: Instruction | Terminator): Temp | undefined =>
  'targets' in user ? undefined : user.dest;

export class ValueTracker {
  readonly pieces: Piece[] = [];
  /** Promoted since SSA form was last entered, each with its argument if it is a parameter. */
  private newPieces = new Map<Piece, Formula | undefined>();
  private definitions = new Map<Temp, Formula>();

  constructor(private readonly owner: IrFunction) {}

  promoted(pieces: Piece[]): void {
    const { parameters, locals, blocks } = this.owner;
    const declared = new Set([...parameters, ...locals]);
    for (const piece of pieces.filter(({ slot }) => declared.has(slot))) {
      const load = parameters.includes(piece.slot)
        ? blocks[0].instructions.find(({ dest }) => dest === piece.temp)
        : undefined;
      this.pieces.push(piece);
      this.newPieces.set(piece, load && formulaOf(load));
    }
  }

  enteredSsa(graph: FlowGraph, { originals, crossesBlocks }: Renaming): void {
    const { newPieces } = this;
    this.newPieces = new Map();
    this.definitions = new Map();
    const assignments = new Map<Temp, Assignment[]>();
    const versionAt = (temp: Temp, { node, number }: Point): Temp | undefined => {
      const all = assignments.get(temp) ?? [];
      const last = all.findLast((one) => one.number < number && dominates(one.node, node));
      // Without phis, another assignment may lie on some path from that one.
      const isSure = last?.node === node || all.length === 1 || crossesBlocks.has(temp);
      return isSure ? last?.version : undefined;
    };
    const unfinished: (StatementStart | undefined)[] = [];
    let count = 0;
    for (const node of graph.nodes) {
      const [first, ...others] = node.predecessors.map(({ index }) => unfinished[index]);
      let statement = others.every((other) => other === first) ? first : undefined;
      for (const user of usersIn(node.block)) {
        const here = { node, number: count++ };
        const version = destOf(user);
        if (version) {
          const original = originals.get(version)!;
          if (!assignments.has(original)) assignments.set(original, []);
          assignments.get(original)!.push({ ...here, version });
        }
        if (user.op === 'phi') continue;
        if (!statement || !isSameLine(statement.position, user.position))
          statement = { ...here, position: user.position };
        const [start, earlier] = [statement, user.locator];
        user.locator = (piece, atStart, read) => {
          if (newPieces.has(piece)) {
            const point = atStart ? start : here;
            const argument = point.node.dominator ? undefined : newPieces.get(piece);
            return locate(versionAt(piece.temp, point) ?? argument, read);
          }
          return earlier?.(piece, atStart, (name) =>
            locate(name.kind === 'temp' ? versionAt(name, here) : name, read),
          );
        };
      }
      unfinished[node.index] = statement;
    }
  }

  /** To be called before SSA form loses its dead code, and before it is left. */
  noteDefinitions(): void {
    for (const { instructions } of this.owner.blocks) {
      for (const instruction of instructions) {
        const formula =
          instruction.op === 'load' && !instruction.isPrivate ? undefined : formulaOf(instruction);
        if (formula) this.definitions.set(instruction.dest!, formula);
      }
    }
  }

  /** Gives a phi a definition, in terms of others of its block. */
  define(phi: Temp, formula: Formula): void {
    this.definitions.set(phi, formula);
  }

  leavingSsa(graph: FlowGraph, merging: Merging): void {
    const holdings = holdingsIn(graph, merging);
    const finder = new ValueFinder(this.definitions, merging.involved);
    let count = 0;
    for (const node of graph.nodes) {
      usersIn(node.block).forEach((user, index) => {
        const here = { node, number: count++, held: holdings[node.index][index + 1] };
        const dest = destOf(user);
        if (dest) finder.definedAt.set(dest, here);
        user.locator = translated(user.locator, (name, read) => finder.find(name, here, read));
      });
    }
  }
}

/** Finds SSA values among the temporaries that they are merged into. */
class ValueFinder {
  readonly definedAt = new Map<Temp, Point>();

  constructor(
    private readonly definitions: Map<Temp, Formula>,
    private readonly involved: Merging['involved'],
  ) {}

  find(
    name: IrName,
    at: Point & { held: Holding[] },
    read: Reader<IrName>,
    allowance = { left: MOST_DEFINITIONS },
  ): Location | undefined {
    if (name.kind !== 'temp') return read(name);
    const { involved, definitions } = this;
    const kept = involved[name.id]
      ? locateHeld(at.held, name.id, (cell) => read(involved[cell]!))
      : this.isComputed(name, at)
        ? read(name)
        : undefined;
    if (kept || allowance.left-- <= 0) return kept;
    return locate(definitions.get(name), (operand) => this.find(operand, at, read, allowance));
  }

  /** Its definition may have been deleted, or have sunk further down the block. */
  private isComputed(temp: Temp, { node, number }: Point): boolean {
    const definition = this.definedAt.get(temp);
    return definition !== undefined && (definition.node !== node || definition.number < number);
  }
}

/** Each block has a step of its own for its phis, before those of its instructions. */
function holdingsIn(graph: FlowGraph, { involved, leader, phis }: Merging): Holding[][][] {
  const writesOf = (user: Instruction | Terminator): Write[] => {
    const dest = destOf(user);
    if (!dest || !involved[dest.id]) return [];
    const write = { name: dest.id, cell: leader(dest).id };
    const [source, added] = user.args;
    if (source?.kind !== 'temp') return [write];
    if (user.op === 'copy') return [{ ...write, from: source.id }];
    if (user.op !== 'add' || dest.type !== 'i16' || added.kind !== 'constant') return [write];
    return [{ ...write, from: source.id, addend: Number(signedValue(added)) }];
  };
  const blocks = graph.nodes.map(({ block, successors }) => ({
    steps: [
      block.instructions
        .filter((instruction) => phis.has(instruction))
        .flatMap(writesOf)
        .map(({ name, from }) => ({ name, from })),
      ...usersIn(block).map(writesOf),
    ],
    successors: successors.map(({ index }) => index),
  }));
  return findHoldings(blocks, []);
}
