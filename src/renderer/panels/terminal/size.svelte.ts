import { dock } from '../../app/dock';
import { Preference } from '../../app/preferences';

/** The screen of a VT52 or a VT100. */
export const STANDARD = { rows: 24, columns: 80 };
/** What those take with the margins, in letters of 12 pixels. */
const ROOM = { width: 604, height: 396 };

const preferred = new Preference<boolean>('terminal is 24 by 80');

/** Whether the terminal fills its panel, or is 24 by 80 with letters as large as there is room for. */
class Size {
  isStandard = $state(false);
  private giveRoomBack?: () => void;

  start(): void {
    this.isStandard = preferred.get() ?? false;
    dock.wasReset.on(() => this.isStandard && this.makeRoom());
  }

  toggle(): void {
    preferred.set((this.isStandard = !this.isStandard));
    dock.reveal('terminal');
    if (this.isStandard) this.makeRoom();
    else this.giveRoomBack?.();
    dock.focus('terminal');
  }

  private makeRoom(): void {
    this.giveRoomBack = dock.makeRoom('terminal', ROOM);
  }
}

export const size = new Size();
