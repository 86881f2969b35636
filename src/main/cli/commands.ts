import type { Command } from 'commander';

interface CommandEntry {
  summary: string;
  load(): Promise<{ command: Command }>;
}

export const COMMANDS: Record<string, CommandEntry> = {
  run: { summary: 'compile, link, load and run', load: () => import('./run') },
  l11: { summary: 'load a program into a satellite and run it', load: () => import('./l11') },
  cc: { summary: 'compile C', load: () => import('./cc') },
  as: { summary: 'assemble a source in UNIX as syntax', load: () => import('./as') },
  ldm: { summary: 'link a program with the trap handler and libc', load: () => import('./ldm') },
  ar: { summary: 'make or read an archive of objects', load: () => import('./ar') },
  nm: { summary: 'list the symbols of a program or object', load: () => import('./nm') },
  size: { summary: 'print the sizes of text, data and bss', load: () => import('./size') },
  dis: { summary: 'disassemble a program or object', load: () => import('./dis') },
  rom: { summary: 'write the communication package', load: () => import('./rom') },
  satellite: { summary: 'serve a simulated satellite over TCP', load: () => import('./satellite') },
  doctor: { summary: 'check tools, ports and a line', load: () => import('./doctor') },
  v6: { summary: 'unpack a Sixth Edition disk image', load: () => import('./v6') },
  db: { summary: 'debug a program, or its core file', load: () => import('./db') },
  dap: { summary: "be an editor's debugger", load: () => import('./dap') },
  lsp: { summary: "be an editor's language server", load: () => import('./lsp') },
  prof: { summary: 'print a profile', load: () => import('./prof') },
};
