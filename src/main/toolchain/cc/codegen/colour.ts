/**
 * Optimistic graph colouring, after Briggs. The colours are the real registers, and two candidates
 * are rivals if they interfere and could use the same one. Rivals never get the same colour.
 *
 * First the candidates are set aside one by one. One with fewer remaining rivals than allowed
 * registers is sure of a colour; when there is none such, the one with the least cost in memory per
 * rival goes, in the hope that a colour will be left for it. They are then coloured in reverse
 * order. Each takes the free register that scores best: higher if a partner in a copy has it, lower
 * if an uncoloured rival would like it or the prologue would have to save it. A candidate stays in
 * memory if no register is free, or if memory costs no more than saving one.
 */
import type { Interference } from '../optimise/interference';
import { SCRATCH, bit, registersIn } from './machine';
import { FIRST_VIRTUAL } from './operands';

/** Words that it takes to save and restore a register. */
const SAVING_COST = 2;

/** A virtual register that wants a real one. */
export interface Candidate {
  readonly id: number;
  /** A mask of the real registers that would do. */
  allowed: number;
  /** What it would cost to live in memory; infinite if it cannot. */
  cost: number;
  /** Registers, real or virtual, that it is copied to or from. */
  readonly partners: { id: number; weight: number }[];
  /** Absent in the end if it must live in memory. */
  colour?: number;
}

/** Sets each candidate's `colour`. `inUse` is a mask of real registers that are saved anyway. */
export function colour(
  candidates: Map<number, Candidate>,
  interference: Interference,
  inUse: number,
): void {
  const rivals = findRivals(candidates, interference);
  const colourOf = (id: number): number | undefined =>
    id < FIRST_VIRTUAL ? id : candidates.get(id)?.colour;
  let isFree = SCRATCH | inUse;
  for (const candidate of orderForColouring(rivals)) {
    let { allowed } = candidate;
    const merit = new Float64Array(FIRST_VIRTUAL);
    const favour = ({ partners }: Candidate, share: number): void => {
      for (const { id, weight } of partners) {
        const wanted = colourOf(id);
        if (wanted !== undefined) merit[wanted] += weight * share;
      }
    };
    favour(candidate, 1);
    for (const rival of rivals.get(candidate)!) {
      if (rival.colour !== undefined) allowed &= ~bit(rival.colour);
      else favour(rival, -0.5);
    }
    const score = (number: number): number =>
      merit[number] - (isFree & bit(number) ? 0 : SAVING_COST);
    const choices = registersIn(allowed);
    if (choices.length === 0) continue;
    const best = choices.reduce((a, b) => (score(b) > score(a) ? b : a));
    if (!(isFree & bit(best)) && candidate.cost <= SAVING_COST) continue;
    candidate.colour = best;
    isFree |= bit(best);
  }
}

/** Each candidate's rivals. Also removes from `allowed` the real registers that it cannot have. */
function findRivals(
  candidates: Map<number, Candidate>,
  interference: Interference,
): Map<Candidate, Candidate[]> {
  for (const candidate of candidates.values()) {
    for (const id of interference.neighbours(candidate.id))
      if (id < FIRST_VIRTUAL) candidate.allowed &= ~bit(id);
    if (candidate.cost <= 0 || interference.crowdedOut.has(candidate.id)) candidate.allowed = 0;
  }
  const rivals = new Map<Candidate, Candidate[]>();
  for (const candidate of candidates.values()) {
    const competing: Candidate[] = [];
    for (const id of interference.neighbours(candidate.id)) {
      const other = candidates.get(id);
      if (other && other.allowed & candidate.allowed) competing.push(other);
    }
    rivals.set(candidate, competing);
  }
  return rivals;
}

/** Sets aside those sure of a register, or else the cheapest to do without; the last goes first. */
function orderForColouring(rivals: Map<Candidate, Candidate[]>): Candidate[] {
  const worth = (candidate: Candidate): number =>
    Math.min(candidate.cost, Number.MAX_SAFE_INTEGER) / (rivals.get(candidate)!.length + 1);
  const cheapestFirst = [...rivals.keys()].sort((a, b) => worth(a) - worth(b));
  const excess = new Map(
    cheapestFirst.map((one) => [one, rivals.get(one)!.length - registersIn(one.allowed).length]),
  );
  const setAside = new Set(cheapestFirst.filter((one) => excess.get(one)! < 0));
  let next = 0;
  const force = (): void => {
    while (next < cheapestFirst.length && setAside.has(cheapestFirst[next])) next++;
    if (next < cheapestFirst.length) setAside.add(cheapestFirst[next]);
  };
  if (setAside.size === 0) force();
  let visited = 0;
  for (const candidate of setAside) {
    for (const rival of rivals.get(candidate)!) {
      excess.set(rival, excess.get(rival)! - 1);
      if (excess.get(rival)! < 0) setAside.add(rival);
    }
    if (++visited === setAside.size) force();
  }
  return [...setAside].reverse();
}
