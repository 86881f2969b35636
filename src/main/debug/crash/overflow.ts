/** Finds who has used up a stack. The function that took the last of it is often a bystander. */
import type { Symbols } from '../program/symbols';
import type { Frame, Stack } from '../stack/stack';
import { ownPlaceOf, placeOf, quoted } from './place';

/** Of the functions in a circle of calls, so many are named. */
const MOST_NAMED = 4;

interface Use {
  frames: Frame[];
  bytes: number;
}

const counted = (number: number): string => number.toLocaleString('en-US');

function listed(names: string[]): string {
  const [last] = names.slice(-1);
  return names.length === 1 ? last : `${names.slice(0, -1).join(', ')} and ${last}`;
}

/** `wanted` is what the innermost function of the user's was about to take. */
async function usesOf(symbols: Symbols, stack: Stack, wanted: number): Promise<Use[]> {
  const uses = new Map<unknown, Use>();
  for (let level = 0, frame; (frame = await stack.at(level)); level++) {
    if (symbols.lineAt(frame.site)?.isLibrary || !symbols.isText(frame.site)) continue;
    const key = frame.cFunction ?? frame.name;
    const use = uses.get(key) ?? { frames: [], bytes: uses.size === 0 ? wanted : 0 };
    uses.set(key, use);
    use.frames.push(frame);
    use.bytes += ((await stack.at(level + 1))?.sp ?? frame.base ?? frame.sp) - frame.sp;
  }
  return [...uses.values()].sort((a, b) => b.bytes - a.bytes);
}

/** Where the culprit is, and what it has done. */
export async function blameOverflow(
  symbols: Symbols,
  stack: Stack,
  wanted: number,
): Promise<{ place: string; deed?: string }> {
  const uses = await usesOf(symbols, stack, wanted);
  if (uses.length === 0) return { place: await ownPlaceOf(symbols, stack) };
  const [{ frames, bytes }] = uses;
  if (frames.length === 1) {
    const total = uses.reduce((sum, use) => sum + use.bytes, 0);
    const isSmallShare = 2 * bytes < total || bytes < 64;
    if (isSmallShare) return { place: await ownPlaceOf(symbols, stack) };
    const deed = `${quoted(frames[0].name)} needs ${counted(bytes)} bytes of it`;
    return { place: placeOf(symbols, frames[0]), deed };
  }
  const circle = uses.filter(
    (use) => use.frames.length > 1 && 2 * use.frames.length >= frames.length,
  );
  const depth = circle.reduce((sum, use) => sum + use.frames.length, 0);
  const names = listed(circle.slice(0, MOST_NAMED).map((use) => quoted(use.frames[0].name)));
  // The innermost call may be anywhere in the function. The one above it is at the recursion.
  return {
    place: placeOf(symbols, frames[1]),
    deed: `${names} ${circle.length > 1 ? 'are' : 'is'} ${counted(depth)} calls deep`,
  };
}
