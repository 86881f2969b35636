import type { Params } from '../../../shared/api';
import { onSatellite, type Command } from '../../app/commands';
import { exportOrAsk } from '../../app/export';
import { lab } from '../../app/lab';

async function exportProfile(request: Params<'profile.obstacles'>): Promise<void> {
  await exportOrAsk(await lab.call('profile.obstacles', request), (replace) =>
    lab.call('profile.export', { ...request, replace }),
  );
}

function exportAs(format: Params<'profile.export'>['format'], name: string): Command {
  return {
    title: `Export profile as ${name}`,
    menu: 'Run',
    section: 'profile',
    ...onSatellite(
      ({ name: satellite }) => exportProfile({ satellite, format }),
      ({ program }) => (program ? undefined : 'Run a program first.'),
    ),
  };
}

export const EXPORTS = { 'mon.out': exportAs('mon.out', 'mon.out'), CSV: exportAs('csv', 'CSV') };
