import { getOrAdd, NONE } from "../../syntax/collections.ts";
import type { Compilation } from "../compilation.ts";
import type { Type, TypeSymbol } from "../symbols.ts";
import { AnonymousType } from "./anonymous-type.ts";
import { construct, UNKNOWN, VOID } from "./construction.ts";
import { KEYWORD_TYPE_NAMES, type Keyword } from "./keywords.ts";
import { isNullable, isValueType, NULLABLE, TASK, TUPLE_WIDTH } from "./shapes.ts";

/** Makes the types that the language itself refers to, from the references of one compilation. */
export class BuiltIns {
  readonly #compilation: Compilation;
  readonly #keywords = new Map<Keyword, Type>();
  readonly #anonymous = new Map<string, TypeSymbol>();

  constructor(compilation: Compilation) {
    this.#compilation = compilation;
  }

  keyword(keyword: Keyword): Type {
    return (
      this.#keywords.get(keyword) ?? getOrAdd(this.#keywords, keyword, () => this.named(KEYWORD_TYPE_NAMES[keyword]))
    );
  }

  named(fullName: string, typeArguments: readonly Type[] = NONE): Type {
    return construct(this.#compilation.typeNamed(fullName), typeArguments);
  }

  /** `T?`, which is another type only for a value type. */
  nullable(type: Type): Type {
    return isValueType(type) && !isNullable(type) ? this.named(NULLABLE, [type]) : type;
  }

  task(result: Type): Type {
    return result === VOID ? this.named(TASK) : this.named(`${TASK}\`1`, [result]);
  }

  tuple(elements: readonly Type[], names?: readonly (string | undefined)[]): Type {
    const start = Math.floor((elements.length - 1) / TUPLE_WIDTH) * TUPLE_WIDTH;
    let type: Type | undefined;
    for (let offset = start; offset >= 0; offset -= TUPLE_WIDTH) {
      const own = elements.slice(offset, offset + TUPLE_WIDTH).concat(type ?? NONE);
      const symbol = this.#compilation.typeNamed(`System.ValueTuple\`${own.length}`);
      type = construct(symbol, own, offset === 0 ? names : undefined);
    }
    return type ?? UNKNOWN;
  }

  /** The `Func` or `Action` with this signature. */
  delegate(parameters: readonly Type[], returnType: Type): Type {
    if (returnType !== VOID) return this.named(`System.Func\`${parameters.length + 1}`, [...parameters, returnType]);
    return this.named(parameters.length === 0 ? "System.Action" : `System.Action\`${parameters.length}`, parameters);
  }

  anonymous(names: readonly string[], types: readonly Type[]): Type {
    const make = (): TypeSymbol => new AnonymousType(names, this.#compilation.name, this.keyword("object"));
    return construct(getOrAdd(this.#anonymous, names.join(), make), types);
  }
}
