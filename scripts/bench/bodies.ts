// Random statements and expressions that compile. The weights follow what real libraries and applications are made of.
import type { Random } from "./random.ts";

export type Kind = "int" | "string" | "bool" | "List<string>" | "DateTime" | "byte[]";
export const KINDS: readonly Kind[] = ["int", "int", "string", "string", "bool", "List<string>", "DateTime", "byte[]"];

export interface Value {
  readonly name: string;
  readonly kind: Kind;
}

export interface Callee {
  /** All that comes before the argument list. */
  readonly path: string;
  readonly parameters: readonly Value[];
  readonly result: Kind;
}

/** What the code that was generated so far offers. */
export interface Library {
  readonly callees: Callee[];
  /** Classes with the properties `Id`, `Name` and `Tags`. */
  readonly models: string[];
  /** Enums with at least the members `None`, `First` and `Second`. */
  readonly enums: string[];
  /** Disposable classes that are made from a string, and have `int Send(byte[])`. */
  readonly disposables: string[];
  /** Static methods that read from a stream and return a string. */
  readonly readers: string[];
}

/** Code mostly calls its neighbours, and now and then something far away. */
const NEARBY = 60;

export const indented = (lines: readonly string[]): string[] => lines.map((line) => line && `    ${line}`);
export const braced = (head: string, lines: readonly string[]): string[] => [head, "{", ...indented(lines), "}"];

export class BodyWriter {
  readonly #random: Random;
  readonly #library: Library;
  readonly #own: readonly Callee[];
  readonly #values: Value[];
  readonly #isAsync: boolean;
  #depth = 0;

  constructor(random: Random, library: Library, own: readonly Callee[], values: readonly Value[], isAsync: boolean) {
    this.#random = random;
    this.#library = library;
    this.#own = own;
    this.#values = [...values];
    this.#isAsync = isAsync;
  }

  body(result: Kind): string[] {
    const length = this.#random.pick([0, 1, 1, 2, 2, 3, 4, 6, 12]);
    return [
      ...this.#random.times(length, length, () => this.#statement(result)).flat(),
      `return ${this.value(result)};`,
    ];
  }

  value(kind: Kind, depth = 0): string {
    const random = this.#random;
    const known = this.#values.filter((value) => value.kind === kind);
    if (depth > 1 || random.below(10) < 4 + 3 * depth)
      return known.length > 0 ? random.pick(known).name : this.#literal(kind);
    const callee = this.#own.length > 0 && random.below(2) ? random.pick(this.#own) : this.#near(this.#library.callees);
    if (callee?.result === kind) {
      return `${callee.path}(${callee.parameters.map((parameter) => this.value(parameter.kind, depth + 1)).join(", ")})`;
    }
    return this.#fill(random.pick(EXPRESSIONS[kind]), depth + 1);
  }

  #literal(kind: Kind): string {
    const random = this.#random;
    if (kind === "int") return `${1 + random.below(500)}`;
    if (kind === "string") return `"${random.word().toLowerCase()}"`;
    if (kind === "bool") return "Environment.UserInteractive";
    if (kind === "DateTime") return "DateTime.UtcNow";
    return kind === "byte[]" ? "Array.Empty<byte>()" : "new List<string>()";
  }

  /** `#i`, `#s`, `#b`, `#l`, `#d` and `#y` stand for a value of each kind, and `#x` and `#z` for two new names. */
  #fill(template: string, depth = 0): string {
    const names: Record<string, string> = { x: this.#random.name("the"), z: this.#random.name("each") };
    return template.replace(/#(\w)/g, (_, hole: string) => names[hole] ?? this.value(HOLES[hole] ?? "int", depth));
  }

  #near<Item>(items: readonly Item[]): Item | undefined {
    return this.#random.pick(this.#random.below(5) === 0 ? items : items.slice(-NEARBY));
  }

  #block(head: string, result: Kind, ...declared: Value[]): string[] {
    const known = this.#values.length;
    this.#values.push(...declared);
    this.#depth++;
    const lines = this.#random.times(1, 3, () => this.#statement(result)).flat();
    this.#depth--;
    this.#values.length = known;
    return braced(head, lines);
  }

  #statement(result: Kind): string[] {
    const random = this.#random;
    const nests = this.#depth < 3 ? 3 - this.#depth : 0;
    const text = (template: string): string[] => this.#fill(template).split("\n");
    const block = (head: string, ...declared: Value[]): string[] => this.#block(this.#fill(head), result, ...declared);
    const named = (kind: Kind): Value => ({ name: random.name("my"), kind });
    const using = (options: readonly string[], template: (name: string) => string): string[] => {
      const name = this.#near(options);
      return name ? text(template(name)) : [];
    };
    const { models, enums, disposables, readers } = this.#library;
    return random.weighted([
      [26, () => this.#declare(named(random.pick(KINDS)))],
      [16, () => this.#assign()],
      [10, () => text(random.pick(PLAIN_STATEMENTS))],
      [8, () => ["", `// The ${random.word().toLowerCase()} must be known before its ${random.word().toLowerCase()}.`]],
      [4, () => braced(this.#fill("if (#b)"), [`return ${this.value(result)};`])],
      [3, () => text(random.pick(RESOURCE_STATEMENTS))],
      [this.#isAsync ? 14 : 0, () => text(random.pick(AWAITING_STATEMENTS))],
      [4, () => using(models, (model) => `var #x = new ${model} { Id = #i, Name = #s };\n#x.Tags.Add(#s);`)],
      [
        2,
        () =>
          using(
            enums,
            (name) =>
              `var #x = (${name})(#i) switch\n{\n    ${name}.None => #s,\n    ${name}.First or ${name}.Second => #s,\n    _ => null,\n};`,
          ),
      ],
      [1, () => using(disposables, (name) => `using (var #x = new ${name}(#s))\n{\n    #x.Send(#y);\n}`)],
      [1, () => using(readers, (name) => `using var #x = File.OpenRead(#s);\nConsole.WriteLine(${name}(#x));`)],
      [4 * nests, () => block("if (#b)")],
      [2 * nests, () => [...block("if (#b)"), ...block("else if (#b)"), ...block("else")]],
      [nests, () => [named("string")].flatMap((item) => block(`foreach (var ${item.name} in #l)`, item))],
      [nests, () => [named("int")].flatMap((i) => block(`for (int ${i.name} = 0; ${i.name} < #i; ${i.name}++)`, i))],
      [Math.min(nests, 1), () => [...block("try"), ...block("catch (IOException) when (#b)")]],
      [Math.min(nests, 1), () => [...block("try"), ...braced("finally", text("Trace.WriteLine(#s);"))]],
      [
        Math.min(nests, 1),
        () =>
          braced(
            this.#fill("switch (#s)"),
            random.times(2, 4, (index) => [...block(`case "${index}":`), "break;"]).flat(),
          ),
      ],
    ]);
  }

  #declare(local: Value): string[] {
    const line = `${this.#random.below(2) ? "var" : local.kind} ${local.name} = ${this.value(local.kind)};`;
    this.#values.push(local);
    return [line];
  }

  /** Only fields and parameters, since the variable of a `foreach` cannot be assigned. */
  #assign(): string[] {
    const target = this.#random.pick(this.#values.filter(({ name }) => !name.startsWith("my")));
    return target ? [`${target.name} = ${this.value(target.kind)};`] : [];
  }
}

const HOLES: Record<string, Kind> = { i: "int", s: "string", b: "bool", l: "List<string>", d: "DateTime", y: "byte[]" };

// biome-ignore format: a table
const EXPRESSIONS: Record<Kind, readonly string[]> = {
  int: [
    "(#i + #i)", "(#i * #i - 1)", "(#i >> 2 & 0xFF)", "#s.Length", "#l.Count", "#y.Length", "Math.Max(#i, #i)", "#d.Year",
    "#s.IndexOf(#s, StringComparison.Ordinal)", "(#b ? #i : #i)", "#l.Sum(#x => #x.Length)", "BitConverter.ToInt32(#y, 0)",
    "(int)(#d - #d).TotalSeconds", "Convert.ToInt32(#s, CultureInfo.InvariantCulture)",
  ],
  string: [
    "(#s + #s)", '$"{(#s)}: {(#i):D3}"', "#s.Trim()", "#s.Substring(#i)", "Path.Combine(#s, #s)", "(#s ?? string.Empty)",
    'string.Join(", ", #l)', "Encoding.UTF8.GetString(#y)", '#d.ToString("o", CultureInfo.InvariantCulture)', "#l[0]",
    'string.Format("{0} of {1}", #i, #s)', "(#l.FirstOrDefault()?.ToUpperInvariant() ?? #s)", 'Regex.Replace(#s, "[a-z]+", #s)',
  ],
  bool: [
    "(#i > #i)", "(#s == null)", "(#b && #b)", "(#b || !#b)", "string.IsNullOrEmpty(#s)", "#l.Contains(#s)", "(#d < #d)",
    "(#i % 2 == 0)", "#l.Any(#x => #x.StartsWith(#s))", "(#y is { Length: > 0 })", "File.Exists(#s)", "(#i != #i)",
  ],
  "List<string>": [
    "new List<string> { #s, #s }", "#s.Split(',').ToList()", "#l.Where(#x => #x.Length > #i).OrderBy(#z => #z).ToList()",
    "(from #x in #l where #x != #s select #x.Trim()).ToList()", "#l.GroupBy(#x => #x.Length).Select(#z => #z.First()).ToList()",
    "#l.GetRange(0, #i)",
  ],
  DateTime: ["#d.AddDays(#i)", "(#d + TimeSpan.FromMinutes(#i))", "new DateTime(#i, 1, 1)", "#d.Date"],
  "byte[]": ["Encoding.UTF8.GetBytes(#s)", "(new byte[Math.Abs(#i)])", "#y.AsSpan(0, #i).ToArray()", "SHA256.HashData(#y)"],
};

const PLAIN_STATEMENTS = [
  "#l.Add(#s);",
  "Debug.Assert(#b, #s);",
  "Console.WriteLine(#s);",
  "if (#b)\n    throw new InvalidOperationException(#s);",
  "ArgumentNullException.ThrowIfNull(#s);",
  "var #x = new StringBuilder();\n#x.Append(#s).Append(' ').Append(#i);",
  "var #x = new Dictionary<string, int> { [#s] = #i };\nif (#x.TryGetValue(#s, out var #z))\n    #x[#s] = #z + 1;",
  "var (#x, #z) = (#i, #s);",
  "int #x(string #z) => #z.Length + #i;\nConsole.WriteLine(#x(#s));",
  "Buffer.BlockCopy(#y, 0, #y, 0, #i);",
];

/** The last two lose their object, so that there are findings and fixes to work out. */
const RESOURCE_STATEMENTS = [
  "using (var #x = new StreamReader(File.OpenRead(#s)))\n{\n    Console.WriteLine(#x.ReadLine());\n}",
  "using var #x = new MemoryStream(#y);\nusing var #z = new GZipStream(#x, CompressionMode.Decompress);\n#z.ReadByte();",
  "var #x = File.Create(#s);\ntry\n{\n    #x.Write(#y, 0, #i);\n}\nfinally\n{\n    #x.Dispose();\n}",
  "using var #x = new StringWriter();\n#x.Write(#s);",
  "var #x = ArrayPool<byte>.Shared.Rent(#i);\n#y.CopyTo(#x, 0);\nArrayPool<byte>.Shared.Return(#x);",
  "using (var #x = XmlReader.Create(#s))\n{\n    while (#x.Read())\n        #l.Add(#x.Name);\n}",
  "using var #x = Aes.Create();\n#x.Key = #y;",
  "var #x = new CancellationTokenSource(#i);\n#x.Token.ThrowIfCancellationRequested();",
  "var #x = new StreamWriter(#s);\n#x.WriteLine(#s);\nif (#b)\n    #x.Close();",
];

const AWAITING_STATEMENTS = [
  "await Task.Delay(#i).ConfigureAwait(false);",
  "var #x = await File.ReadAllTextAsync(#s);",
  "await Task.WhenAll(#l.Select(#x => Task.Run(() => #x.Length)));",
  "await using var #x = File.Create(#s);\nawait #x.WriteAsync(#y);",
];
