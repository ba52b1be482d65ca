// Reads the XML of projects, solutions and packages. The parser expands no entity that a document declares itself, so
// a file can neither swell in memory nor bring in another file.
import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import type { Disk } from "./disk.ts";
import { memo } from "./memo.ts";
import type { Report } from "./problems.ts";

export interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly Element[];
  /** Trimmed, and empty when there are child elements. */
  readonly text: string;
}

/** Parses each file once, however many projects import it. */
export class XmlFiles {
  readonly #disk: Disk;
  readonly #report: Report;
  readonly #roots = new Map<string, Element | undefined>();

  constructor(disk: Disk, report: Report) {
    this.#disk = disk;
    this.#report = report;
  }

  /** The root element. A file that has none is reported. */
  read(path: string): Element | undefined {
    return memo(this.#roots, path, () => {
      const text = this.#disk.readText(path);
      if (text === undefined) return undefined;
      try {
        const { root } = parseXml(text.trimStart());
        return root ? simplify(root) : undefined;
      } catch (error) {
        this.#report({ path, message: `is not well-formed XML: ${causeOf(error)}` });
        return undefined;
      }
    });
  }
}

function causeOf(error: unknown): string {
  if (error instanceof RangeError) return "its elements nest too deeply";
  if (error instanceof XmlError) return error.message.split("\n", 1).join("");
  throw error;
}

function simplify(element: XmlElement): Element {
  const children = element.children.filter((child) => child instanceof XmlElement).map(simplify);
  const text = children.length > 0 ? "" : element.text.trim();
  return { name: element.name, attributes: element.attributes, children, text };
}

/** The elements of a name at any depth, in document order. */
export function descendants(element: Element | undefined, name: string): Element[] {
  return element?.children.flatMap((child) => (child.name === name ? child : descendants(child, name))) ?? [];
}
