import type { IrFunction, IrModule, Slot } from '../ir/ir';
import type { Piece } from '../ir/locator';
import { delayIncrements, foldDisplacements, reloadForUpdates } from './addressing';
import { cleanFlow, removeUnreachable, rotateLoops, threadJumps } from './clean-flow';
import { removeDeadCode } from './effects';
import { FlowGraph } from './flow-graph';
import { inlineCalls, isWorthInlining } from './inline';
import { optimiseLoops } from './loops';
import { expandSmallBlocks, promoteSlots, propagateFixedValues } from './promote';
import { reachableDefinitions, referencesOf, unusedData } from './reachability';
import { bypassCopies, enterSsa, leaveSsa } from './ssa';
import { constantReader, resolveAliases } from './symbols';
import { numberValues } from './value-numbering';
import { ValueTracker } from './value-tracker';

/** Value numbering repeats while it decides branches; few programs need a third round. */
const MOST_ROUNDS = 4;

export interface OptimiserOptions {
  optimise: boolean;
  /** Calls are being counted, so they must stay calls. */
  profile: boolean;
  /** Variables are to be followed, and unused ones kept. */
  debug?: boolean;
}

export interface MovedVariables {
  /** Slots whose variables have moved to temporaries, so that their memory is out of date. */
  stale: Set<Slot>;
  /** With `debug`, what the locators of each function can find. */
  pieces: Map<IrFunction, Piece[]>;
}

/** Rewrites the module in place, and drops what nothing can reach. */
export function optimiseModule(
  module: IrModule,
  { optimise, profile, debug }: OptimiserOptions,
): MovedVariables {
  resolveAliases(module);
  const readConstant = optimise ? constantReader(module) : undefined;
  for (const owner of module.functions) {
    propagateFixedValues(owner, readConstant);
    removeUnreachable(owner);
  }
  const definitions = reachableDefinitions(module, !optimise);
  const mentions = new Map<string, number>();
  for (const symbol of definitions.flatMap(referencesOf))
    mentions.set(symbol, (mentions.get(symbol) ?? 0) + 1);
  const inlined = new Map<string, IrFunction>();
  const moved: MovedVariables = { stale: new Set(), pieces: new Map() };
  for (const owner of definitions) {
    if (!('blocks' in owner)) continue;
    const blockCount = owner.blocks.length;
    if (inlined.size > 0) inlineCalls(owner, inlined);
    const hasInlined = owner.blocks.length > blockCount;
    expandSmallBlocks(owner);
    if (optimise && !owner.callsSetjmp) {
      const tracker = debug ? new ValueTracker(owner) : undefined;
      for (const slot of optimiseFunction(owner, hasInlined, tracker)) moved.stale.add(slot);
      if (tracker?.pieces.length) moved.pieces.set(owner, tracker.pieces);
    }
    removeDeadCode(owner);
    const mayInline = (optimise && !profile) || owner.inline === 'always';
    const isCalledOnce = owner.linkage === 'internal' && mentions.get(owner.symbol) === 1;
    if (mayInline && isWorthInlining(owner, isCalledOnce)) inlined.set(owner.symbol, owner);
  }
  const kept = new Set(reachableDefinitions(module, !optimise));
  for (const data of debug ? unusedData(module, kept) : []) kept.add(data);
  module.functions = module.functions.filter((owner) => kept.has(owner) && !owner.isInlineOnly);
  module.data = module.data.filter((data) => kept.has(data));
  return moved;
}

function optimiseFunction(owner: IrFunction, hasInlined: boolean, tracker?: ValueTracker): Slot[] {
  const stale: Slot[] = [];
  const promoteAndSimplify = (): FlowGraph => {
    cleanFlow(owner);
    for (const slot of promoteSlots(owner, tracker)) stale.push(slot);
    threadJumps(owner);
    cleanFlow(owner);
    return simplifyInSsa(owner, tracker);
  };
  let graph = promoteAndSimplify();
  if (hasInlined) {
    // Pointers to locals that were arguments are now plain addresses.
    leaveSsa(owner, graph, tracker);
    graph = promoteAndSimplify();
  }
  if (graph.loops.length > 0) {
    optimiseLoops(owner, graph, tracker);
    removeDeadValues(owner, tracker);
  }
  foldDisplacements(owner);
  reloadForUpdates(owner);
  removeDeadValues(owner, tracker);
  delayIncrements(owner);
  leaveSsa(owner, graph, tracker);
  cleanFlow(owner);
  threadJumps(owner);
  cleanFlow(owner);
  rotateLoops(owner);
  return stale;
}

function removeDeadValues(owner: IrFunction, tracker?: ValueTracker): void {
  tracker?.noteDefinitions();
  removeDeadCode(owner);
}

function simplifyInSsa(owner: IrFunction, tracker?: ValueTracker): FlowGraph {
  let graph = new FlowGraph(owner);
  enterSsa(owner, graph, tracker);
  removeDeadValues(owner, tracker);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    numberValues(owner, graph);
    const hasNewFlow = removeUnreachable(owner);
    bypassCopies(owner);
    removeDeadValues(owner, tracker);
    if (!hasNewFlow) break;
    graph = new FlowGraph(owner);
  }
  return graph;
}
