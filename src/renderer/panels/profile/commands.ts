import type { Params } from '../../../shared/api';
import { onSatellite, type Command } from '../../app/commands';
import { dialogs } from '../../app/dialogs.svelte';
import { lab } from '../../app/lab';
import { notices } from '../../app/notices.svelte';
import Question from '../../ui/Question.svelte';

type Request = Params<'profile.obstacles'>;

async function write(request: Request, replace: boolean): Promise<void> {
  const written = await lab.call('profile.export', { ...request, replace });
  notices.tell(`Wrote ${written.join(' and ')} in the project folder.`);
}

async function exportOrAsk(request: Request): Promise<void> {
  const obstacles = await lab.call('profile.obstacles', request);
  if (obstacles.length === 0) return write(request, false);
  dialogs.open(Question, {
    title: `Replace your ${obstacles.join(' and ')}?`,
    text: 'The export needs that name in the project folder. To keep your file, cancel and rename it.',
    action: 'Replace',
    answer: () => write(request, true),
  });
}

function exportAs(format: Params<'profile.export'>['format'], name: string): Command {
  return {
    title: `Export profile as ${name}`,
    menu: 'Run',
    section: 'profile',
    ...onSatellite(
      ({ name: satellite }) => exportOrAsk({ satellite, format }),
      ({ program }) => (program ? undefined : 'Run a program first.'),
    ),
  };
}

export const EXPORTS = { 'mon.out': exportAs('mon.out', 'mon.out'), CSV: exportAs('csv', 'CSV') };
