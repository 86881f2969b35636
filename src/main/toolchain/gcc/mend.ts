/** Corrects the wrong code that GCC makes for the PDP-11. Each fix is harmless to correct code. */
import { lengthenBranches } from './branches';

/** What -dp puts on the first instruction of each of GCC's patterns. */
const ANNOTATION = /\s*;# \d+\s+\[c=.*$/;
const WIDE_MOVE = /;# .*\]\s+\*?mov([sd])[if]/;
const LOAD_THROUGH_ITSELF = /^\tmov\t[^,]*\((r\d)\),\1$/;
const COMPARISON = /^\t(?:cmp|tst)\t/;
const SIGNED_BRANCH = /^\tb(?:gt|ge|lt|le)\t/;
const KEEPS_FLAGS = /^\t(?:b(?:r|eq|ne|gt|ge|lt|le|hi|his|lo|los|mi|pl)\t|jmp\t|\.stab)|:$/;
const FUNCTION_LABEL = /^LFBB_\d+:$/;
const INSTRUCTION = /^\t[a-z]/;
const CHANGES_R5 = /^\t(?!cmp|tst|bit).*[\t,]r5$|\(r5\)\+|-\(r5\)|^\tsob\tr5/;
const RESTORES = /^\t(?:(?:mov|ldd)\t\(sp\)\+,(?:r[2-5]|ac\d)|std\tac\d,ac[45])$/;
const RESTORE_SP = '\tmov\tr5,sp';

/** GCC may load a long through a register that it has just overwritten with the first word. */
function withAddressesKept(annotated: readonly string[]): string[] {
  const lines = annotated.map((line) => line.replace(ANNOTATION, '').trimEnd());
  annotated.forEach((line, start) => {
    const size = WIDE_MOVE.exec(line)?.[1];
    if (!size) return;
    const last = start + (size === 's' ? 1 : 3);
    // An FP11 moves its values whole, so the lines that follow begin other patterns.
    if (annotated.slice(start + 1, last + 1).some((each) => ANNOTATION.test(each))) return;
    const early = lines.slice(start, last).findIndex((each) => LOAD_THROUGH_ITSELF.test(each));
    if (early >= 0) lines.splice(last, 0, ...lines.splice(start + early, 1));
  });
  return lines;
}

function isTestedAsSigned(lines: readonly string[], from: number): boolean {
  for (let index = from; KEEPS_FLAGS.test(lines[index] ?? ''); index++) {
    if (SIGNED_BRANCH.test(lines[index])) return true;
  }
  return false;
}

/**
 * GCC compares long and long long a word at a time and then branches as signed on whichever word
 * differed, so that 40000L is less than 0L. After any word but the first, this copies C to N.
 */
function withLowWordsUnsigned(lines: readonly string[]): string[] {
  const result: string[] = [];
  lines.forEach((line, index) => {
    const label = line.slice(0, -1);
    const onward = `\tbne\t${label}`;
    let first = result.length - 1;
    while (COMPARISON.test(result[first] ?? '') && result[first - 1] === onward) first -= 2;
    if (line.endsWith(':') && first < result.length - 1 && isTestedAsSigned(lines, index + 1)) {
      const lowWords = `${label}_low`;
      for (let at = first + 3; at < result.length; at += 2) result[at] = `\tbne\t${lowWords}`;
      result.push(`${lowWords}:`, '\tclv', '\tcln', `\tbcc\t${label}`, '\tsen');
    }
    result.push(line);
  });
  return result;
}

/** Where a function that ends at `end` starts to pop what it saved, if r5 is its frame pointer. */
function startOfPops(lines: readonly string[], start: number, end: number): number | undefined {
  const code = lines.slice(start, end).filter((line) => INSTRUCTION.test(line));
  const setting = code.indexOf('\tmov\tsp,r5');
  const changes = code.filter((line) => CHANGES_R5.test(line) && !RESTORES.test(line));
  if (setting < 1 || !code[setting - 1].endsWith(',-(sp)') || changes.length > 1) return undefined;
  let first = end;
  while (RESTORES.test(lines[first - 1])) first--;
  return first;
}

/** GCC forgets what `alloca` took from the stack if the function has no variables there. */
function withStackRestored(lines: readonly string[]): string[] {
  const result = [...lines];
  let start = 0;
  lines.forEach((line, index) => {
    if (FUNCTION_LABEL.test(line)) start = index;
    const first = line === '\trts\tpc' ? startOfPops(lines, start, index) : undefined;
    if (first === undefined || lines[first - 1] === RESTORE_SP) return;
    result.splice(first + result.length - lines.length, 0, RESTORE_SP);
  });
  return result;
}

/** Takes the lines of GCC's output under -dp, and gives them back without its annotations. */
export function mendAssembly(annotated: readonly string[]): readonly string[] {
  const mended = withStackRestored(withLowWordsUnsigned(withAddressesKept(annotated)));
  return mended.length > annotated.length ? lengthenBranches(mended) : mended;
}
