import { Command } from 'commander';
import { createConnection } from 'vscode-languageserver/node';
import { serveLanguages } from '../lab/language/server';

export const command = new Command()
  .description(
    'Speaks the Language Server Protocol on standard input and output, for C, assembly and sps.json.',
  )
  .option('--stdio', 'changes nothing; many editors pass it')
  .option('--clientProcessId <pid>', 'ends the server when that process has ended')
  .addHelpText('after', "\nExample, as the server's command in an editor:\n  sps lsp")
  .action(() => serveLanguages(createConnection(process.stdin, process.stdout)));
