/** A fence that is longer than any run of backquotes in the code, which so stays text. */
export function codeBlock(code: string): string {
  const longest = Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = '`'.repeat(longest + 1);
  return `${fence}asm\n${code}\n${fence}`;
}
