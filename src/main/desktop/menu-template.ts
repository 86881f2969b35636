/** The page's menus, with what only the host can do put among them. */
import type { MenuItemConstructorOptions as Item } from 'electron';
import type { MenuEntry, MenuName, NativeMenu } from '../../shared/desktop';

export interface MenuActions {
  choose(id: number): void;
  recentProjects: string[];
  openProject(folder: string): void;
}

const SEPARATOR: Item = { type: 'separator' };

export const CLIPBOARD_ROLES = ['cut', 'copy', 'paste'] as const;

const isMac = (): boolean => process.platform === 'darwin';

/** A single `&` would underline the next letter, and vanish. */
const asLabel = (text: string): string => text.replaceAll('&', '&&');

/**
 * The page takes its keys itself, so elsewhere a menu only shows them. A Mac's menu also acts on
 * any key that the page has left alone, so there a panel's plain key, such as Delete, is not shown.
 */
function acceleratorOf(keys: string | undefined): string | undefined {
  if (isMac() && /^(Delete|F2)$/.test(keys ?? '')) return undefined;
  return keys?.replace('Mod', 'CommandOrControl').replace('Other', 'Control');
}

function itemOf({ id, title, keys, disabled }: MenuEntry, actions: MenuActions): Item {
  return {
    id: String(id),
    label: asLabel(title),
    accelerator: acceleratorOf(keys),
    registerAccelerator: false,
    enabled: !disabled,
    toolTip: disabled,
    click: () => actions.choose(id),
  };
}

function recentMenu({ recentProjects, openProject }: MenuActions): Item {
  const submenu = recentProjects.map((folder) => ({
    label: asLabel(folder),
    click: () => openProject(folder),
  }));
  return { label: 'Open recent', enabled: submenu.length > 0, submenu };
}

/** Elsewhere than on a Mac, their keys have Shift, which leaves the terminal its control characters. */
function hostSections(menu: MenuName): Item[][] {
  if (menu === 'File' && isMac()) return [[{ role: 'close', accelerator: 'Command+Shift+W' }]];
  if (menu === 'File') return [[{ role: 'quit', accelerator: 'Control+Shift+Q' }]];
  if (menu !== 'View') return [];
  return [
    [{ role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'resetZoom' }],
    [
      { role: 'togglefullscreen', ...(!isMac() && { accelerator: 'Control+F11' }) },
      { role: 'reload', accelerator: 'CommandOrControl+Shift+R' },
    ],
  ];
}

function sectionsOf({ title, sections }: NativeMenu, actions: MenuActions): Item[][] {
  const own = sections.map(({ name, entries }) => [
    ...entries.map((entry) => itemOf(entry, actions)),
    ...(title === 'File' && name === 'project' ? [recentMenu(actions)] : []),
  ]);
  if (title === 'Edit') {
    const roles = [...CLIPBOARD_ROLES, 'selectAll' as const];
    // After Undo and Redo, as everywhere.
    const at = sections.findIndex(({ name }) => name === 'history') + 1;
    own.splice(
      at,
      0,
      roles.map((role) => ({ role, registerAccelerator: false })),
    );
  }
  return [...own, ...hostSections(title)];
}

export function menuTemplate(menus: NativeMenu[], actions: MenuActions): Item[] {
  const own = menus.flatMap((menu): Item[] => {
    const submenu = sectionsOf(menu, actions).flatMap((items) => [SEPARATOR, ...items]);
    return submenu.length > 0 ? [{ label: menu.title, submenu: submenu.slice(1) }] : [];
  });
  if (!isMac()) return own;
  // A Mac has Help last, and with that role puts its search of the menus there.
  const help = own.filter(({ label }) => label === 'Help');
  return [
    { role: 'appMenu' },
    ...own.filter((menu) => !help.includes(menu)),
    { role: 'windowMenu' },
    ...help.map((menu): Item => ({ ...menu, role: 'help' })),
  ];
}
