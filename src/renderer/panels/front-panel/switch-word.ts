export const ALL_UP = 0o177777;

/** Octal, where a negative number stands for its two's complement. */
export function parseSwitches(text: string): number | undefined {
  const [, sign, digits] = /^\s*([-−]?)\s*([0-7]{1,6})\s*$/.exec(text) ?? [];
  if (!digits) return undefined;
  return ((sign ? -1 : 1) * parseInt(digits, 8)) & ALL_UP;
}

/** Digits come in from the right, as on a calculator, and only the last six count. */
export function wordOfTyping(typed: string): number {
  return parseSwitches((typed.startsWith('-') ? '-' : '') + typed.replace('-', '').slice(-6)) ?? 0;
}

/** Throws all the switches from one to another, in either order. */
export function withRow(word: number, from: number, to: number, isUp: boolean): number {
  const row = (2 << Math.max(from, to)) - (1 << Math.min(from, to));
  return isUp ? word | row : word & ~row;
}
