import {
  createDockview,
  type Direction,
  type DockviewApi,
  type IContentRenderer,
  type IDockviewPanel,
  type SerializedDockview,
} from 'dockview';
import { flushSync, mount, unmount } from 'svelte';
import { Emitter } from '../../shared/emitter';
import { createTab } from './dock-tab';
import { createTools } from './dock-tools';
import type { PanelDefinition } from './panel';
import PanelHost from './PanelHost.svelte';
import { Preference } from './preferences';
import { PINNED } from './workspace.svelte';

const THEME = { name: 'sps', className: 'dockview-theme-sps', gap: 5 };
const RESIZE_STEP = 48;
const TABS_HEIGHT = 30;
/** The share of the window that a panel may take from the others by itself. */
const MOST_ROOM = { width: 0.48, height: 0.66 };
/** What takes the focus when a panel is asked for; failing that, its first control. */
const MAIN_CONTROL = '.cm-content, .xterm-helper-textarea, [data-main-control]';

const savedLayout = new Preference<SerializedDockview>(PINNED ? 'satellite layout' : 'layout');

function contentFor(panel: PanelDefinition): IContentRenderer {
  const element = document.createElement('div');
  element.className = 'dock-content';
  element.dataset.panel = panel.id;
  element.tabIndex = -1;
  let mounted: ReturnType<typeof mount> | undefined;
  function show(visible: boolean): void {
    if (visible) {
      mounted ??= mount(PanelHost, { target: element, props: { panel } });
    } else if (mounted) {
      void unmount(mounted);
      mounted = undefined;
    }
  }
  return {
    element,
    init({ api }) {
      api.onDidVisibilityChange(({ isVisible }) => show(isVisible));
      queueMicrotask(() => show(api.isVisible));
    },
    dispose: () => show(false),
  };
}

/** The panels' arrangement. It knows them only as a list of definitions. */
class Dock {
  readonly wasReset = new Emitter();
  private api!: DockviewApi;
  private panels: PanelDefinition[] = [];

  start(element: HTMLElement, panels: PanelDefinition[]): void {
    this.panels = panels;
    this.api = createDockview(element, {
      theme: THEME,
      disableFloatingGroups: true,
      defaultTabComponent: 'tab',
      createTabComponent: createTab,
      createRightHeaderActionComponent: () => createTools(panels),
      createComponent: ({ name }) => contentFor(this.definitionOf(name)),
    });
    this.api.layout(element.clientWidth, element.clientHeight);
    if (!this.restore()) this.reset();
    this.api.onDidLayoutChange(() => savedLayout.set(this.api.toJSON()));
  }

  /** Brings a panel into sight, and leaves the focus where it is. */
  reveal(id: string): void {
    const panel = this.api.getPanel(id) ?? this.add(id, 'within', this.definitionOf(id).beside);
    if (!panel.api.isVisible) panel.api.setActive();
  }

  isOpen(id: string): boolean {
    return this.api.getPanel(id) !== undefined;
  }

  isInSight(id: string): boolean {
    return this.api.getPanel(id)?.api.isVisible ?? false;
  }

  areTabsOfOneGroup(id: string, other: string): boolean {
    return this.isOpen(id) && this.api.getPanel(id)?.group === this.api.getPanel(other)?.group;
  }

  /** Makes a panel this large, if it is smaller, and returns a function that gives it its old size. */
  makeRoom(id: string, room: { width: number; height: number }): () => void {
    const group = this.api.getPanel(id)?.group.api;
    if (!group || this.api.hasMaximizedGroup()) return () => {};
    const wanted = {
      width: Math.min(room.width, this.api.width * MOST_ROOM.width),
      height: Math.min(room.height + TABS_HEIGHT, this.api.height * MOST_ROOM.height),
    };
    const tooSmall = (['width', 'height'] as const).filter((side) => group[side] < wanted[side]);
    const resize = (to: typeof room): void => {
      for (const side of tooSmall) {
        group.setSize({ [side]: to[side] });
        // A size that is set includes the group's share of the gaps, and one that is read does not.
        group.setSize({ [side]: 2 * to[side] - group[side] });
      }
    };
    const old = { width: group.width, height: group.height };
    resize(wanted);
    return () => this.api.getPanel(id)?.group.api === group && resize(old);
  }

  /** Reveals panels, and returns a function that brings back the panels that they have covered. */
  borrow(ids: string[]): () => void {
    const shown = this.api.panels.map(({ id }) => id).filter((id) => this.isInSight(id));
    for (const id of ids) this.reveal(id);
    const covered = shown.filter((id) => !this.isInSight(id));
    return () => {
      for (const id of covered) {
        const cover = this.api.getPanel(id)?.group.activePanel?.id;
        if (cover && ids.includes(cover)) this.reveal(id);
      }
    };
  }

  focus(id: string): void {
    this.reveal(id);
    this.api.getPanel(id)?.api.setActive();
    setTimeout(() => {
      flushSync();
      const content = document.querySelector<HTMLElement>(`[data-panel="${id}"]`);
      const control =
        content?.querySelector<HTMLElement>(MAIN_CONTROL) ??
        content?.querySelector<HTMLElement>('[tabindex="0"], input, button');
      // Left to itself, the browser would scroll a new editor back to its top.
      (control ?? content)?.focus({ preventScroll: true });
    });
  }

  focusNext(step: 1 | -1): void {
    const { panels, activePanel } = this.api;
    const next = panels.at((panels.indexOf(activePanel!) + step) % panels.length);
    if (next) this.focus(next.id);
  }

  close(id: string): void {
    this.api.getPanel(id)?.api.close();
  }

  closeActive(): void {
    this.api.activePanel?.api.close();
  }

  toggleMaximised(): void {
    if (this.api.hasMaximizedGroup()) this.api.exitMaximizedGroup();
    else this.api.activePanel?.api.maximize();
  }

  /** Makes the active panel a tab of the next group. */
  moveActive(): void {
    const { groups, activePanel } = this.api;
    if (!activePanel) return;
    activePanel.api.moveTo({
      group: groups[(groups.indexOf(activePanel.group) + 1) % groups.length],
    });
    this.focus(activePanel.id);
  }

  resizeActive(side: 'width' | 'height', step: 1 | -1): void {
    const group = this.api.activeGroup?.api;
    group?.setSize({ [side]: group[side] + step * RESIZE_STEP });
  }

  reset(): void {
    this.api.clear();
    if (PINNED) this.arrangeSatellite();
    else this.arrangeLab();
    this.wasReset.emit();
  }

  private arrangeLab(): void {
    const { width, height } = this.api;
    const isRoomy = width >= 1400 && height >= 740;
    const editor = this.add('editor');
    const satellites = this.add('satellites', 'left', 'editor');
    const memory = this.add('memory', 'right', 'editor');
    this.add('files', 'below', 'satellites');
    const terminal = this.add('terminal', 'below', 'editor');
    this.add('profile', 'below', 'memory');
    const frontPanel = this.add('front-panel', 'above', 'memory');
    this.add('link', 'within', 'terminal');
    const right = Math.round(width * (isRoomy ? 0.38 : 0.338));
    // As much as the full face needs, or else the compact one.
    const panelHeight = isRoomy ? right * 0.37 + 70 : right * 0.276 + 70;
    satellites.group.api.setSize({ width: isRoomy ? 220 : 190, height: height * 0.36 });
    memory.group.api.setSize({ width: right });
    terminal.group.api.setSize({ height: height * (isRoomy ? 0.38 : 0.44) });
    frontPanel.group.api.setSize({ height: panelHeight });
    memory.group.api.setSize({ height: (height - panelHeight) * 0.49 });
    terminal.api.setActive();
    editor.api.setActive();
  }

  private arrangeSatellite(): void {
    const terminal = this.add('terminal');
    this.add('memory', 'right', 'terminal').group.api.setSize({ width: this.api.width * 0.38 });
    this.add('front-panel', 'above', 'terminal');
    const profile = this.add('profile', 'below', 'memory');
    this.add('link', 'within', 'profile');
    profile.api.setActive();
    terminal.api.setActive();
  }

  private restore(): boolean {
    const layout = savedLayout.get();
    try {
      if (layout) this.api.fromJSON(layout);
    } catch {
      // It is damaged, or has a panel that this version lacks.
      return false;
    }
    return this.api.panels.length > 0;
  }

  private add(id: string, direction?: Direction, referencePanel?: string): IDockviewPanel {
    const options = { id, component: id, title: this.definitionOf(id).title };
    const isPlaced = referencePanel && this.api.getPanel(referencePanel);
    const position = isPlaced ? { direction, referencePanel } : { direction: 'right' as const };
    return this.api.addPanel({ ...options, position });
  }

  private definitionOf(id: string): PanelDefinition {
    const panel = this.panels.find((candidate) => candidate.id === id);
    if (!panel) throw new Error(`There is no panel "${id}".`);
    return panel;
  }
}

export const dock = new Dock();
