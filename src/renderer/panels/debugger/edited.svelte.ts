import type { Text } from '@codemirror/state';
import type { BuiltSource, SourcePlace } from '../../../shared/api';
import { lab } from '../../app/lab';
import { report } from '../../app/notices.svelte';
import { workspace } from '../../app/workspace.svelte';
import { editor } from '../editor/editor.svelte';
import { debugging } from './debugging.svelte';
import { LineMap } from './line-map';

/** The debugger speaks of lines as they were built, and the user of lines as they are now. */
class EditedSources {
  private sources = $state.raw<BuiltSource[]>([]);
  private readonly maps = new WeakMap<BuiltSource, { text?: Text | string; map?: LineMap }>();

  /** The program's files whose text is no longer what it was built from. */
  readonly paths = $derived(
    this.sources.map(({ path }) => path).filter((path) => this.mapOf(path)),
  );

  start(): void {
    $effect.root(() => {
      const connection = $derived(workspace.satellite?.connection);
      $effect(() => {
        if (!connection) return;
        const take = (sources: BuiltSource[]): void => void (this.sources = sources);
        const stop = lab.watch('debug.sources', { satellite: debugging.satellite }, take, report);
        return () => {
          stop();
          take([]);
        };
      });
    });
  }

  /** Nothing for a file that is no part of the satellite's program. */
  builtText(path: string): string | undefined {
    return this.sources.find((source) => source.path === path)?.built;
  }

  lineNow({ path, line }: SourcePlace): number {
    return this.mapOf(path)?.now(line) ?? line;
  }

  lineAsBuilt({ path, line }: SourcePlace): number {
    return this.mapOf(path)?.built(line) ?? line;
  }

  isNew({ path, line }: SourcePlace): boolean {
    return this.mapOf(path)?.isNew(line) ?? false;
  }

  /** Such as `main.c:12`, for a place that the debugger has given. */
  label(place: SourcePlace): string {
    return `${place.path.replace(/^.*[/\\]/, '')}:${this.lineNow(place)}`;
  }

  private mapOf(path: string): LineMap | undefined {
    const source = this.sources.find((each) => each.path === path);
    if (!source) return undefined;
    const text = editor.files.find((file) => file.path === path)?.text ?? source.saved;
    if (this.maps.get(source)?.text !== text) {
      const now = text?.toString() ?? source.built;
      const map = now === source.built ? undefined : new LineMap(source.built, now);
      this.maps.set(source, { text, map });
    }
    return this.maps.get(source)?.map;
  }
}

export const edited = new EditedSources();
