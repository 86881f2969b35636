import { dock } from '../../app/dock';
import { FRONT_PAGE, type Bookmark } from './bookmark';

export interface Visit extends Bookmark {
  /** How far it was scrolled, once it has been shown. */
  scrollTop?: number;
  /** The word that a search found there. */
  found?: string;
}

/** Where the user is in the manual. It outlives the panel, which is mounted only while in sight. */
class Reader {
  query = $state('');
  /** Which control gets the focus when the panel is next asked for. */
  wants = $state<'search' | 'page'>('search');
  private visits = $state.raw<Visit[]>([{ path: FRONT_PAGE, anchor: '' }]);
  private position = $state(0);

  readonly visit = $derived(this.visits[this.position]);

  go(visit: Visit): void {
    const { path, anchor } = this.visit;
    const isThere = path === visit.path && anchor === visit.anchor;
    this.visits = [...this.visits.slice(0, this.position + (isThere ? 0 : 1)), visit];
    this.position = this.visits.length - 1;
  }

  canStep(step: 1 | -1): boolean {
    return this.position + step in this.visits;
  }

  /** Forward or back. */
  step(step: 1 | -1): void {
    if (this.canStep(step)) this.position += step;
  }
}

export const reader = new Reader();

/** Shows a page of docs/, as in `openManual('window', 'keys')`. */
export function openManual(page: string, anchor: string = ''): void {
  reader.go({ path: `docs/${page}.md`, anchor });
  reader.query = '';
  reader.wants = 'page';
  dock.focus('manual');
}

export function searchManual(): void {
  reader.wants = 'search';
  dock.focus('manual');
}
