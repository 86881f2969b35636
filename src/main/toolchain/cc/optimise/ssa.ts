/**
 * Into and out of static single assignment form, in which each temporary is assigned once and a phi
 * chooses among the versions that reach a join.
 *
 * `enterSsa` builds semi-pruned form. Each temporary that some block reads before assigning it gets
 * a phi at the iterated dominance frontier of its assignments. A walk down the dominator tree then
 * gives each assignment a new temporary, and each use the nearest version that dominates it. Copies
 * are propagated into everything but phis, so that each assignment stays where the programmer put
 * it and most phis cost nothing on the way out.
 *
 * `leaveSsa` gives each phi a new temporary, which each predecessor sets at its end and the phi's
 * block copies at its top. Nothing else reads it, so phis cannot overwrite each other's inputs and
 * no edge needs splitting. Copies whose sides do not interfere are then merged, inner loops first.
 */
import type { Instruction, IrFunction, Temp, Terminator, Value } from '../ir/ir';
import { newTemp } from '../ir/values';
import { forEachUser } from './effects';
import { type FlowGraph, type FlowNode, dominates } from './flow-graph';
import { Interference, type Step } from './interference';
import { positionJumps, positionTheRest } from './positions';
import type { Merging, ValueTracker } from './value-tracker';

type Phi = Extract<Instruction, { op: 'phi' }>;

interface Version {
  node: FlowNode;
  temp: Temp;
  /** The temporary itself, or what it is a copy of. */
  value: Value;
}

export function enterSsa(owner: IrFunction, graph: FlowGraph, tracker?: ValueTracker): void {
  positionJumps(owner);
  const crossesBlocks = new Set<Temp>();
  const phis = placePhis(owner, graph, crossesBlocks);
  const originals = new Map<Temp, Temp>();
  const versions: Version[][] = new Array(owner.tempCount);
  const unassigned = new Map<Temp, Temp>();
  owner.tempCount = 0;
  const current = (variable: Temp, node: FlowNode): Version => {
    const stack = versions[variable.id] ?? [];
    while (stack.length > 0 && !dominates(stack[stack.length - 1].node, node)) stack.pop();
    if (stack.length > 0) return stack[stack.length - 1];
    if (!unassigned.has(variable)) unassigned.set(variable, newTemp(owner, variable.type));
    const temp = unassigned.get(variable)!;
    return { node, temp, value: temp };
  };
  for (const node of graph.nodes) {
    const { block } = node;
    const rename = (arg: Value): Value => (arg.kind === 'temp' ? current(arg, node).value : arg);
    block.instructions = [...phis[node.index].values(), ...block.instructions];
    for (const instruction of block.instructions) {
      if (instruction.op !== 'phi') instruction.args = instruction.args.map(rename);
      if (!instruction.dest) continue;
      const temp = newTemp(owner, instruction.dest.type);
      const value = instruction.op === 'copy' ? instruction.args[0] : temp;
      (versions[instruction.dest.id] ??= []).push({ node, temp, value });
      if (tracker) originals.set(temp, instruction.dest);
      instruction.dest = temp;
    }
    block.end.args = block.end.args.map(rename);
    for (const successor of node.successors) {
      for (const [variable, phi] of phis[successor.index]) {
        phi.args.push(current(variable, node).temp);
        phi.sources.push(block);
      }
    }
  }
  tracker?.enteredSsa(graph, { originals, crossesBlocks });
}

/** For each node, the phi of each variable that needs one there. Fills in `crossesBlocks`. */
function placePhis(
  owner: IrFunction,
  graph: FlowGraph,
  crossesBlocks: Set<Temp>,
): Map<Temp, Phi>[] {
  const frontiers = graph.nodes.map((): FlowNode[] => []);
  const assignedIn: FlowNode[][] = new Array(owner.tempCount);
  for (const node of graph.nodes) {
    for (let runner of node.predecessors) {
      while (runner !== node.dominator && frontiers[runner.index].at(-1) !== node) {
        frontiers[runner.index].push(node);
        runner = runner.dominator!;
      }
    }
    const noteReads = ({ args }: Instruction | Terminator): void => {
      for (const arg of args)
        if (arg.kind === 'temp' && assignedIn[arg.id]?.at(-1) !== node) crossesBlocks.add(arg);
    };
    for (const instruction of node.block.instructions) {
      noteReads(instruction);
      if (instruction.dest) (assignedIn[instruction.dest.id] ??= []).push(node);
    }
    noteReads(node.block.end);
  }
  const phis = graph.nodes.map(() => new Map<Temp, Phi>());
  for (const variable of crossesBlocks) {
    const pending = assignedIn[variable.id] ?? [];
    for (let node = pending.pop(); node; node = pending.pop()) {
      for (const join of frontiers[node.index]) {
        if (phis[join.index].has(variable)) continue;
        phis[join.index].set(variable, { op: 'phi', dest: variable, args: [], sources: [] });
        pending.push(join);
      }
    }
  }
  return phis;
}

/** Turns each phi into copies through a new temporary, then merges away all the copies it can. */
export function leaveSsa(owner: IrFunction, graph: FlowGraph, tracker?: ValueTracker): void {
  tracker?.noteDefinitions();
  const phis = new Set<Instruction>();
  for (const { instructions } of owner.blocks) {
    instructions.forEach((phi, place) => {
      if (phi.op !== 'phi') return;
      const carrier = newTemp(owner, phi.dest.type);
      instructions[place] = { op: 'copy', dest: phi.dest, args: [carrier] };
      phis.add(instructions[place]);
      phi.sources.forEach((source, index) => {
        source.instructions.push({ op: 'copy', dest: carrier, args: [phi.args[index]] });
      });
    });
  }
  positionTheRest(owner);
  const { involved, leader } = chooseLeaders(owner, graph);
  tracker?.leavingSsa(graph, { involved, leader, phis });
  merge(owner, leader);
}

const copiesTemp = (instruction: Instruction): boolean =>
  instruction.op === 'copy' && instruction.args[0].kind === 'temp';

function chooseLeaders(owner: IrFunction, graph: FlowGraph): Omit<Merging, 'phis'> {
  const copies = graph.nodes
    .toSorted((a, b) => (b.loop?.depth ?? 0) - (a.loop?.depth ?? 0))
    .flatMap((node) => node.block.instructions.filter(copiesTemp))
    .map(({ dest, args }) => [dest!, args[0] as Temp]);
  if (copies.length === 0) return { involved: [], leader: (temp) => temp };
  const involved: (Temp | undefined)[] = new Array(owner.tempCount);
  for (const temp of copies.flat()) involved[temp.id] = temp;
  const isInvolved = (value?: Value): value is Temp =>
    value?.kind === 'temp' && involved[value.id] !== undefined;
  const stepOf = (args: Value[], dest?: Temp, isCopy = false): Step => ({
    reads: args.filter(isInvolved).map((temp) => temp.id),
    writes: isInvolved(dest) ? [dest.id] : [],
    isCopy,
    isRemovable: false,
  });
  const regions = graph.nodes.map(({ block, successors }) => ({
    steps: [
      ...block.instructions.map((one) => stepOf(one.args, one.dest, copiesTemp(one))),
      stepOf(block.end.args),
    ],
    successors: successors.map((node) => node.index),
  }));
  const interference = new Interference(regions, owner.tempCount);
  for (const [to, from] of copies) interference.merge(to.id, from.id);
  return { involved, leader: (temp) => involved[interference.leader(temp.id)] ?? temp };
}

function merge(owner: IrFunction, leader: Merging['leader']): void {
  forEachUser(owner, (user) => {
    user.args = user.args.map((arg) => (arg.kind === 'temp' ? leader(arg) : arg));
    if ('dest' in user && user.dest) user.dest = leader(user.dest);
  });
  for (const block of owner.blocks) {
    block.instructions = block.instructions.filter(
      (one) => one.op !== 'copy' || one.args[0] !== one.dest,
    );
  }
}

/** Lets a phi take a result straight from the instruction before the copy that assigns it. */
export function bypassCopies(owner: IrFunction): void {
  const originals = new Map<Value, Value>();
  for (const block of owner.blocks) {
    const computed = new Set<Value>();
    for (const { op, dest, args } of block.instructions) {
      if (op === 'copy' && computed.has(args[0])) originals.set(dest, args[0]);
      else if (dest && op !== 'phi') computed.add(dest);
    }
  }
  forEachUser(owner, (user) => {
    if (user.op === 'phi') user.args = user.args.map((arg) => originals.get(arg) ?? arg);
  });
}
