import type { BuildPlan } from '../../../shared/api';
import { lab } from '../../app/lab';
import { PINNED, workspace } from '../../app/workspace.svelte';
import { editor } from '../editor/editor.svelte';

const DELAY_MS = 600;
const NO_PLAN: BuildPlan = { files: [] };

/** What Run would build from the saved files, for the tree and the memory gauge. */
class Plan {
  current = $state.raw(NO_PLAN);

  start(): void {
    $effect.root(() => {
      const satellite = $derived(workspace.satellite?.name);
      const connection = $derived(workspace.satellite?.connection);
      const isBuilding = $derived(workspace.satellite?.building);
      const settings = $derived(JSON.stringify(workspace.state.project));
      $effect(() => {
        void [editor.diskChanges, settings];
        if (!satellite || !connection || (PINNED && !editor.active))
          return void (this.current = NO_PLAN);
        if (isBuilding) return;
        const params = { satellite, open: editor.sourceInView() };
        let isWanted = true;
        const timer = setTimeout(async () => {
          // Run says what is wrong.
          const plan = await lab.call('build.plan', params).catch(() => NO_PLAN);
          if (isWanted) this.current = plan;
        }, DELAY_MS);
        return () => {
          isWanted = false;
          clearTimeout(timer);
        };
      });
    });
  }
}

export const plan = new Plan();
