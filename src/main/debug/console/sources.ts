import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { SourcePlace } from '../../../shared/api/debug';
import { UserError } from '../../../shared/errors';
import { printableInPlace } from '../../../shared/printable';
import { readSource } from '../../host/source-text';

const LISTED_LINES = 10;

export const placeText = ({ path, line }: SourcePlace): string => `${basename(path)}:${line}`;

/** Source lines with their numbers, and where a plain `list` goes on. */
export class SourceLister {
  /** The file that a bare line number means. */
  path?: string;
  private next = 1;
  private firstListed = 1;
  private readonly files = new Map<string, string[] | undefined>();

  /** One numbered source line. The next `list` is centred on it. */
  line(place: SourcePlace): string {
    this.centreOn(place);
    const text = this.linesOf(place.path)?.[place.line - 1];
    return `${place.line}\t${text ?? `in ${placeText(place)}, which cannot be read`}`;
  }

  centreOn({ path, line }: SourcePlace): void {
    this.path = path;
    this.firstListed = this.next = Math.max(1, line - LISTED_LINES / 2);
  }

  list(first = this.next, last = first + LISTED_LINES - 1): string[] {
    const lines = this.linesOf(this.path!);
    if (!lines) throw new UserError(`${this.path} cannot be read.`);
    if (first > lines.length)
      throw new UserError(`${basename(this.path!)} has only ${lines.length} lines.`);
    this.firstListed = first;
    this.next = last + 1;
    return lines.slice(first - 1, last).map((text, index) => `${first + index}\t${text}`);
  }

  listBackwards(): string[] {
    const { firstListed } = this;
    if (firstListed === 1) throw new UserError(`That is the start of ${basename(this.path!)}.`);
    return this.list(Math.max(1, firstListed - LISTED_LINES), firstListed - 1);
  }

  private linesOf(path: string): string[] | undefined {
    if (!this.files.has(path)) {
      const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
      this.files.set(
        path,
        isFile
          ? readSource(path).text.replace(/\n$/, '').split('\n').map(printableInPlace)
          : undefined,
      );
    }
    return this.files.get(path);
  }
}
