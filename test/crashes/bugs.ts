/** Ordinary bugs. Each source marks the line that a person would want to be shown. */
import { expect } from 'vitest';

export interface Bug {
  source: string;
  /** What follows the signal's name, up to the file. */
  within: string;
  cause: RegExp;
}

const HEADERS = ['stdio', 'stdlib', 'string', 'unistd', 'signal', 'pdp11'].map(
  (name) => `#include <${name}.h>\n`,
);

export const withHeaders = (source: string) => HEADERS.join('') + source;

const nullStore = (address: string) =>
  new RegExp(`^store through a null pointer, at address ${address}$`);

export const BUGS: Record<string, Bug> = {
  'a loop through a null pointer': {
    source: `int *table;
      int main(void) {
        for (int i = 0; i < 100; i++)
          table[i] = i; /* here */
      }`,
    within: 'main',
    cause: nullStore('000000'),
  },
  'strcpy to a null pointer': {
    source: `int main(void) {
        char *p = 0;
        strcpy(p, "a line of text that is forty bytes long."); /* here */
      }`,
    within: '(strcpy, called from )?main',
    cause: nullStore('000000'),
  },
  'memset of what malloc refused': {
    source: `int main(void) {
        char *p = malloc(60000u);
        memset(p, 0, 60000u); /* here */
      }`,
    within: '(memset, called from )?main',
    cause: nullStore('000000'),
  },
  'a member that lies on the trap vector': {
    source: `struct record { int id; char name[20]; int a, b, c, d; };
      int main(void) {
        struct record *r = 0;
        r->d = 6; /* here */
        puts("stored");
      }`,
    within: 'main',
    // 2 + 20 + 3 * 2 bytes
    cause: nullStore('000034'),
  },
  'a null store that would do no harm': {
    source: `struct node { int key; struct node *next; };
      int main(void) {
        struct node *p = 0;
        p->key = 1; /* here */
        return p->key - 1;
      }`,
    within: 'main',
    cause: nullStore('000000'),
  },
  'a recursion that ends, but too deep': {
    source: `int data[20000];
      long sum(int n) { return n ? n + sum(n - 1) : 0; } /* here */
      int main(void) { return sum(5000) + data[getpid()]; }`,
    within: 'sum',
    cause:
      /^the stack has grown into the data, at address 1[0-7]{5}: `sum` is \d,\d{3} calls deep$/,
  },
  'a recursion with no end': {
    source: `int fact(int n) {
        return n * fact(n - 1); /* here */
      }
      int main(void) { printf("%d\\n", fact(5)); }`,
    within: 'fact',
    cause:
      /^the stack has grown into the data, at address [0-7]{6}: `fact` is \d+,\d{3} calls deep$/,
  },
  'a string that is too long for its array': {
    source: `void greet(char *s) {
        char b[8];
        strcpy(b, s);
      } /* here */
      int main(void) { greet("aaaaaaaaaaaaaaaaaaaaaaaa"); puts("back"); }`,
    within: 'greet',
    // Two bytes of 0141 are the word 060541.
    cause: /^returned to 060541, which is no code: `greet` overwrote its return address$/,
  },
};

export const DIVISIONS = Object.fromEntries(
  ['int', 'unsigned', 'long', 'long long'].map((type): [string, Bug] => [
    `a division of ${type} by zero`,
    {
      source: `${type} count, total = 7;
        int main(void) {
          return total % count; /* here */
        }`,
      within: 'main',
      cause: /^division by zero$/,
    },
  ]),
);

export function expectExplained(reason: string, { source, within, cause }: Bug) {
  const line =
    withHeaders(source)
      .split('\n')
      .findIndex((text) => text.includes('/* here */')) + 1;
  const form = new RegExp(
    `^[a-z ]+ in ${within} at prog\\.c:${line}: (?<cause>.*) \\(core dumped\\)$`,
  );
  expect(reason).toMatch(form);
  expect(form.exec(reason)!.groups!.cause).toMatch(cause);
}
