import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Run } from '../../src/main/lab/run/run';
import type { Session } from '../../src/main/lab/satellite/session';
import { buildProgram } from '../../src/main/toolchain/build';
import { BuildError } from '../../src/shared/diagnostic';

/** Each record is read from a file, appended to another and shown, so that all kinds of call count. */
const SOURCE = `
#include <fcntl.h>
#include <unistd.h>
int main(void) {
    char record[12];
    int from = open("in", 0), to = creat("out", 0644), n = 0;
    while (read(from, record, sizeof record) == sizeof record) {
        record[0] = 'R';
        if (write(to, record, sizeof record) != sizeof record) return 100;
        write(1, record, 3);
        write(1, record + 3, sizeof record - 3);
        n++;
    }
    return n;
}`;

/** A program that appends numbered records to a file, built once to be run many times. */
export async function recordKeeper(count: number) {
  const folder = mkdtempSync(join(tmpdir(), 'sps-records-'));
  const numbers = Array.from({ length: count }, (_, i) => `ecord ${String(i).padStart(4, '0')}\n`);
  writeFileSync(join(folder, 'in'), numbers.map((rest) => `r${rest}`).join(''));
  writeFileSync(join(folder, 'keep.c'), SOURCE);
  const processor = { hasEis: false, hasFloatingPoint: false };
  const request = { cwd: folder, files: ['keep.c'], output: 'keep', optimise: true, processor };
  const { executable, diagnostics } = await buildProgram(request);
  if (!executable) throw new BuildError(diagnostics);
  let shown = '';
  const screen = { write: async (bytes: Uint8Array) => void (shown += Buffer.from(bytes)) };
  const streams = { input: { read: async () => new Uint8Array() }, output: screen, error: screen };
  const file = numbers.map((rest) => `R${rest}`).join('');
  return {
    expected: { status: count, file, shown: file },
    async run(session: Session) {
      rmSync(join(folder, 'out'), { force: true });
      shown = '';
      const where = { file: { path: join(folder, 'keep'), executable }, root: folder, cwd: folder };
      const { status } = await new Run(session, { ...where, args: ['keep'], streams }).ended;
      return { status, file: readFileSync(join(folder, 'out'), 'latin1'), shown };
    },
    remove: () => rmSync(folder, { recursive: true }),
  };
}
