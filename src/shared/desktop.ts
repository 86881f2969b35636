/** All that passes between a page and the desktop app, beside the lab's API: the menus. */

export const MENUS = [
  'File',
  'Edit',
  'View',
  'Run',
  'Debug',
  'Satellite',
  'Layout',
  'Help',
] as const;
export type MenuName = (typeof MENUS)[number];

export interface MenuEntry {
  /** Its place in the page's table of commands. */
  id: number;
  title: string;
  /** Such as `Mod+Shift+P`. */
  keys?: string;
  /** Why it cannot be done now. */
  disabled?: string;
}

export interface NativeMenu {
  title: MenuName;
  sections: { name?: string; entries: MenuEntry[] }[];
}

/** What the desktop app gives its pages, as `window.spsDesktop`. */
export interface DesktopBridge {
  showMenus(menus: NativeMenu[]): void;
  onChosen(listener: (id: number) => void): void;
}

export const BRIDGE_NAME = 'spsDesktop';
export const CHANNELS = { menus: 'menus', chosen: 'chosen' } as const;
