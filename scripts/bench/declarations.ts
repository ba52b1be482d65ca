// Random types that compile. Each adds to the library what later code may use.
import { BodyWriter, braced, type Callee, KINDS, type Library, type Value } from "./bodies.ts";
import type { Random } from "./random.ts";

export interface Declaration {
  readonly name: string;
  readonly lines: readonly string[];
}

export class TypeWriter {
  readonly #random: Random;
  readonly #library: Library = { callees: [], models: [], enums: [], disposables: [], readers: [] };

  constructor(random: Random) {
    this.#random = random;
  }

  any(): Declaration {
    const random = this.#random;
    return random.weighted([
      [10, () => this.service(random.pick([40, 60, 100, 150, 250, 600]))],
      [4, () => this.#model()],
      [2, () => this.#enum()],
      [2, () => this.#owner()],
      [1, () => this.#nativeWrapper()],
      [1, () => this.#container()],
    ]);
  }

  /** A class behind an interface, with methods until it has about so many lines. */
  service(lineCount: number, isOffered = true): Declaration {
    const random = this.#random;
    const name = `${random.name()}Service`;
    const fields = random.times(1, 6, () => this.#value("_the"));
    const own: Callee[] = [];
    const members = [
      `public static I${name} Default { get; } = new ${name}();`,
      ...fields.map((field) => `private ${field.kind} ${field.name};`),
      "public event EventHandler<string> Changed;",
      "protected virtual void OnChanged(string what) => Changed?.Invoke(this, what);",
    ];
    while (members.length < lineCount) members.push("", ...this.#method(own, fields));
    const offered = own.filter(({ path }) => path.startsWith("Get"));
    if (isOffered)
      this.#library.callees.push(...offered.map((callee) => ({ ...callee, path: `${name}.Default.${callee.path}` })));
    const contract = offered.map(({ result, path, parameters }) => `${result} ${path}(${listOf(parameters)});`);
    const lines = [
      ...braced(`public interface I${name}`, contract),
      "",
      ...this.#summary(),
      ...braced(`public class ${name} : I${name}`, members),
    ];
    return { name, lines };
  }

  #method(own: Callee[], fields: readonly Value[]): string[] {
    const random = this.#random;
    const verb = random.pick(["Get", "Get", "Find", "Build", "Load"]);
    const [path, result, isAsync] = [random.name(verb), random.pick(KINDS), verb === "Load"];
    const parameters = random.times(0, 3, () => this.#value("given"));
    const body = new BodyWriter(random, this.#library, own, [...fields, ...parameters], isAsync).body(result);
    if (isAsync) return braced(`public async Task<${result}> ${path}Async(${listOf(parameters)})`, body);
    own.push({ path, parameters, result });
    const head = `${result} ${path}(${listOf(parameters)})`;
    return verb === "Get"
      ? [...this.#summary(parameters), ...braced(`public ${head}`, body)]
      : braced(`private ${head}`, body);
  }

  #model(): Declaration {
    const random = this.#random;
    const name = random.name();
    const base = random.below(3) === 0 ? this.#library.models.at(-1) : undefined;
    const common = [
      "public int Id { get; set; }",
      "public string Name { get; init; }",
      "public List<string> Tags { get; } = [];",
    ];
    const properties = random
      .times(2, 12, () => this.#value(""))
      .flatMap(({ kind, name }) => [
        "",
        ...this.#summary(),
        `[JsonPropertyName("${name.toLowerCase()}")]`,
        `public ${kind} ${name} { get; set; }`,
      ]);
    this.#library.models.push(name);
    const lines = [
      ...braced(`public class ${name}${base ? ` : ${base}` : ""}`, [...(base ? [] : common), ...properties]),
      "",
      `public sealed record ${name}Changed(${name} Value, ${listOf(random.times(1, 4, () => this.#value("")))});`,
    ];
    return { name, lines };
  }

  #enum(): Declaration {
    const name = `${this.#random.name()}Kind`;
    const members = ["None", "First", "Second", ...this.#random.times(0, 12, () => this.#random.name())];
    this.#library.enums.push(name);
    return {
      name,
      lines: braced(
        `public enum ${name}`,
        members.flatMap((member) => [...this.#summary(), `${member},`]),
      ),
    };
  }

  /** One in four forgets a member. */
  #owner(): Declaration {
    const random = this.#random;
    const name = `${random.name()}Channel`;
    const fields = random.times(1, 3, () => this.#value("_the"));
    const own: Callee[] = [];
    const disposals = ["_stream.Dispose();", "_gate.Dispose();", ...(random.below(4) ? ["_timer?.Dispose();"] : [])];
    const members = [
      "private readonly Stream _stream;",
      "private readonly SemaphoreSlim _gate = new(1);",
      "private Timer _timer;",
      ...fields.map((field) => `private ${field.kind} ${field.name};`),
      "",
      `public ${name}(string path) => _stream = new BufferedStream(File.Create(path));`,
      "",
      "public void Start() => _timer ??= new Timer(_ => _stream.Flush(), null, 0, 1000);",
      "",
      ...braced("public int Send(byte[] data)", ["lock (_gate)", "    _stream.Write(data);", "return data.Length;"]),
      "",
      "public static string ReadHeader(Stream stream) => new BinaryReader(stream, Encoding.UTF8, true).ReadString();",
      ...random.times(1, 6, () => ["", ...this.#method(own, fields)]).flat(),
      "",
      ...braced("public void Dispose()", ["Dispose(true);", "GC.SuppressFinalize(this);"]),
      "",
      ...braced("protected virtual void Dispose(bool disposing)", braced("if (disposing)", disposals)),
    ];
    this.#library.disposables.push(name);
    this.#library.readers.push(`${name}.ReadHeader`);
    return { name, lines: braced(`public class ${name} : IDisposable`, members) };
  }

  #nativeWrapper(): Declaration {
    const random = this.#random;
    const name = `${random.name()}Handle`;
    const extern = (signature: string): string[] => [
      "",
      '[DllImport("native")]',
      `private static extern ${signature};`,
    ];
    const calls = random
      .times(2, 8, () => random.name("Read"))
      .flatMap((method) => [
        ...extern(`int native${method}(IntPtr handle)`),
        "",
        ...braced(`public int ${method}()`, [
          `var result = native${method}(_handle);`,
          ...(random.below(8) ? ["GC.KeepAlive(this);"] : []),
          "return result;",
        ]),
      ]);
    const members = [
      "private IntPtr _handle;",
      "",
      `public ${name}(string text) => _handle = Marshal.StringToHGlobalAnsi(text);`,
      "",
      `~${name}() => Release();`,
      "",
      "public int Send(byte[] data) => data.Length;",
      ...calls,
      "",
      ...braced("public void Dispose()", ["Release();", "GC.SuppressFinalize(this);"]),
      "",
      ...braced("private void Release()", ["Marshal.FreeHGlobal(_handle);", "_handle = IntPtr.Zero;"]),
    ];
    this.#library.disposables.push(name);
    return { name, lines: braced(`public sealed class ${name} : IDisposable`, members) };
  }

  #container(): Declaration {
    const name = `${this.#random.name()}Cache`;
    const members = [
      "private readonly ConcurrentDictionary<TKey, Lazy<TValue>> _items = new();",
      "",
      "public TValue Get(TKey key, Func<TKey, TValue> make) =>",
      "    _items.GetOrAdd(key, absent => new Lazy<TValue>(() => make(absent))).Value;",
      "",
      ...braced("public IEnumerable<(TKey Key, TValue Value)> Ready()", [
        "foreach (var (key, item) in _items)",
        "    if (item.IsValueCreated)",
        "        yield return (key, item.Value);",
      ]),
    ];
    return { name, lines: braced(`public sealed class ${name}<TKey, TValue> where TKey : IEquatable<TKey>`, members) };
  }

  #value(prefix: string): Value {
    return { name: this.#random.name(prefix), kind: this.#random.pick(KINDS) };
  }

  #summary(parameters: readonly Value[] = []): string[] {
    const word = (): string => this.#random.word().toLowerCase();
    return [
      "/// <summary>",
      `/// Gives the ${word()} that belongs to a ${word()}.`,
      "/// </summary>",
      ...parameters.map(({ name }) => `/// <param name="${name}">The ${word()} to start from.</param>`),
    ];
  }
}

function listOf(parameters: readonly Value[]): string {
  return parameters.map(({ kind, name }) => `${kind} ${name}`).join(", ");
}
