using System.Text;

public sealed class Box
{
    public object Content;
    public int Size;

    public Box(object content = null) => Content = content;
}

public record Pair(StringBuilder Left, int Right);

public sealed class Holders
{
    private static object s_last;
    private object _last;

    public event Action Changed;

    public static void InField()
    {
        var item = new StringBuilder(); // lifetime: item -> box
        var box = new Box { Content = item };
        Console.WriteLine(box.Size); // @box
    }

    public static void InConstructor()
    {
        var item = new StringBuilder(); // lifetime: item -> constructed
        var box = new Box(item);
        Console.WriteLine(box.Content); // @constructed
    }

    public static void InRecord()
    {
        var item = new StringBuilder(); // lifetime: item -> record
        var pair = new Pair(item, 1);
        Console.WriteLine(pair.Right); // @record
    }

    public static void TakenOutAgain()
    {
        var item = new StringBuilder(); // lifetime: item -> taken
        var table = new Dictionary<int, StringBuilder> { [1] = item };
        var same = table[1];
        same.Clear(); // @taken
    }

    public static void InArrayAndTuple()
    {
        var item = new StringBuilder(); // lifetime: item -> tuple
        var tuple = (new[] { item }, 1);
        Console.WriteLine(tuple.Item1.Length); // @tuple
    }

    public static void InQuery()
    {
        var numbers = new List<int>(); // lifetime: numbers -> query
        var even = numbers.Where(n => n % 2 == 0).Select(n => n + 1);
        Console.WriteLine(even.Count()); // @query
    }

    public static void NotInWhatIsComputed()
    {
        var numbers = new List<int>(); // lifetime: numbers -> copied
        int[] copy = numbers.ToArray(); // @copied
        Console.WriteLine(copy.Length);
    }

    public static void InMemory()
    {
        var bytes = new byte[4]; // lifetime: bytes -> memory
        Memory<byte> memory = bytes.AsMemory(1);
        Console.WriteLine(memory.Length); // @memory
    }

    public static void InWrapper()
    {
        var stream = new MemoryStream(); // lifetime: stream -> reader
        var reader = new StreamReader(stream);
        Console.WriteLine(reader.ReadLine()); // @reader
    }

    public static void InSharedClosure()
    {
        var large = new byte[1 << 20]; // lifetime: large -> small
        int small = 0;
        Action first = () => Console.WriteLine(large.Length);
        Action second = () => small++;
        first();
        second(); // @small
    }

    public static void InLocalFunction()
    {
        var item = new StringBuilder(); // lifetime: item -> local
        Show(); // @local
        Console.WriteLine();
        void Show() => Console.WriteLine(item);
    }

    public static void Weakly()
    {
        var item = new StringBuilder(); // lifetime: item -> weak
        var weak = new WeakReference(item); // @weak
        Console.WriteLine(weak.IsAlive);
    }

    public static bool OnlyCompared(List<StringBuilder> all)
    {
        var item = new StringBuilder(); // lifetime: item -> compared
        Console.WriteLine(string.Format("{0}", item));
        return all.Contains(item) || ReferenceEquals(item, all); // @compared
    }

    public void Escaping(List<object> all, out object result)
    {
        var a = new object(); // lifetime: a -> escapes
        var b = new object(); // lifetime: b -> escapes
        var c = new object(); // lifetime: c -> escapes
        var d = new object(); // lifetime: d -> escapes
        var e = new object(); // lifetime: e -> escapes
        var f = new object(); // lifetime: f -> unknown
        var g = _last; // lifetime: g -> escapes
        s_last = a;
        _last = new Box(b);
        all.Add(c);
        result = d;
        Remember(e);
        Missing.Call(f);
    }

    public void Subscribed()
    {
        var item = new StringBuilder(); // lifetime: item -> escapes
        Changed += () => item.Clear();
    }

    public static void InBackground()
    {
        var item = new StringBuilder(); // lifetime: item -> escapes
        Task.Run(() => item.Clear());
    }

    public static IEnumerable<object> Yielded()
    {
        var item = new object(); // lifetime: item -> escapes
        yield return item;
    }

    private static void Remember(object value) => s_last = value;
}
