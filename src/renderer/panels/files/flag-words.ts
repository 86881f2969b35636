/** A project's flags from one line of text. A value may hold spaces and quotes, so only a `-` starts a flag. */
export function splitFlags(text: string): string[] {
  return text
    .trim()
    .split(/\s+(?=-)/)
    .flatMap((flag) => /^(-\w|--[\w-]+)\s+(.*)$/.exec(flag)?.slice(1) ?? flag)
    .map((word) => word.replaceAll('\\"', '"'))
    .filter(Boolean);
}
