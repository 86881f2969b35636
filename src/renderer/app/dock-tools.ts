import type { IHeaderActionsRenderer } from 'dockview';
import { mount, unmount } from 'svelte';
import type { PanelDefinition } from './panel';

/** The right end of a row of tabs, which shows the tools of the panel that is in front. */
export function createTools(panels: PanelDefinition[]): IHeaderActionsRenderer {
  const element = document.createElement('div');
  element.style.height = '100%';
  let mounted: ReturnType<typeof mount> | undefined;
  let shown: PanelDefinition['tools'];
  let subscription: { dispose(): void } | undefined;
  function show(id: string | undefined): void {
    const tools = panels.find((panel) => panel.id === id)?.tools;
    if (tools === shown) return;
    if (mounted) void unmount(mounted);
    shown = tools;
    mounted = tools && mount(tools, { target: element });
  }
  return {
    element,
    init({ api, group }) {
      subscription = api.onDidActivePanelChange(() => show(group.activePanel?.id));
      show(group.activePanel?.id);
    },
    dispose() {
      subscription?.dispose();
      show(undefined);
    },
  };
}
