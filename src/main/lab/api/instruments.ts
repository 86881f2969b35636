import type { Params } from '../../../shared/api';
import { UserError } from '../../../shared/errors';
import type { WholeOutput } from '../../host/output';
import type { FrontPanel } from '../instruments/front-panel';
import { NO_PROFILE } from '../instruments/profiler';
import type { TapeTerminal } from '../instruments/tape-terminal';
import type { SatelliteTerminal } from '../instruments/terminal';
import type { Lab } from '../lab';
import { poll } from './feed';
import type { FeedHandlers, MethodHandlers } from './handlers';

const LAMP_REFRESH_MS = 50;
const IDLE_LAMP_MS = 500;
const REFRESH_MS = 250;

async function panelOf(lab: Lab, name: string): Promise<FrontPanel> {
  const { frontPanel } = await lab.connected(name);
  if (!frontPanel) throw new UserError(`The console of ${name} is out of reach from here.`);
  return frontPanel;
}

async function terminalOf(lab: Lab, name: string): Promise<SatelliteTerminal | TapeTerminal> {
  return lab.satellite(name).tapeOnLine?.terminal ?? (await lab.connected(name)).terminal;
}

async function profileFiles(
  lab: Lab,
  { satellite, format }: Params<'profile.obstacles'>,
): Promise<WholeOutput[]> {
  const { latest } = await lab.connected(satellite);
  if (!latest?.profiler.profile().samples) {
    throw new UserError('There are no samples yet. Run a program that computes for a while.');
  }
  const { profiler, program } = latest;
  if (format === 'csv')
    return [{ path: 'profile.csv', kind: 'profile table', content: profiler.toCsv() }];
  return [
    { path: 'mon.out', kind: 'mon.out', content: profiler.toMonOut() },
    ...program.copiesFrom(lab.scratch, 'a.out'),
  ];
}

export const instrumentMethods = {
  'terminal.type': async (lab, { satellite, bytes }) =>
    (await terminalOf(lab, satellite)).type(bytes),
  'terminal.resize': async (lab, { satellite, ...size }) =>
    (await terminalOf(lab, satellite)).resize(size),
  'terminal.clear': async (lab, { satellite }) => (await terminalOf(lab, satellite)).clear(),
  'terminal.reset': async (lab, { satellite }) => (await terminalOf(lab, satellite)).reset(),

  'memory.map': async (lab, { satellite }) => (await lab.connected(satellite)).memory.map(),
  'memory.read': async (lab, { satellite, address, count }) =>
    (await lab.connected(satellite)).memory.read(address, count),
  'memory.write': async (lab, { satellite, address, bytes }) =>
    (await lab.connected(satellite)).memory.write(address, bytes),

  'panel.switches': async (lab, { satellite, word }) =>
    (await panelOf(lab, satellite)).setSwitches(word),
  'panel.halt': async (lab, { satellite, down }) => (await panelOf(lab, satellite)).setHalt(down),
  'panel.press': async (lab, { satellite, key }) => (await panelOf(lab, satellite)).press(key),

  'profile.obstacles': async (lab, params) =>
    lab.exports.obstacles(await profileFiles(lab, params)),
  'profile.export': async (lab, params) =>
    lab.exports.write(await profileFiles(lab, params), params.replace),
} satisfies Partial<MethodHandlers>;

export const instrumentFeeds = {
  async terminal(lab, { satellite }, feed) {
    if (!lab.satellite(satellite).tapeOnLine)
      void (await lab.connected(satellite)).terminal.ensureShell();
    await lab.satellite(satellite).scrollback.view(feed);
  },
  memory: async (lab, { satellite, ...range }, feed) =>
    (await lab.connected(satellite)).memory.watch(range, feed),
  async panel(lab, { satellite }, feed) {
    const panel = await panelOf(lab, satellite);
    const { session } = await lab.connected(satellite);
    const pace = {
      milliseconds: LAMP_REFRESH_MS,
      idleMilliseconds: IDLE_LAMP_MS,
      isIdle: () => session.state === 'terminal' || session.state === 'halted',
      wakers: [panel.operated, session.stateChanged],
    };
    await poll(feed, pace, () => panel.state());
  },
  async profile(lab, { satellite }, feed) {
    const connected = await lab.connected(satellite);
    if (!connected.session.processor.hasClock) {
      return feed.send({
        ...NO_PROFILE,
        unavailable: `${satellite} has no line clock to take samples.`,
      });
    }
    connected.profileWatchers++;
    await poll(feed, REFRESH_MS, () => connected.latest?.profiler.profile() ?? NO_PROFILE).finally(
      () => connected.profileWatchers--,
    );
  },
  async processes(lab, { satellite }, feed) {
    const connected = await lab.connected(satellite);
    await poll(feed, REFRESH_MS, () => connected.processes);
  },
  async processLog(lab, { satellite }, feed) {
    const connected = await lab.connected(satellite);
    await poll(feed, REFRESH_MS, () => connected.processLog.all);
  },
  link: async (lab, { satellite }, feed) => (await lab.connected(satellite)).link.watch(feed),
} satisfies Partial<FeedHandlers>;
