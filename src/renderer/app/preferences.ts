import type { Params } from '../../shared/api';
import { lab } from './lab';

let values: Record<string, unknown> = {};

export async function loadPreferences(): Promise<void> {
  values = await lab.call('lab.preferences', {});
}

/** A remembered choice. The lab stores it, since localStorage is lost when the port changes. */
export class Preference<Value> {
  constructor(
    private readonly key: string,
    private readonly scope: 'user' | 'project' = 'user',
  ) {}

  get(): Value | undefined {
    return values[this.key] as Value | undefined;
  }

  set(value: Value): void {
    if (JSON.stringify(value) === JSON.stringify(this.get())) return;
    values[this.key] = value;
    const params = { key: this.key, value, forProject: this.scope === 'project' };
    // A choice that cannot be stored still holds in this window.
    lab.call('lab.prefer', params as Params<'lab.prefer'>).catch(() => {});
  }
}
