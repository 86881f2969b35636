import type { LabState, SatelliteSummary } from '../../shared/api';
import { Emitter } from '../../shared/emitter';
import { disconnected, lab, MAIN_WINDOW_URL } from './lab';
import { Preference } from './preferences';

const selection = new Preference<string>('satellite', 'project');

/** In a satellite's own window, its name. */
export const PINNED = location.search.match(/[?&]satellite=([^&]*)/)?.map(decodeURIComponent)[1];

/** The lab as this window sees it, and which satellite its panels show. */
class Workspace {
  state = $state.raw<LabState>()!;
  isConnected = $state(true);
  private chosen = $state<string>();
  private readonly changed = new Emitter();

  readonly satellite = $derived.by((): SatelliteSummary | undefined => {
    const { satellites, project } = this.state;
    const named = (name?: string): SatelliteSummary | undefined =>
      satellites.find((satellite) => satellite.name === name);
    if (PINNED) return named(PINNED);
    return named(this.chosen) ?? named(project.satellite) ?? satellites[0];
  });

  start(): Promise<void> {
    this.chosen = selection.get();
    disconnected.on(() => (this.isConnected = false));
    return new Promise((resolve, reject) => {
      const update = (state: LabState): void => {
        this.state = state;
        this.changed.emit();
        resolve();
      };
      lab.watch('lab', {}, update, reject);
    });
  }

  /** Settles once the lab's state, as this window has it, meets a condition. */
  async until(holds: () => boolean): Promise<void> {
    if (holds()) return;
    await new Promise<void>((resolve) => {
      const stop = this.changed.on(() => holds() && (stop(), resolve()));
    });
  }

  select(name: string): void {
    this.chosen = name;
    selection.set(name);
  }

  popOut(name: string): void {
    const url = `${MAIN_WINDOW_URL}&satellite=${encodeURIComponent(name)}`;
    window.open(url, '_blank', 'popup,noopener,width=1180,height=760');
  }
}

export const workspace = new Workspace();

export function hasProgram({ state, program }: SatelliteSummary): boolean {
  if (state === 'line down') return program !== undefined && !program.ending;
  return state === 'loading' || state === 'running' || state === 'paused';
}

/** "11/45 · 28K · DL11" */
export function describe({ model, memoryWords, link }: SatelliteSummary): string {
  const memory = memoryWords && `${Math.round(memoryWords / 1024)}K`;
  const linkName = link === 'console' || link === 'loop' ? link : link.toUpperCase();
  return [model?.toUpperCase(), memory, linkName].filter(Boolean).join(' · ');
}
