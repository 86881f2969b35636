import { readFileSync } from 'node:fs';
import { UserError } from '../../../shared/errors';
import { wouldDestroy, writeOutputs, type WholeOutput } from '../../host/output';
import type { ProjectFiles } from './project-files';
import { digest, UserStore } from './user-store';

/**
 * What the lab writes in the project under names of its own choosing, such as `profile.csv` and
 * `a.out`. The user may have files with those names, even of the same kind, so the lab remembers
 * what it last wrote. Paths are the project's.
 */
export class Exports {
  private readonly written: UserStore<string>;

  constructor(private readonly files: ProjectFiles) {
    this.written = new UserStore('exports', files.folder);
  }

  /** The user's files that these would replace. */
  obstacles(outputs: WholeOutput[]): string[] {
    return outputs
      .filter((output) => wouldDestroy(this.onHost(output)) && !this.wasWrittenHere(output.path))
      .map(({ path }) => path);
  }

  /** Gives the names, but for debug files. */
  write(outputs: WholeOutput[], isAgreed = false): string[] {
    const obstacles = isAgreed ? [] : this.obstacles(outputs);
    if (obstacles.length > 0) {
      throw new UserError(
        `That would replace your ${obstacles.join(' and ')}. Move that away, or agree to replace it.`,
      );
    }
    writeOutputs(outputs.map((output) => ({ ...this.onHost(output), isAgreed: true })));
    for (const { path, content } of outputs) this.written.setIfPossible(path, digest(content));
    return outputs.map(({ path }) => path).filter((path) => !path.endsWith('.dbg'));
  }

  private onHost(output: WholeOutput): WholeOutput {
    return { ...output, path: this.files.hostPath(output.path) };
  }

  private wasWrittenHere(path: string): boolean {
    const last = this.written.get(path);
    return last !== undefined && last === digest(readFileSync(this.files.hostPath(path)));
  }
}
