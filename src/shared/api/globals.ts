import { z } from 'zod';
import { satellite, takes } from './define';

export const MOST_GLOBALS = 12;

export interface GlobalReading {
  expression: string;
  /** Both are absent if there is a problem. */
  value?: number;
  type?: string;
  problem?: string;
}

export interface GlobalSample {
  /** As in `ProgramSummary`. */
  run: number;
  /** How long the program has run since its globals were first watched, by this computer's clock. */
  seconds: number;
  /** In the order of the expressions. */
  readings: GlobalReading[];
}

export interface GlobalSuggestion {
  /** Unless it `isNumber`, it ends with the `.` or `[` that leads to its parts. */
  text: string;
  type: string;
  isNumber: boolean;
}

const expression = z.string().max(200);

export const GLOBAL_METHODS = {
  /** The latest program's globals, members or elements that could complete `text`. It makes no traffic on the link. */
  'globals.suggest': takes({ satellite, text: expression }).gives<{
    suggestions: GlobalSuggestion[];
    total: number;
  }>(),
};

export const GLOBAL_FEEDS = {
  /** The values of C expressions over globals, such as `voices[3].pitch`, as often as the running program can spare. */
  globals: takes({
    satellite,
    expressions: z.array(expression).max(MOST_GLOBALS),
  }).gives<GlobalSample>(),
};
