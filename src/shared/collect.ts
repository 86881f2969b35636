/** Parses an option that may be given many times. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
