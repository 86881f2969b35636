import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import '@xterm/xterm/css/xterm.css';
import 'dockview/dist/styles/dockview.css';
import './styles/tokens.css';
import './styles/base.css';
import './styles/dock.css';
import './styles/menus.css';
import { mount } from 'svelte';
import { messageOf } from '../shared/errors';
import App from './app/App.svelte';
import { connected } from './app/lab';
import { loadPreferences } from './app/preferences';
import { theme } from './app/theme.svelte';
import { workspace } from './app/workspace.svelte';
import { loadRoots } from './panels/editor/language/uris';

async function start(): Promise<void> {
  await connected;
  // The terminal and the editor measure their font once, so it must be there first.
  await Promise.all([loadPreferences(), document.fonts.load('1em "JetBrains Mono Variable"')]);
  theme.start();
  await Promise.all([workspace.start(), loadRoots()]);
  mount(App, { target: document.body });
}

start().catch((error) => (document.body.textContent = messageOf(error)));
