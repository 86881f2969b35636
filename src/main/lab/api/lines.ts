import { once } from 'node:events';
import type { LineFinding } from '../../../shared/api/lines';
import type { Line } from '../../../shared/satellite';
import { examineLine, sendBreak } from '../../cp/targets/pdp11/doctor/examine-line';
import { describeRoundTrip, type Finding } from '../../cp/targets/pdp11/doctor/findings';
import type { WholeOutput } from '../../host/output';
import { baudOf } from '../../link/baud';
import { listPorts } from '../../link/drivers/ports';
import { buildLoader, listLoader } from '../../toolchain/bootstrap';
import { BYTE_LANES, encodeImage, isForEprom } from '../../toolchain/image-formats';
import { buildRom } from '../../toolchain/rom';
import { firstHello } from '../satellite/first-hello';
import { specOf } from '../satellite/spec';
import { TrialLine } from '../satellite/trial-line';
import { whileWatched } from './feed';
import type { FeedHandlers, MethodHandlers } from './handlers';

const EXTENSIONS = { lda: 'lda', simh: 'do', bin: 'bin', ihex: 'hex' };

function viewOf(finding: Finding, line: Line): LineFinding {
  const { cause, advice, isSound = false, roundTripMs, next = [] } = finding;
  return {
    ...{ cause, advice, isSound, baud: baudOf(line) },
    roundTrip: roundTripMs === undefined ? undefined : describeRoundTrip(roundTripMs),
    next: next.filter(({ kind }) => kind !== 'break' || line.sendBreak),
  };
}

export const lineMethods = {
  'line.ports': listPorts,
  'rom.export'(lab, { memory, link, format, pair, replace }) {
    const rom = buildRom({ link, memoryWords: specOf({ memory }).memoryWords! });
    const lanes = pair && isForEprom(format) ? BYTE_LANES : [undefined];
    const outputs = lanes.map((lane): WholeOutput => ({
      path: `rom${lane ? `-${lane}` : ''}.${EXTENSIONS[format]}`,
      kind: 'build product',
      content: encodeImage({ ...rom, start: rom.address }, format, lane),
    }));
    const obstacles = replace ? [] : lab.exports.obstacles(outputs);
    return { obstacles, written: obstacles.length > 0 ? [] : lab.exports.write(outputs, true) };
  },
  'rom.loader': (_, choice) => ({
    listing: listLoader(choice),
    start: buildLoader(choice).address.toString(8),
  }),
} satisfies Partial<MethodHandlers>;

export const lineFeeds = {
  async lineTest(lab, { waitSeconds = 0, sendBreak: breaks, ...wanted }, { send, stopped }) {
    const onStep = (step: string): void => void send({ step });
    onStep('Opening the line');
    const outcome = await TrialLine.of(lab).lend(wanted, stopped, async (line) => {
      if (breaks) {
        onStep('Sending BREAK');
        await sendBreak(line);
      }
      return viewOf(await examineLine(line, 1000 * waitSeconds, onStep), line);
    });
    await send({ outcome });
  },
  async lineHello(lab, entry, { send, stopped }) {
    const onStep = (step: string): void => void send({ step });
    const outcome = await TrialLine.of(lab).lend(entry, stopped, (line, recalled) =>
      firstHello(lab, { entry, line, recalled, onStep }),
    );
    await send({ outcome });
  },
  async lineHold(lab, _, { stopped }) {
    TrialLine.of(lab).hold(stopped);
    await once(stopped, 'abort');
  },
  async advice(lab, { satellite }, feed) {
    whileWatched(feed, lab.satellite(satellite).advised, (text) => void feed.send(text));
  },
} satisfies Partial<FeedHandlers>;
