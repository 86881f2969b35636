import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver/node';
import { HOST_COMPILER_NAMES, requirePeer } from '../test/support/peers';
import { SPS } from './command';
import type { Figure, Method } from './figure';
import { inTurns, timed } from './timing';
import { Workshop } from './workshop';

export const title = 'Completion of C through sps lsp, right after an edit';

const LINES = 5000;
const TARGET_MS = 50;
const ROUNDS = 41;
const METHOD: Method = {
  clock: 'wall',
  leavesOut: "the editor's drawing, and the server's start; the host's compiler starts each time",
};

const HEADER = `#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct entry {
    const char *name;
    long total;
    struct entry *next;
};
`;

/** `@` makes the names of each copy its own. */
const FUNCTION = `#define LIMIT@ (16 + @ % 8)
static struct entry *first@;

/* Adds to the total of a name, and returns how many names come before it. */
int count@(const char *name, int amount)
{
    struct entry *entry;
    int place = 0;

    for (entry = first@; entry != NULL; entry = entry->next, place++) {
        if (strcmp(entry->name, name) == 0 && amount < LIMIT@) {
            entry->total += amount;
            return place;
        }
    }
    printf("no %s among %d\\n", name, place);
    return -1;
}

`;

const copies = (from: number, count: number): string =>
  Array.from({ length: count }, (_, n) => FUNCTION.replaceAll('@', String(from + n))).join('');
const COPIES = Math.ceil(LINES / (FUNCTION.split('\n').length - 1));

interface Case {
  name: string;
  sources: number;
  /** What is typed in a new function, at the end of the last source. */
  typed: string;
  expected: string;
}

const CASES: Case[] = [
  { name: 'one file, a member', sources: 1, typed: 'list->next->', expected: 'total' },
  { name: 'one file, a name', sources: 1, typed: 'c', expected: 'calloc' },
  { name: 'one file, every name', sources: 1, typed: '', expected: 'sqrt' },
  { name: 'ten files, a name', sources: 10, typed: 'c', expected: 'calloc' },
];

async function measure(folder: string, hostCompiler: string, task: Case): Promise<Figure[]> {
  const share = Math.ceil(COPIES / task.sources);
  const texts = Array.from(
    { length: task.sources },
    (_, n) => `#include "entry.h"\n${copies(n * share, share)}`,
  );
  mkdirSync(folder);
  writeFileSync(join(folder, 'entry.h'), HEADER);
  texts.forEach((text, n) => writeFileSync(join(folder, `part${n}.c`), text));
  const file = join(folder, `part${texts.length - 1}.c`);
  const uri = pathToFileURL(file).href;
  const text = `${texts.at(-1)}int last(struct entry *list)\n{\n`;
  const start = { line: text.split('\n').length - 1, character: 0 };

  const env = { ...process.env, SPS_HOME: folder };
  const server = spawn(process.execPath, [SPS, 'lsp'], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = lsp.createProtocolConnection(server.stdout, server.stdin);
  connection.listen();
  try {
    const rootUri = pathToFileURL(folder).href;
    await connection.sendRequest(lsp.InitializeRequest.type, {
      processId: null,
      rootUri,
      capabilities: {},
    });
    const opened = performance.now();
    await connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, {
      textDocument: { uri, languageId: 'c', version: 0, text },
    });
    // Answered once the server has taken in the file, which a person is slower to begin typing in.
    await connection.sendRequest(lsp.HoverRequest.type, { textDocument: { uri }, position: start });
    const opening = performance.now() - opened;
    const times: number[] = [];
    let end = start;
    const editAndComplete = async (): Promise<number> => {
      const version = times.length + 1;
      const line = `    int n = ${version}; ${task.typed}`;
      const began = performance.now();
      await connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
        textDocument: { uri, version },
        contentChanges: [{ range: { start, end }, text: line }],
      });
      end = { ...start, character: line.length };
      const answer = await connection.sendRequest(lsp.CompletionRequest.type, {
        textDocument: { uri },
        position: end,
      });
      times.push(performance.now() - began);
      const { items } = answer as lsp.CompletionList;
      if (!items.some(({ label }) => label === task.expected))
        throw new Error(`${task.expected} was not offered.`);
      return times[times.length - 1];
    };
    const onHost = (): number =>
      1000 * timed(() => execFileSync(hostCompiler, ['-fsyntax-only', file])).seconds;
    const { ratios, medians } = await inTurns(editAndComplete, onHost, ROUNDS);
    const late = times.filter((time) => time > TARGET_MS).length;
    return [
      {
        name: task.name,
        samples: times,
        unit: 'ms',
        atMost: TARGET_MS,
        note: `opening the file took ${opening.toFixed(0)}, the first ${times[0].toFixed(0)}, and ${late} were late`,
        ...METHOD,
      },
      {
        name: `${task.name}, against cc -fsyntax-only`,
        samples: ratios,
        unit: 'times',
        atMost: 1,
        note: medians.map((time) => `${time.toFixed(0)} ms`).join(' against '),
        ...METHOD,
      },
    ];
  } finally {
    connection.dispose();
    if (server.kill()) await once(server, 'exit');
  }
}

export async function run(): Promise<Figure[]> {
  const hostCompiler = requirePeer(...HOST_COMPILER_NAMES);
  return Workshop.use(async ({ folder }) => {
    const figures: Figure[] = [];
    for (const [index, task] of CASES.entries()) {
      figures.push(...(await measure(join(folder, String(index)), hostCompiler, task)));
    }
    return figures;
  });
}
