// The members of the dispose pattern, as they are written from nothing.

import type { Accessibility, MethodSymbol } from "../../semantics/symbols.ts";
import { VALUE_TASK } from "../../semantics/types/shapes.ts";
import type { TypeSite } from "../site.ts";
import type { Code } from "../text/code.ts";
import type { Editor } from "../text/editor.ts";
import { spelled } from "../text/names.ts";
import { frameworkName, typeName } from "../text/type-names.ts";
import { addField, newFieldName, type Part } from "./members.ts";

export const DISPOSING = "disposing";

const ACCESS: Readonly<Record<Accessibility, string>> = {
  public: "public",
  protected: "protected",
  internal: "internal",
  protectedInternal: "protected internal",
  privateProtected: "private protected",
  private: "private",
};

/** Writes members for one part of a type. */
export class Templates {
  readonly #editor: Editor;
  readonly #site: TypeSite;
  readonly #part: Part;

  constructor(editor: Editor, site: TypeSite, part: Part) {
    this.#editor = editor;
    this.#site = site;
    this.#part = part;
  }

  get valueTask(): Code {
    return frameworkName(this.#editor, VALUE_TASK, this.#part.braces.start);
  }

  suppressFinalize(): Code {
    return suppressFinalizeCall(this.#editor, this.#part.braces.start);
  }

  /** The body of the `Dispose()` that forwards to `Dispose(bool)`. */
  forwarding(suppresses: boolean): Code {
    const { print } = this.#editor;
    return print.lines(`${print.ownCall("Dispose", "true")};`, suppresses && this.suppressFinalize());
  }

  dispose(body: Code, modifiers = "public"): Code {
    const { print } = this.#editor;
    return print.documented(print.member(`${modifiers} void ${print.call("Dispose")}`, body));
  }

  core(body: Code, isClosed: boolean, isUnsafe = false): Code {
    const { print } = this.#editor;
    const signature = `${isUnsafe ? "unsafe " : ""}void ${print.call("Dispose", `bool ${DISPOSING}`)}`;
    if (isClosed) return print.member(print.privately(signature), body);
    return print.documented(
      print.member(`protected virtual ${signature}`, body),
      "<summary>",
      "Releases the resources that this instance holds.",
      "</summary>",
      `<param name="${DISPOSING}">Whether to release managed resources too, which a finalizer must not.</param>`,
    );
  }

  finalizer(): Code {
    const { print } = this.#editor;
    const finalizer = print.member(
      print.call(`~${spelled(this.#site.type.name)}`),
      `${print.ownCall("Dispose", "false")};`,
    );
    return print.documented(
      finalizer,
      "<summary>",
      "Releases the unmanaged resources if the instance was never disposed.",
      "</summary>",
    );
  }

  /** The body of the `DisposeAsync()` that forwards to `DisposeAsyncCore()`. */
  forwardingAsync(): Code {
    const { print } = this.#editor;
    return print.lines(`${print.awaited(print.ownCall("DisposeAsyncCore"))};`, this.suppressFinalize());
  }

  asyncMethod(modifiers: string, name: string, body: Code): Code {
    const { print } = this.#editor;
    const comment =
      name === "DisposeAsync" ? [] : ["<summary>", "Releases the resources that this instance holds.", "</summary>"];
    return print.documented(print.member(`${modifiers} ${this.valueTask} ${print.call(name)}`, body), ...comment);
  }

  /** An override that runs `body` and then the base method, if that has a body. */
  override(base: MethodSymbol, body: Code, isUnsafe = false): Code {
    const { print } = this.#editor;
    const isOutside = base.containingType.compilation !== this.#site.compilation;
    const access = ACCESS[base.accessibility === "protectedInternal" && isOutside ? "protected" : base.accessibility];
    const isAsync = base.returnType.kind !== "void";
    const returned = isAsync ? `async ${typeName(this.#editor, base.returnType, this.#part.braces.start)}` : "void";
    const names = base.parameters.map(({ name }) => spelled(name));
    const call = print.call(`base.${base.name}`, ...names);
    const signature = `${access} override ${isUnsafe ? "unsafe " : ""}${returned} ${print.call(base.name, ...names.map((name) => `bool ${name}`))}`;
    const baseCall = !base.isAbstract && `${isAsync ? print.awaited(call) : call};`;
    return print.documented(print.member(signature, print.statements(body, baseCall)));
  }

  /** Adds a flag, and gives the body that runs only on the first call. */
  once(body: Code, setsFirst = false): Code {
    const editor = this.#editor;
    const { print } = editor;
    const name = newFieldName(editor, this.#site.type, [["disposed"], ["is", "disposed"], ["was", "disposed"]]);
    addField(editor, this.#part, print.privately(`bool ${name};`));
    const flag = print.ownField(name);
    const [guard, set] = [print.control("if", flag, "return;"), `${flag} = true;`];
    return setsFirst ? print.paragraphs(guard, set, body) : print.paragraphs(guard, body, set);
  }
}

export function suppressFinalizeCall(editor: Editor, offset: number): Code {
  return `${editor.print.call(`${frameworkName(editor, "System.GC", offset)}.SuppressFinalize`, "this")};`;
}
