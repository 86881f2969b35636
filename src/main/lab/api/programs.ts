import type { Launch } from '../../../shared/api';
import { BuildError, type Diagnostic } from '../../../shared/diagnostic';
import { CollectedOutput, inputFrom } from '../../cp/files/memory-streams';
import { stopSatellite, whileBuilding } from '../run/building';
import { buildIn, settingsIn, startIn } from '../run/in-lab';
import { buildAndStart, launch } from '../run/launch';
import type { MethodHandlers } from './handlers';

/** For a caller that cannot be asked which program it means. */
export function diagnosticsOf({ diagnostics, choices }: Launch): Diagnostic[] {
  if (!choices) return diagnostics;
  const message = `the project has several programs: ${choices.join(', ')}; name one`;
  return [...diagnostics, { severity: 'error', message }];
}

export const programMethods = {
  'program.launch': launch,
  'program.run': async (lab, { satellite, file }) =>
    diagnosticsOf(await buildAndStart(lab, await lab.connected(satellite), { file })),
  async 'program.execute'(lab, { satellite, file: path, open, args, input = '' }) {
    const connected = await lab.connected(satellite);
    const settings = settingsIn(lab, path, { args, main: open });
    const [output, error] = [new CollectedOutput(), new CollectedOutput()];
    const streams = { input: inputFrom(Buffer.from(input)), output, error };
    const remarks: string[] = [];
    const { run } = await whileBuilding(lab, connected, async (signal) => {
      const { file, ...built } = await buildIn(lab, connected, settings, signal);
      if (!file) throw new BuildError(diagnosticsOf(built));
      const record = startIn(lab, connected, settings, { file, streams });
      record.run.remarks.on((text) => remarks.push(text));
      return record;
    });
    const { status, reason } = await run.ended;
    return { status, reason, output: output.bytes, error: error.bytes, remarks };
  },
  'program.pause': async (lab, { satellite }) => (await lab.connected(satellite)).pause(),
  'program.resume': async (lab, { satellite }) => (await lab.connected(satellite)).resume(),
  'program.dumpCore': async (lab, { satellite }) => (await lab.connected(satellite)).dumpCore(),
  'program.kill': (lab, { satellite }) => stopSatellite(lab, satellite),
} satisfies Partial<MethodHandlers>;
