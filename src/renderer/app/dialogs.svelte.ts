import { flushSync, type Component } from 'svelte';

interface OpenDialog {
  component: Component<Record<string, unknown>>;
  props: Record<string, unknown>;
}

/** The one modal dialog. */
class Dialogs {
  current = $state.raw<OpenDialog>();

  open<Props extends Record<string, unknown>>(component: Component<Props>, props: Props): void {
    this.current = { component, props } as OpenDialog;
  }

  close(): void {
    // At once, so that the focus is back where it was before the caller goes on.
    flushSync(() => (this.current = undefined));
  }
}

export const dialogs = new Dialogs();
