import { Download } from 'lucide';
import { onSatellite, type Command } from '../../app/commands';
import { exportOrAsk } from '../../app/export';
import { lab } from '../../app/lab';

export const EXPORT_TIMELINE: Command = {
  title: 'Export timeline for Perfetto',
  menu: 'Run',
  section: 'profile',
  icon: Download,
  ...onSatellite(
    async ({ name: satellite }) =>
      exportOrAsk(await lab.call('timeline.obstacles', {}), (replace) =>
        lab.call('timeline.export', { satellite, replace }),
      ),
    ({ program }) => (program?.hasTasks ? undefined : 'Run a program that has tasks first.'),
  ),
};
