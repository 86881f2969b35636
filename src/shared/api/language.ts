import { z } from 'zod';
import { path, takes } from './define';
import type { FileContent } from './views';

const session = z.string().max(64);

export const LANGUAGE_METHODS = {
  /** The `file:` URIs, each with a final slash, of the project's folder and of the library's headers. */
  'language.roots': takes({}).gives<{ project: string; library: string }>(),
  /** Sends a message of the Language Server Protocol to the server that the `language` feed has started. */
  'language.send': takes({ session, message: z.string().max(16 << 20) }).gives(),
  /** One of the library's headers, such as `sys/stat.h`. */
  'language.header': takes({ path }).gives<FileContent>(),
};

export const LANGUAGE_FEEDS = {
  /** Starts a language server, as `sps lsp` does, and gives its messages. You choose its `session`. */
  language: takes({ session }).gives<string>(),
};
