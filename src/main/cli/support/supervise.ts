import type { Unsubscribe } from '../../../shared/emitter';
import type { CpProcess } from '../../cp/process';
import { CORE_RESTART } from '../../cp/targets/pdp11/trap-handler';
import type { Session } from '../../lab/satellite/session';
import { octalWord } from '../../pdp11/bytes';
import { ProgressDisplay } from './progress';
import { say } from './tell';

const RUBOUT = 0o177;
const CONTROL_C = 0o3;
const QUIT = 0o34;

function sayHalted(pc: number): void {
  say(`the satellite halted with pc ${octalWord(pc)}; restarting it at 2 for a core file.`);
}

/** Does for a program what the operator of its satellite would, and tells the user of the line. */
export function supervise(session: Session, program: CpProcess): Unsubscribe {
  let wasDown = false;
  let halts = 0;
  const progress = new ProgressDisplay(session.bytesPerSecond);
  const giveUp = (): void => {
    say(
      'there can be no core file: the trap handler has been overwritten, as by a stack that has run away.',
    );
    void session.stop();
  };
  const subscriptions = [
    session.progress.on(progress.update),
    progress.close,
    session.stateChanged.on((state) => {
      const isDown = state === 'line down';
      if (isDown && halts > 0) return giveUp();
      if (isDown) {
        say(
          'no answer: the line is down, or the program has halted or masked interrupts. Waiting.',
        );
      } else if (wasDown) say('the satellite answers again.');
      wasDown = isDown;
    }),
    // What a program prints on a simulated satellite's console itself.
    session.screen.received.on((bytes) => process.stdout.write(bytes)),
    session.terminal.keys.on((keys) => {
      if (keys.includes(RUBOUT) || keys.includes(CONTROL_C)) program.interrupt();
      if (keys.includes(QUIT)) program.dumpCore();
    }),
    session.haltedInOdt?.on(sayHalted),
    session.console?.halted.on((pc) => {
      if (session.process !== program) return;
      if (halts++ > 0) return giveUp();
      sayHalted(pc);
      void session.console?.start(CORE_RESTART);
    }),
  ];
  return () => subscriptions.forEach((unsubscribe) => unsubscribe?.());
}
