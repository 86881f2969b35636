/**
 * Region discovery: chooses the code that is translated together with a hot address.
 *
 * It decodes straight on from that address, and queues each branch target, breadth first. It
 * follows a branch, either way, only to code that has already run, which keeps out data and paths
 * that are never taken. A path ends at a jump, a call, a return or an instruction that only the
 * interpreter can execute; what follows a call or such an instruction is queued if it has run.
 * Routines that are called often are taken in last, while the region is still small. Every queued
 * address, and every point where two paths meet, starts a block. Leaving code out is always safe: a
 * jump to it just leaves the region.
 */
import { decode, instructionLength } from '../../pdp11/instructions';
import type { Processor } from '../cpu/processor';
import { CONTROL_TRANSLATIONS } from './control';
import { EIS_TRANSLATIONS } from './eis';
import { FP11_TRANSLATIONS } from './fp11';
import { INTEGER_TRANSLATIONS } from './integer';
import { Site } from './site';

const TRANSLATIONS = {
  ...INTEGER_TRANSLATIONS,
  ...CONTROL_TRANSLATIONS,
  ...EIS_TRANSLATIONS,
  ...FP11_TRANSLATIONS,
};

/** In instructions. WebAssembly's compile time grows faster than the size of a function. */
const LARGEST_REGION = 300;
/** A region takes in the routines that it calls while it is smaller than this. */
const ROOM_FOR_CALLEES = 150;

/** What the interpreter has learnt of the code at a virtual address. */
export interface Profile {
  /** `undefined` if it is not in plain memory, or keeps changing. */
  wordAt(address: number): number | undefined;
  hasRun(address: number): boolean;
  isWarm(address: number): boolean;
  floatModeAt(address: number): number;
}

/** Straight-line code that is entered only at its top. Conditional branches may leave it early. */
export type Block = Site[];

function siteAt(cpu: Processor, profile: Profile, address: number): Site {
  const first = profile.wordAt(address);
  const length = first === undefined ? 2 : instructionLength(first);
  const words = [0, 2, 4].slice(0, length / 2).map((offset) => profile.wordAt(address + offset));
  const site = new Site(
    cpu,
    address,
    words.map((word) => word ?? 0),
    profile.floatModeAt(address),
  );
  const instruction = words.includes(undefined) ? undefined : decode(site.words[0]);
  const translate = instruction && TRANSLATIONS[instruction.mnemonic];
  if (translate && cpu.traits.sets.includes(instruction.set)) translate(site, site.words[0]);
  else site.refuse();
  return site;
}

export const fallsThrough = (site: Site): boolean => site.target === undefined || !!site.condition;

/**
 * The region's blocks in order of address; none if the instruction at `start` cannot be translated.
 */
export function discover(cpu: Processor, profile: Profile, start: number): Block[] {
  const sites = new Map<number, Site>();
  const leaders = new Set([start]);
  const nearby = [start];
  const callees: number[] = [];
  const follow = (address: number, queue: number[]): void => {
    leaders.add(address);
    queue.push(address);
  };

  while (sites.size < LARGEST_REGION) {
    let address = nearby.shift() ?? (sites.size < ROOM_FOR_CALLEES ? callees.shift() : undefined);
    if (address === undefined) break;
    while (sites.size < LARGEST_REGION) {
      if (sites.has(address)) {
        leaders.add(address);
        break;
      }
      const site = siteAt(cpu, profile, address);
      if (site.isRefused && address === start) return [];
      sites.set(address, site);
      // What follows a call or a trap may be its arguments.
      if ((site.isRefused || site.isCall) && profile.hasRun(site.next)) follow(site.next, nearby);
      if (site.isRefused) break;
      if (typeof site.target === 'number') {
        if (!site.isCall && profile.hasRun(site.target)) follow(site.target, nearby);
        if (site.isCall && profile.isWarm(site.target)) follow(site.target, callees);
      }
      if (!fallsThrough(site) || (site.condition && !profile.hasRun(site.next))) break;
      address = site.next;
    }
  }

  const blockAt = (leader: number): Block => {
    const block: Block = [];
    for (let site = sites.get(leader); site && !site.isRefused; site = sites.get(site.next)) {
      block.push(site);
      if (!fallsThrough(site) || leaders.has(site.next)) break;
    }
    return block;
  };
  return [...leaders]
    .sort((a, b) => a - b)
    .map(blockAt)
    .filter((block) => block.length > 0);
}
