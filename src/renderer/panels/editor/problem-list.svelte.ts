import { withoutWarnings, type Diagnostic } from '../../../shared/diagnostic';
import { Preference } from '../../app/preferences';
import { editor } from './editor.svelte';

const saved = new Preference<boolean>('warnings are hidden', 'project');

/** What is listed under the editor. Old code has many warnings, which must not bury an error. */
class ProblemList {
  hidesWarnings = $state(false);

  readonly shown: Diagnostic[] = $derived.by(() => {
    const errors = withoutWarnings(editor.problems);
    const rest = this.hidesWarnings ? [] : editor.problems.filter((each) => !errors.includes(each));
    return [...errors, ...rest];
  });

  start(): void {
    this.hidesWarnings = saved.get() ?? false;
  }

  toggleWarnings(): void {
    saved.set((this.hidesWarnings = !this.hidesWarnings));
  }
}

export const problemList = new ProblemList();
