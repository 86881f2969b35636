/** Compares pointers between two builds, whose objects lie at different addresses. */
import { sizeOf } from '../../../../src/main/debug/program/types';
import type { Build, Call } from './build';
import { firstFrom, variablesInFrame } from './history';

/** A loop may leave a pointer this many bytes outside its object. */
const OVERSHOOT = 8;

const wordOf = (value: string) => value.charCodeAt(0) | (value.charCodeAt(1) << 8);

interface Labels {
  addresses: number[];
  /** Where the same labels are in the optimised build. */
  moved: (number | undefined)[];
}

const labelsOf = new WeakMap<Build, Labels>();

function labels(plain: Build, optimised: Build): Labels {
  if (!labelsOf.has(plain)) {
    const sorted = plain.symbols.executable.symbols
      .filter(({ type }) => type !== 'absolute')
      .sort((a, b) => a.value - b.value);
    labelsOf.set(plain, {
      addresses: sorted.map(({ value }) => value),
      moved: sorted.map(({ name }) => optimised.symbols.executable.addressOf(name)),
    });
  }
  return labelsOf.get(plain)!;
}

/**
 * Whether both are the same distance from the same object: a label, or a variable of a call that is
 * under way. `undefined` if the unoptimised one points to nothing that the other build has.
 */
export function samePointer(
  plainValue: string,
  optimisedValue: string,
  plain: Build,
  optimised: Build,
  call: Call,
  counterpartOf: (call: Call) => Call | undefined,
): boolean | undefined {
  const [right, shown] = [plainValue, optimisedValue].map(wordOf);
  if (right < plain.symbols.executable.handlerEnd) return shown === right;
  const shifts: number[] = [];
  const { addresses, moved } = labels(plain, optimised);
  if (right <= addresses.at(-1)! + OVERSHOOT) {
    const first = Math.max(0, firstFrom(addresses, right - OVERSHOOT) - 1);
    for (let at = first; addresses[at] <= right + OVERSHOOT; at++)
      if (moved[at] !== undefined) shifts.push(moved[at]! - addresses[at]);
  } else {
    for (let own: Call | undefined = call; own; own = own.caller) {
      const other = counterpartOf(own);
      for (const [{ name, type }, start] of other ? variablesInFrame(other) : []) {
        if (right < start || right > start + sizeOf(other!.cFunction.unit.types[type])) continue;
        const namesakes = variablesInFrame(own).filter(([variable]) => variable.name === name);
        // The end of one variable is the start of the next, which may have left memory.
        if (namesakes.length === 0 && right === start) return undefined;
        shifts.push(...namesakes.map(([, address]) => address - start));
      }
    }
  }
  return shifts.length > 0 ? shifts.includes(shown - right) : undefined;
}
