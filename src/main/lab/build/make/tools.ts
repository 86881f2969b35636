/** The commands that a Makefile finds in place of the host's, and how they report to the build. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Diagnostic } from '../../../../shared/diagnostic';
import { PACKAGE_ROOT } from '../../../host/installation';
import type { CcSettings } from '../cc-flags';

/** The name of a variable in the environment, which holds `ToolOrders` as JSON. */
export const ORDERS_VARIABLE = 'SPS_MAKE';

export interface ToolOrders {
  /** Laid over the Makefile's own flags. */
  settings: CcSettings;
  compilerPath?: string;
  /** The file to which each tool adds its `ToolReport`, as a line of JSON. */
  log: string;
}

/** Paths are full ones. */
export interface ToolReport {
  diagnostics?: Diagnostic[];
  sources?: Record<string, CcSettings>;
  program?: string;
  /** The compiler has gone without these. */
  unknownFlags?: string[];
}

/** Each name, and the command of ours that it stands for. Our archives need no index, and `strip` would blind the debugger. */
const TOOLS = {
  ...Object.fromEntries(['cc', 'gcc', 'clang', 'c89', 'c99', 'ld'].map((name) => [name, 'cc'])),
  ...Object.fromEntries(['as', 'ar', 'ldm', 'nm', 'size'].map((name) => [name, name])),
  ranlib: 'nothing',
  strip: 'nothing',
  sps: '',
};

/** On make's command line, these override the Makefile's. */
const VARIABLES = {
  CC: 'cc',
  LD: 'ld',
  AS: 'as',
  AR: 'ar',
  RANLIB: 'ranlib',
  STRIP: 'strip',
  SIZE: 'size',
  NM: 'nm',
};

/** `CC = gcc -Iinclude` keeps its flags. */
export function toolVariables(makefileText: string): string[] {
  return Object.entries(VARIABLES).map(([name, tool]) => {
    const assignment = new RegExp(`^${name}[ \\t]*[:?]*=[^#\\n]*?([ \\t]-[^#\\n\\\\]*)(#|$)`, 'm');
    return `${name}=${tool}${assignment.exec(makefileText)?.[1].trimEnd() ?? ''}`;
  });
}

/** Writes the commands in `folder`, and gives an environment in which they come first. */
export function installTools(folder: string, orders: ToolOrders): NodeJS.ProcessEnv {
  mkdirSync(folder, { recursive: true });
  for (const [name, command] of Object.entries(TOOLS)) {
    // In a packaged app there is no `node`: the app's own binary acts as one.
    const script = `#!/bin/sh\nELECTRON_RUN_AS_NODE=1 exec "$SPS_NODE" "$SPS_TOOL" ${command} "$@"\n`;
    writeFileSync(join(folder, name), script, { mode: 0o755 });
    // Windows's make uses sh if there is one, and otherwise cmd.exe.
    const batch = `@setlocal\r\n@set ELECTRON_RUN_AS_NODE=1\r\n@"%SPS_NODE%" "%SPS_TOOL%" ${command} %*\r\n`;
    if (process.platform === 'win32') writeFileSync(join(folder, `${name}.cmd`), batch);
  }
  writeFileSync(orders.log, '');
  const pathName = Object.keys(process.env).find((name) => /^path$/i.test(name)) ?? 'PATH';
  // These were meant for the host's compiler, or for a make that started SPS.
  const foreign = /^((C|CPP|LD|AS|AR|MAKE|GNUMAKE|M)FLAGS|LDLIBS|MAKELEVEL)$/;
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !foreign.test(name))),
    [pathName]: folder + delimiter + (process.env[pathName] ?? ''),
    // Make's messages are read, so they must be in English.
    LANGUAGE: 'C',
    SPS_NODE: process.execPath,
    SPS_TOOL: join(PACKAGE_ROOT, 'out', 'main', 'make-tool.js'),
    [ORDERS_VARIABLE]: JSON.stringify(orders),
  };
}

export function readReports(log: string): ToolReport[] {
  return readFileSync(log, 'utf8')
    .split('\n')
    .flatMap((line): ToolReport[] => {
      try {
        return [JSON.parse(line)];
      } catch {
        // The last line is empty, or was cut short.
        return [];
      }
    });
}
