/** The routines of `resources/libc/runtime/checks.s`, which code that is built with checks calls. */
export const CHECK_ROUTINES = {
  /** Returns if the stack has room for r0 more bytes. The others are called only to fail. */
  stack: 'rt.checkstack',
  nullPointer: 'rt.nullpointer',
  zeroDivisor: 'rt.zerodivisor',
  overwrittenReturn: 'rt.badreturn',
} as const;
