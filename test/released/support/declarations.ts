/** Has the TypeScript compiler read the package's types, without the slow work of `build:types`. */
import { join } from 'node:path';
import ts from 'typescript';
import { REPOSITORY } from './fixtures';

/** A program of files that are not on the disk, each by its path from the repository. */
export function programOf(files: Record<string, string>) {
  const pathOf = (name: string): string => join(REPOSITORY, name).replaceAll('\\', '/');
  const texts = new Map(Object.entries(files).map(([name, text]) => [pathOf(name), text]));
  const { config } = ts.readConfigFile(pathOf('tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, REPOSITORY);
  const program = ts.createProgram([...texts.keys()], options, {
    ...ts.createCompilerHost(options),
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    fileExists: (path) => texts.has(path) || ts.sys.fileExists(path),
    getSourceFile(path, version) {
      const text = texts.get(path) ?? ts.sys.readFile(path);
      return text === undefined ? undefined : ts.createSourceFile(path, text, version);
    },
  });
  const checker = program.getTypeChecker();
  const fileOf = (name: string): ts.SourceFile => program.getSourceFile(pathOf(name))!;
  const resolved = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  function exportsOf(name: string): Map<string, ts.Symbol> {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(fileOf(name))!);
    return new Map(symbols.map((symbol) => [symbol.name, resolved(symbol)]));
  }

  /** `build:types` also exports each type of ours that an export refers to. */
  function bundledExportsOf(name: string): Map<string, ts.Symbol> {
    const exported = exportsOf(name);
    const reached = new Set(exported.values());
    const visit = (node: ts.Node): void => {
      const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
      if (symbol) reached.add(resolved(symbol));
      if (!ts.isBlock(node)) ts.forEachChild(node, visit);
    };
    for (const symbol of reached) {
      for (const node of symbol.declarations ?? []) {
        if (ts.isSourceFile(node) || !node.getSourceFile().fileName.startsWith(pathOf('src/')))
          continue;
        const isType = ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
        if (isType && !exported.has(symbol.name)) exported.set(symbol.name, symbol);
        visit(node);
      }
    }
    return exported;
  }

  const errorsIn = (name: string): string[] =>
    program
      .getSemanticDiagnostics(fileOf(name))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));

  return { checker, exportsOf, bundledExportsOf, errorsIn };
}
