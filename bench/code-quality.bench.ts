import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { PACKAGE_ROOT } from '../src/main/host/installation';
import type { ObjectFile } from '../src/main/pdp11/object-file';
import { assemble } from '../src/main/toolchain/as/assemble';
import { type LinkInput, parseObject, readLinkInput } from '../src/main/toolchain/ld/inputs';
import { BareProgram, compileToObject } from '../test/support/bare-machine';
import { requirePeer } from '../test/support/peers';
import type { Figure } from './figure';

export const title = 'The code of sps cc -O against that of pdp11-aout-gcc';

const PROGRAMS = join(PACKAGE_ROOT, 'bench', 'programs');
const SIZE_TARGET = 1.15;
const INSTRUCTIONS_TARGET = 1.25;

/** GCC leaves it to `main` to put the FP11 in D mode. */
const GCC_ENTRY = '.globl entry\nentry: setd; jmp _run';

function textSize(object: ObjectFile): number {
  return object.fragments.reduce(
    (sum, { section, size }) => sum + (section === 'text' ? size : 0),
    0,
  );
}

function execute(
  inputs: (ObjectFile | LinkInput)[],
  entry?: string,
): { result: number; instructions: number } {
  const program = new BareProgram(inputs, { entry });
  return { result: program.call(), instructions: program.machine.instructions };
}

function compare(gcc: string, path: string, folder: string): [size: Figure, speed: Figure] {
  const name = basename(path, '.c');
  const gccObject = (level: string): ObjectFile => {
    const output = join(folder, `${name}.o`);
    execFileSync(gcc, [level, '-m45', '-mac0', '-ffreestanding', '-c', '-o', output, path]);
    return parseObject(readFileSync(output), output);
  };
  const libgcc = readLinkInput(
    execFileSync(gcc, ['-print-libgcc-file-name'], { encoding: 'utf8' }).trim(),
  );
  const object = compileToObject(readFileSync(path, 'utf8'), { optimise: true });
  const ours = execute([object]);
  const theirs = execute([assemble(GCC_ENTRY), gccObject('-O2'), libgcc], 'entry');
  if (ours.result !== theirs.result)
    throw new Error(`${name} gives ${ours.result}, but ${theirs.result} with GCC`);
  const [size, theirSize] = [textSize(object), textSize(gccObject('-Os'))];
  return [
    {
      name: `${name}: text`,
      samples: [size / theirSize],
      clock: 'none',
      leavesOut: 'data, and the routines of both run-time libraries',
      unit: '× gcc -Os',
      atMost: SIZE_TARGET,
      note: `${size} and ${theirSize} bytes`,
    },
    {
      name: `${name}: instructions executed`,
      samples: [ours.instructions / theirs.instructions],
      clock: 'none',
      leavesOut: 'that some instructions take longer than others',
      unit: '× gcc -O2',
      atMost: INSTRUCTIONS_TARGET,
      note: `${ours.instructions} and ${theirs.instructions}`,
    },
  ];
}

export async function run(): Promise<Figure[]> {
  const gcc = requirePeer('pdp11-aout-gcc');
  const folder = mkdtempSync(join(tmpdir(), 'sps-bench-'));
  try {
    const pairs = readdirSync(PROGRAMS).map((file) => compare(gcc, join(PROGRAMS, file), folder));
    return [...pairs.map(([size]) => size), ...pairs.map(([, speed]) => speed)];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
