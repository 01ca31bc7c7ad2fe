import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root, workspaces } from '../../scripts/workspaces.js';

// The root's TypeScript, not the older one that attw brings into test/node_modules.
const ts: typeof import('typescript') = createRequire(join(root, 'package.json'))('typescript');

export interface Export {
  name: string;
  isValue: boolean;
  documented: boolean;
  hasExample: boolean;
  /** For an interface, its methods that have no `@example`. */
  methodsWithoutExample: string[];
}

/** Entries that only our own packages, or our Jest preset, import. */
const PRIVATE = /^\.\/(internal.*|preset\/.*|package\.json)$/;

/** What the built declarations of each public entry export. */
export function builtExports(): Record<string, Export[]> {
  const files = workspaces.flatMap(({ folder, manifest }) =>
    Object.entries(manifest.exports)
      .filter(([subpath]) => !PRIVATE.test(subpath))
      .map(([subpath, target]) => [
        manifest.name + subpath.slice(1),
        join(folder, (target.import ?? target).types),
      ]),
  );
  const program = ts.createProgram(
    files.map(([, file]) => file),
    { module: ts.ModuleKind.NodeNext, types: [] },
  );
  const checker = program.getTypeChecker();

  const hasExample = (symbol) =>
    symbol.getJsDocTags(checker).some(({ name }) => name === 'example');

  function exportsOf(file: string): Export[] {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file)!);
    return (module ? checker.getExportsOfModule(module) : []).map((exported) => {
      const isAlias = exported.flags & ts.SymbolFlags.Alias;
      const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
      return {
        name: exported.name,
        isValue: (symbol.flags & ts.SymbolFlags.Value) !== 0,
        documented: symbol.getDocumentationComment(checker).length > 0,
        hasExample: hasExample(symbol),
        methodsWithoutExample: [...(symbol.members?.values() ?? [])]
          .filter((member) => member.flags & ts.SymbolFlags.Method && !hasExample(member))
          .map(({ name }) => name),
      };
    });
  }
  return Object.fromEntries(files.map(([entry, file]) => [entry, exportsOf(file)]));
}
