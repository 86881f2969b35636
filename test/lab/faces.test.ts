/** The table of endings through the shell, an editor and a script. test/e2e/ has the window's turn. */
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openLab } from '../../src/main/lab';
import { serveWorkstation } from '../../src/main/server/server';
import { startSps } from '../support/command';
import { Editor } from '../support/editor';
import { eventually } from '../support/lab';
import { checkEnding, ENDINGS, satellite, type Face } from './endings';

function command(folder: string, args: string[]): ReturnType<Face> {
  const { child, soFar, result } = startSps(folder, args);
  const shown = async () => soFar().stdout + soFar().stderr;
  return Promise.resolve({
    shown,
    showsLineDown: async () => /no answer/.test(await shown()),
    kill: async () => child.kill('SIGTERM'),
    status: async () => (await result).status!,
  });
}

const shell: Face = (folder) => command(folder, ['run', '--sp', satellite, 'main.c']);

const shellInWindow: Face = async (folder) => {
  const workstation = await serveWorkstation(folder);
  onTestFinished(() => workstation.close());
  const { lab } = workstation;
  await lab.call('lab.trust', { requests: lab.state().untrusted });
  vi.stubEnv('SPS_LAB', lab.host.address);
  vi.stubEnv('SPS_SATELLITE', satellite);
  return command(folder, ['run']);
};

const editor =
  (noDebug: boolean): Face =>
  async (folder) => {
    const client = new Editor(folder);
    let shown = '';
    client.on('output', ({ body }) => (shown += body.output));
    // A debugger stops at a fatal signal first, as gdb does.
    client.on('stopped', ({ body }) => {
      if (body.reason === 'exception' && !noDebug) void client.continueRequest({ threadId: 1 });
    });
    const exited = new Promise<number>((resolve) =>
      client.on('exited', ({ body }) => resolve(body.exitCode)),
    );
    await client.launched({ program: join(folder, 'main.c'), sp: satellite, noDebug });
    await client.configurationDoneRequest();
    return {
      shown: async () => shown,
      showsLineDown: async () => /no answer/.test(shown),
      kill: () => client.terminateRequest(),
      status: () => exited,
    };
  };

const script: Face = async (folder) => {
  const lab = openLab(folder);
  onTestFinished(() => lab.close());
  let state;
  lab.watch('lab', {}, (value) => void (state = value));
  await eventually(() => expect(state).toBeDefined());
  await lab.call('lab.trust', { requests: state.untrusted });
  const ending = lab.call('program.execute', { satellite }).then(
    ({ status, reason, output, remarks }) => ({
      status,
      shown: [Buffer.from(output), ...remarks, reason].join('\n'),
    }),
    (error) => ({ status: error.exitStatus, shown: error.message }),
  );
  return {
    shown: async () => (await ending).shown,
    showsLineDown: async () => state.satellites[0].state === 'line down',
    kill: () => lab.call('program.kill', { satellite }),
    status: async () => (await ending).status,
  };
};

describe.each([
  ['the shell', shell],
  ["the shell in the window's terminal", shellInWindow],
  ['an editor', editor(false)],
  ['a script', script],
])('through %s, a run ends by', (_, face) => {
  test.for(ENDINGS)('$name', (row) => checkEnding(face, row));
});

describe('through an editor that does not debug, a run ends by', () => {
  const quick = ENDINGS.filter(({ isOutside }) => !isOutside);
  test.for(quick)('$name', (row) => checkEnding(editor(true), row));
});
