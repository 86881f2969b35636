import type { PanelKey } from '../../../shared/api';
import type { Hue } from './geometry';

export type Key = PanelKey | 'halt';

/** From left to right, each with the letter that works it. */
export const KEYS: { key: Key; legend: string[]; letter: string; hue: Hue }[] = [
  { key: 'load address', legend: ['LOAD', 'ADRS'], letter: 'l', hue: 'purple' },
  { key: 'examine', legend: ['EXAM'], letter: 'e', hue: 'magenta' },
  { key: 'deposit', legend: ['DEP'], letter: 'd', hue: 'purple' },
  { key: 'continue', legend: ['CONT'], letter: 'c', hue: 'magenta' },
  { key: 'halt', legend: ['HALT'], letter: 'h', hue: 'purple' },
  { key: 'start', legend: ['START'], letter: 's', hue: 'magenta' },
];
