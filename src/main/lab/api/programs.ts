import { BuildError } from '../../../shared/diagnostic';
import { CollectedOutput, inputFrom } from '../../cp/files/memory-streams';
import { buildIn, runAtTerminal, settingsIn, startIn } from '../run/in-lab';
import type { MethodHandlers } from './handlers';

export const programMethods = {
  async 'program.run'(lab, { satellite, file: path }) {
    const connected = await lab.connected(satellite);
    const settings = settingsIn(lab, path);
    return connected.building(async () => {
      const { file, diagnostics } = await buildIn(lab, connected, settings);
      if (file) void runAtTerminal(lab, connected, settings, file);
      return diagnostics;
    });
  },
  async 'program.execute'(lab, { satellite, file: path, args, input = '' }) {
    const connected = await lab.connected(satellite);
    const settings = settingsIn(lab, path, { args });
    const [output, error] = [new CollectedOutput(), new CollectedOutput()];
    const streams = { input: inputFrom(Buffer.from(input)), output, error };
    const remarks: string[] = [];
    const { run } = await connected.building(async () => {
      const { file, diagnostics } = await buildIn(lab, connected, settings);
      if (!file) throw new BuildError(diagnostics);
      const record = startIn(connected, settings, { file, streams });
      record.run.remarks.on((text) => remarks.push(text));
      return record;
    });
    const { status, reason } = await run.ended;
    return { status, reason, output: output.bytes, error: error.bytes, remarks };
  },
  'program.pause': async (lab, { satellite }) => (await lab.connected(satellite)).pause(),
  'program.resume': async (lab, { satellite }) => (await lab.connected(satellite)).resume(),
  'program.dumpCore': async (lab, { satellite }) => (await lab.connected(satellite)).dumpCore(),
  'program.kill': async (lab, { satellite }) => (await lab.connected(satellite)).session.stop(),
} satisfies Partial<MethodHandlers>;
