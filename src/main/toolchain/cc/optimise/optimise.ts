import type { IrFunction, IrModule, Slot } from '../ir/ir';
import { delayIncrements, foldDisplacements, reloadForUpdates } from './addressing';
import { cleanFlow, removeUnreachable, rotateLoops, threadJumps } from './clean-flow';
import { removeDeadCode } from './effects';
import { FlowGraph } from './flow-graph';
import { inlineCalls, isWorthInlining } from './inline';
import { optimiseLoops } from './loops';
import { expandSmallBlocks, promoteSlots, propagateFixedValues } from './promote';
import { reachableDefinitions, referencesOf } from './reachability';
import { bypassCopies, enterSsa, leaveSsa } from './ssa';
import { constantReader, resolveAliases } from './symbols';
import { numberValues } from './value-numbering';

/** Value numbering repeats while it decides branches; few programs need a third round. */
const MOST_ROUNDS = 4;

export interface OptimiserOptions {
  optimise: boolean;
  /** Calls are being counted, so they must stay calls. */
  profile: boolean;
}

/**
 * Rewrites the module in place, and drops what nothing can reach. Gives the slots whose variables
 * have moved to temporaries, so that their memory is out of date.
 */
export function optimiseModule(
  module: IrModule,
  { optimise, profile }: OptimiserOptions,
): Set<Slot> {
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
  const stale = new Set<Slot>();
  for (const owner of definitions) {
    if (!('blocks' in owner)) continue;
    const blockCount = owner.blocks.length;
    if (inlined.size > 0) inlineCalls(owner, inlined);
    const hasInlined = owner.blocks.length > blockCount;
    expandSmallBlocks(owner);
    if (optimise && !owner.callsSetjmp)
      for (const slot of optimiseFunction(owner, hasInlined)) stale.add(slot);
    removeDeadCode(owner);
    const mayInline = (optimise && !profile) || owner.inline === 'always';
    const isCalledOnce = owner.linkage === 'internal' && mentions.get(owner.symbol) === 1;
    if (mayInline && isWorthInlining(owner, isCalledOnce)) inlined.set(owner.symbol, owner);
  }
  const kept = new Set(reachableDefinitions(module, !optimise));
  module.functions = module.functions.filter((owner) => kept.has(owner) && !owner.isInlineOnly);
  module.data = module.data.filter((data) => kept.has(data));
  return stale;
}

function optimiseFunction(owner: IrFunction, hasInlined: boolean): Slot[] {
  const stale: Slot[] = [];
  const promoteAndSimplify = (): FlowGraph => {
    cleanFlow(owner);
    for (const slot of promoteSlots(owner)) stale.push(slot);
    threadJumps(owner);
    cleanFlow(owner);
    return simplifyInSsa(owner);
  };
  let graph = promoteAndSimplify();
  if (hasInlined) {
    // Pointers to locals that were arguments are now plain addresses.
    leaveSsa(owner, graph);
    graph = promoteAndSimplify();
  }
  if (graph.loops.length > 0) {
    optimiseLoops(owner, graph);
    removeDeadCode(owner);
  }
  foldDisplacements(owner);
  reloadForUpdates(owner);
  removeDeadCode(owner);
  delayIncrements(owner);
  leaveSsa(owner, graph);
  cleanFlow(owner);
  threadJumps(owner);
  cleanFlow(owner);
  rotateLoops(owner);
  return stale;
}

function simplifyInSsa(owner: IrFunction): FlowGraph {
  let graph = new FlowGraph(owner);
  enterSsa(owner, graph);
  removeDeadCode(owner);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    numberValues(owner, graph);
    const hasNewFlow = removeUnreachable(owner);
    bypassCopies(owner);
    removeDeadCode(owner);
    if (!hasNewFlow) break;
    graph = new FlowGraph(owner);
  }
  return graph;
}
