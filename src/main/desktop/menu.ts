import { Menu, type BrowserWindow } from 'electron';
import { z } from 'zod';
import { CHANNELS, MENUS, type NativeMenu } from '../../shared/desktop';
import { recentProjects } from '../lab/project/projects';
import { CLIPBOARD_ROLES, menuTemplate } from './menu-template';

const text = z.string().max(500);
const entrySchema = z.object({
  id: z.int(),
  title: text,
  keys: text.optional(),
  disabled: text.optional(),
});
const menusSchema: z.ZodType<NativeMenu[]> = z.array(
  z.object({
    title: z.enum(MENUS),
    sections: z.array(z.object({ name: text.optional(), entries: z.array(entrySchema) })),
  }),
);

/** Until the page has sent its own, so that there is a way to reload or quit. */
const NO_COMMANDS: NativeMenu[] = MENUS.map((title) => ({ title, sections: [] }));

/** One window's native menus, which follow its page's table of commands. */
export class WindowMenu {
  private menu?: Menu;
  /** All of the menu that cannot be changed once it is built. */
  private outline = '';

  constructor(
    private readonly window: BrowserWindow,
    private readonly openProject: (folder: string) => void,
  ) {
    window.webContents.ipc.on(CHANNELS.menus, (_, message: unknown) => {
      const { data } = menusSchema.safeParse(message);
      if (data) this.update(data);
    });
    window.on('focus', () => this.install());
    window.webContents.on('context-menu', (_, { editFlags: { canCut, canCopy, canPaste } }) => {
      const can = { cut: canCut, copy: canCopy, paste: canPaste };
      const items = CLIPBOARD_ROLES.map((role) => ({ role, enabled: can[role] }));
      Menu.buildFromTemplate(items).popup({ window });
    });
    this.update(NO_COMMANDS);
  }

  /** A menu that is built again closes under the pointer, so the old one is changed if it can be. */
  private update(menus: NativeMenu[]): void {
    const recent = recentProjects().slice(1);
    const outline = JSON.stringify([menus, recent], (key, value) =>
      key === 'disabled' ? undefined : value,
    );
    if (outline === this.outline) {
      for (const { id, disabled } of menus.flatMap(({ sections }) =>
        sections.flatMap(({ entries }) => entries),
      )) {
        Object.assign(this.menu!.getMenuItemById(String(id))!, {
          enabled: !disabled,
          toolTip: disabled ?? '',
        });
      }
      return;
    }
    const choose = (id: number): void => this.window.webContents.send(CHANNELS.chosen, id);
    const actions = { choose, recentProjects: recent, openProject: this.openProject };
    this.menu = Menu.buildFromTemplate(menuTemplate(menus, actions));
    const isFirst = this.outline === '';
    this.outline = outline;
    if (process.platform !== 'darwin') this.window.setMenu(this.menu);
    else if (isFirst || this.window.isFocused()) this.install();
  }

  /** A Mac has one menu bar, for the window that is in front. */
  private install(): void {
    if (process.platform === 'darwin') Menu.setApplicationMenu(this.menu!);
  }
}
