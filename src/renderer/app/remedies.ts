import { Emitter } from '../../shared/emitter';
import type { Action } from '../../shared/remedies';

/**
 * The button of a message has been pressed; `satellite` is the one that the message was about.
 * take-remedy.ts listens. It is apart because the forms that it opens show such buttons themselves.
 */
export const remedyChosen = new Emitter<{ action: Action; satellite?: string }>();
