import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { CpProcess } from '../src/main/cp/process';
import { Run } from '../src/main/lab/run/run';
import type { Session } from '../src/main/lab/satellite/session';
import { buildProgram } from '../src/main/toolchain/build';
import type { TranslateOptions } from '../src/main/toolchain/translate';
import { BuildError } from '../src/shared/diagnostic';

export interface Built {
  /** The size of text and data. */
  imageBytes: number;
  start(...args: string[]): CpProcess;
}

/** A scratch folder in which to build programs and run them, with their output thrown away. */
export class Workshop {
  readonly folder = mkdtempSync(join(tmpdir(), 'sps-bench-'));

  async build(session: Session, source: string, options: TranslateOptions = {}): Promise<Built> {
    const { folder: cwd } = this;
    writeFileSync(join(cwd, 'prog.c'), source);
    const { processor } = session;
    const request = { cwd, files: ['prog.c'], output: 'a.out', optimise: true, processor };
    const { executable, diagnostics } = await buildProgram({ ...request, ...options });
    if (!executable) throw new BuildError(diagnostics);
    const nowhere = { write: async (): Promise<void> => {} };
    const input = { read: async (): Promise<Uint8Array> => new Uint8Array() };
    const streams = { input, output: nowhere, error: nowhere };
    const place = { file: { path: join(cwd, 'a.out'), executable }, root: cwd, cwd };
    return {
      imageBytes: executable.image.length,
      start: (...args) => new Run(session, { ...place, args: ['a.out', ...args], streams }).process,
    };
  }

  static async use<T>(work: (workshop: Workshop) => Promise<T>): Promise<T> {
    const workshop = new Workshop();
    try {
      return await work(workshop);
    } finally {
      rmSync(workshop.folder, { recursive: true });
    }
  }
}
