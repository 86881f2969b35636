/** Where each window was when it was last closed. */
import { screen, type BrowserWindow, type Rectangle } from 'electron';
import { UserStore } from '../lab/project/user-store';

interface Placement {
  bounds: Rectangle;
  isMaximised: boolean;
}

/** So much of a window's top must be on a screen, for the pointer to take hold of. */
const GRIP_PIXELS = 80;

const store = (): UserStore<Placement> => new UserStore('windows');

function isInReach({ x, y, width }: Rectangle): boolean {
  return screen.getAllDisplays().some(({ workArea: area }) => {
    const overlap = Math.min(x + width, area.x + area.width) - Math.max(x, area.x);
    return (
      overlap >= GRIP_PIXELS &&
      y > area.y - GRIP_PIXELS / 4 &&
      y <= area.y + area.height - GRIP_PIXELS
    );
  });
}

/** With no `bounds` if the screen that the window was on has gone. */
export function placementOf(name: string): Partial<Placement> {
  const { bounds, isMaximised } = store().get(name) ?? {};
  return { bounds: bounds && isInReach(bounds) ? bounds : undefined, isMaximised };
}

export function rememberPlacement(name: string, window: BrowserWindow): void {
  store().setIfPossible(name, {
    bounds: window.getNormalBounds(),
    isMaximised: window.isMaximized(),
  });
}
