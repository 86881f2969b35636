import type { Transaction } from '@codemirror/state';
import { SvelteSet } from 'svelte/reactivity';
import type { Breakpoint, LineBreakpoint, SourcePlace } from '../../../shared/api';
import { lab } from '../../app/lab';
import { attempt, notices } from '../../app/notices.svelte';
import { Preference } from '../../app/preferences';
import { hasProgram, workspace } from '../../app/workspace.svelte';
import { editor } from '../editor/editor.svelte';
import { edits } from '../editor/open-file.svelte';
import { debugging } from './debugging.svelte';
import { edited } from './edited.svelte';
import { lineAfter } from './follow-edit';

/** A breakpoint in the editor's gutter. */
export interface Mark extends SourcePlace {
  condition?: string;
  /** Makes it a logpoint. */
  logMessage?: string;
  isOff?: boolean;
}

const remembered = new Preference<Mark[]>('breakpoints', 'project');

function isAt(one: SourcePlace | undefined, other: SourcePlace): boolean {
  return one?.path === other.path && one.line === other.line;
}

/** Where a breakpoint was asked for, if that was a line. */
function askedPlaceOf({ kind, location, printf }: Breakpoint): SourcePlace | undefined {
  const [, file, line] = /^(.*):(\d+)$/.exec(location) ?? [];
  if (kind !== 'breakpoint' || printf || !file) return undefined;
  const { folder } = workspace.state;
  const path = file.startsWith(folder) ? file.slice(folder.length + 1).replaceAll('\\', '/') : file;
  return { path, line: Number(line) };
}

/** The gutter's breakpoints. They belong to the project, and outlive each program. */
class Marks {
  all = $state.raw<Mark[]>([]);

  start(): void {
    this.recall();
    edits.on(({ path, transaction }) => this.follow(path, transaction));
    editor.renamed.on(({ path, to }) =>
      this.keep(
        this.all.map((mark) =>
          `${mark.path}/`.startsWith(`${path}/`)
            ? { ...mark, path: to + mark.path.slice(path.length) }
            : mark,
        ),
      ),
    );
    $effect.root(() => {
      $effect(() => {
        if (debugging.isActive) this.settle();
      });
    });
  }

  recall(): void {
    this.all = remembered.get() ?? [];
  }

  at(place: SourcePlace): Mark | undefined {
    return this.all.find((mark) => isAt(mark, place));
  }

  /** The debugger's breakpoint for a mark. */
  breakpointOf(mark: Mark): Breakpoint | undefined {
    return debugging.state.breakpoints.find((breakpoint) => {
      const asked = askedPlaceOf(breakpoint);
      if (asked?.path !== mark.path) return false;
      const built = { path: mark.path, line: edited.lineAsBuilt(mark) };
      return isAt(asked, built) || isAt(breakpoint.source, built);
    });
  }

  /** The debugger's breakpoints that have no mark: on functions, addresses and values. */
  get others(): Breakpoint[] {
    return debugging.state.breakpoints.filter(
      (breakpoint) => !this.all.some((mark) => this.breakpointOf(mark) === breakpoint),
    );
  }

  /** The enabled marks by file, in the form that the lab's API takes. */
  get byFile(): Record<string, LineBreakpoint[]> {
    return Object.fromEntries(
      this.all.filter(({ isOff }) => !isOff).map(({ path }) => [path, this.linesOf(path)]),
    );
  }

  /** The same, for a program that was built before the latest edits. */
  get byFileAsBuilt(): Record<string, LineBreakpoint[]> {
    return Object.fromEntries(
      Object.keys(this.byFile).map((path) => [path, this.builtLinesOf(path)]),
    );
  }

  toggle(place: SourcePlace): Promise<void> {
    return this.at(place) ? this.remove([place]) : this.put(place);
  }

  put(mark: Mark): Promise<void> {
    this.keep([mark, ...this.all]);
    const { satellite } = workspace;
    const isPassed = satellite && hasProgram(satellite) && !debugging.isLive && !mark.isOff;
    if (isPassed && edited.builtText(mark.path) !== undefined)
      notices.tell('The program that is running passes breakpoints. Press Debug to take it over.');
    return this.send(mark.path);
  }

  async remove(places: SourcePlace[]): Promise<void> {
    this.keep(this.all.filter((mark) => !places.some((place) => isAt(mark, place))));
    for (const path of new SvelteSet(places.map(({ path }) => path))) await this.send(path);
  }

  private linesOf(path: string): LineBreakpoint[] {
    return this.all
      .filter((mark) => mark.path === path && !mark.isOff)
      .map(({ line, condition, logMessage }) => ({ line, condition, logMessage }));
  }

  /** Of two marks that come to one line, the later counts: the earlier is on a new line. */
  private builtLinesOf(path: string): LineBreakpoint[] {
    return this.linesOf(path)
      .map((each) => ({ ...each, line: edited.lineAsBuilt({ path, line: each.line }) }))
      .filter(({ line }, index, all) => line !== all[index + 1]?.line);
  }

  private async send(path: string): Promise<void> {
    if (!debugging.isLive) return;
    const { satellite } = debugging;
    await lab.call('debug.setBreakpoints', { satellite, path, lines: this.builtLinesOf(path) });
  }

  /** Sorts and stores the marks. Of two on one line, the first is kept. */
  private keep(marks: Mark[]): void {
    this.all = marks
      .filter((mark, index) => marks.findIndex((other) => isAt(other, mark)) === index)
      .sort((a, b) => a.path.localeCompare(b.path) || a.line - b.line);
    remembered.set(this.all);
  }

  private move(lineOf: (mark: Mark) => number): void {
    const moved = this.all.map((mark) => ({ ...mark, line: lineOf(mark) }));
    if (moved.some(({ line }, index) => line !== this.all[index].line)) this.keep(moved);
  }

  private follow(path: string, transaction: Transaction): void {
    this.move((mark) => (mark.path === path ? lineAfter(mark.line, transaction) : mark.line));
    // A mark whose line was deleted has gone on to another statement.
    const isAstray = (mark: Mark): boolean =>
      mark.path === path && !mark.isOff && !this.breakpointOf(mark);
    if (debugging.isLive && this.all.some(isAstray)) attempt(this.send(path));
  }

  /** A mark on a line with no code goes to where the debugger has put it, unless its file has been edited. */
  private settle(): void {
    this.move((mark) => {
      const source = edited.paths.includes(mark.path) ? undefined : this.breakpointOf(mark)?.source;
      return source?.path === mark.path ? source.line : mark.line;
    });
  }
}

export const marks = new Marks();
