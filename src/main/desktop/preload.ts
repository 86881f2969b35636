/** Runs in each window before its page, inside the sandbox. */
import { contextBridge, ipcRenderer } from 'electron';
import { BRIDGE_NAME, CHANNELS, type DesktopBridge } from '../../shared/desktop';

const bridge: DesktopBridge = {
  showMenus: (menus) => ipcRenderer.send(CHANNELS.menus, menus),
  onChosen: (listener) => void ipcRenderer.on(CHANNELS.chosen, (_, id: number) => listener(id)),
};

contextBridge.exposeInMainWorld(BRIDGE_NAME, bridge);
