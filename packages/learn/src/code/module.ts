import { type Code, layOut, namesIn } from './code.ts';
import { type Expression, reference } from './expression.ts';
import { HELPERS } from './helpers.ts';

/** What a module may import from core. Those with a capital are types. */
const FROM_CORE = [
  'Context',
  'defineJourney',
  'definePersona',
  'Random',
  'TimeSpan',
  'UserContext',
];

interface Declaration {
  readonly name: string;
  readonly comment: string;
  readonly code: Code;
  readonly isExported: boolean;
}

const docComment = (text: string): string =>
  text.includes('\n') ? `/**\n${text.replace(/^/gm, ' * ')}\n */` : `/** ${text} */`;

/** A TypeScript module. It imports and declares only what its exports need. */
export class Module {
  readonly #declarations: Declaration[] = [];

  /** Declares a constant, and returns a reference to it. */
  constant<T>(name: string, expression: Expression<T>, comment: string): Expression<T> {
    this.#declarations.push({
      name,
      comment,
      code: [`const ${name} = `, expression.code],
      isExported: false,
    });
    return reference(expression, name);
  }

  /** Returns the value. */
  export<T>(name: string, { value, code }: Expression<T>, comment: string): T {
    this.#declarations.push({
      name,
      comment,
      code: [`export const ${name} = `, code],
      isExported: true,
    });
    return value;
  }

  type(name: string, code: Code, comment: string): void {
    this.#declarations.push({ name, comment, code: [`type ${name} = `, code], isExported: false });
  }

  print(header: readonly string[]): string {
    const used = this.#usedNames();
    const imports = FROM_CORE.filter((name) => used.has(name)).map((name) =>
      /^[A-Z]/.test(name) ? `type ${name}` : name,
    );
    const head = [
      ...header.map((line) => `// ${line}`),
      layOut(['import ', { pair: '{}', items: imports }, " from '@synode/core';"]),
      "import { z } from 'zod';",
    ];
    const declarations = this.#declarations
      .filter(({ name }) => used.has(name))
      .map(({ comment, code }) => `${docComment(comment)}\n${layOut([code, ';'])}`);
    // Functions are hoisted, so the helpers can come after what a reader looks for.
    const helpers = Object.entries(HELPERS).flatMap(([name, { text }]) =>
      used.has(name) ? text : [],
    );
    return `${[head.join('\n'), ...declarations, ...helpers].join('\n\n')}\n`;
  }

  #usedNames(): Set<string> {
    const used = new Set(
      this.#declarations.filter(({ isExported }) => isExported).map(({ name }) => name),
    );
    for (const name of used) {
      const declaration = this.#declarations.find((one) => one.name === name);
      if (declaration) namesIn(declaration.code, used);
      for (const needed of HELPERS[name]?.needs ?? []) used.add(needed);
    }
    return used;
  }
}
