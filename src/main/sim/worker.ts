/** The entry of a worker thread that runs satellites. */
import { parentPort } from 'node:worker_threads';
import { createRunner } from './create-runner';
import type { FromWorker, ToWorker } from './messages';
import type { SimulatedOptions } from './satellite';

const satellites = new Map<number, (message: ToWorker) => void>();

function host(satellite: number, options: SimulatedOptions): (message: ToWorker) => void {
  let reportsSent = 0;
  let reportsSeen = 0;
  const runner = createRunner(options, {
    report(report) {
      reportsSent++;
      parentPort?.postMessage({ satellite, report } satisfies FromWorker);
    },
    isBehind: () => reportsSeen < reportsSent,
  });
  return (message) => {
    reportsSeen = message.reportsSeen;
    for (const command of message.commands) {
      runner.obey(command);
      if (command.type === 'close') satellites.delete(satellite);
    }
    runner.resume();
  };
}

parentPort?.on('message', (message: ToWorker) => {
  const { satellite, options } = message;
  if (options) satellites.set(satellite, host(satellite, options));
  satellites.get(satellite)?.(message);
});
