import { UserError } from '../../../shared/errors';
import type { WholeOutput } from '../../host/output';
import { traceEventsOf } from '../instruments/trace-events';
import type { Lab } from '../lab';
import type { MethodHandlers } from './handlers';

const FILE = { path: 'timeline.json', kind: 'timeline' } as const;

async function timelineFile(lab: Lab, satellite: string): Promise<WholeOutput> {
  const { latest } = await lab.connected(satellite);
  const timeline = await lab.call('tasks.timeline', { satellite });
  if (!latest || timeline.spans.length === 0) {
    throw new UserError(
      'There is no timeline yet. Run a program that has tasks, with the Tasks panel in sight.',
    );
  }
  return { ...FILE, content: traceEventsOf(timeline, latest.summary.name) };
}

export const timelineMethods = {
  // An earlier export is known by its start, so the answer needs no timeline.
  'timeline.obstacles': (lab) => lab.exports.obstacles([{ ...FILE, content: '' }]),
  'timeline.export': async (lab, { satellite, replace }) =>
    lab.exports.write([await timelineFile(lab, satellite)], replace),
} satisfies Partial<MethodHandlers>;
