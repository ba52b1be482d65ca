// The globs of `.editorconfig` differ from a shell's: `**` crosses folders wherever it stands, as in `src/**.cs`.

const TOKEN = /\\.|\/\*\*(?=\/)|\*{2,}|\[!?(?:\\.|[^\]\\/])+\]|\{-?\d+\.\.-?\d+\}|./gsu;

/** Tests a path that is relative to the settings file's folder, with forward slashes. A broken glob matches nothing. */
export function compileSectionGlob(glob: string): (relativePath: string) => boolean {
  const ranges: (readonly [number, number])[] = [];
  const anchored = glob.includes("/") ? glob.replace(/^\/?/, "/") : `/**/${glob}`;
  let openBraces = 0;

  const translate = (token: string): string => {
    if (token === "/**") return "(?:/.*)?";
    if (token.startsWith("**")) return ".*";
    if (token === "*") return "[^/]*";
    if (token === "?") return "[^/]";
    if (token === "{") {
      openBraces++;
      return "(?:";
    }
    if (token === "}" && openBraces > 0) {
      openBraces--;
      return ")";
    }
    if (token === "," && openBraces > 0) return "|";
    if (token.length > 2 && token.startsWith("[")) return token.replace(/^\[\^/, "[\\^").replace(/^\[!/, "[^");
    if (token.length > 2 && token.startsWith("{")) {
      const [first = 0, last = 0] = token.slice(1, -1).split("..").map(Number);
      ranges.push([Math.min(first, last), Math.max(first, last)]);
      return "(-?\\d+)";
    }
    return token.replace(/^\\(?=.)/s, "").replace(/[.*+?^${}()|[\]\\]/, "\\$&");
  };

  let expression: RegExp;
  try {
    expression = new RegExp(`^${anchored.replace(TOKEN, translate)}$`);
  } catch {
    return () => false;
  }
  return (relativePath) => {
    const match = expression.exec(`/${relativePath}`);
    const isInRange = ([low, high]: readonly [number, number], index: number): boolean => {
      const digits = match?.[index + 1];
      return digits === undefined || (low <= Number(digits) && Number(digits) <= high);
    };
    return match !== null && ranges.every(isInRange);
  };
}
