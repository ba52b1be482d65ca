using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Linq.Expressions;
using System.Threading;
using System.Threading.Tasks;

namespace Fixtures.Functions;

record Order(int Id, string Customer, decimal Total, List<string> Tags);

interface IRunner
{
    void Run<T>(T state, Func<IRunner, T, int> step);
}

static class Extensions
{
    public static void Run<T>(this IRunner runner, T state, Action<T, Action> step) { }
    public static T Later<T>(this IRunner runner, Func<ValueTask<T>> work) => default;
    public static void Deconstruct(this Version version, out int major, out string text) => (major, text) = (0, "");
    public static IEnumerator<long> GetEnumerator(this Range range) => null;

    extension<T>(IEnumerable<T> items)
    {
        public bool IsEmpty => !items.Any();
        public T Second() => items.Skip(1).First();
        public static List<T> Of(T item) => [item];
    }

    extension(Version)
    {
        public static Uri operator +(Version version, int step) => null;
    }

    extension(Stream)
    {
        public static MemoryStream Fresh => new();
    }
}

class Box<T>
{
    public R Map<R>(Func<T, R> map)
    {
        var text = new Box<R>().Map(item => item.ToString());
        return new Box<List<R>>().Map(items => items[0]);
    }
}

class Lambdas
{
    delegate bool TryParse<T>(string text, out T value);

    static void Use(Func<string, int> function) { }
    static void Use(Func<int, int> function) { }
    static void Any(Delegate function) { }
    static void Any(Func<int, Task> function) { }
    static void Tree(Expression<Func<int, int>> tree) { }
    static TResult Chain<T, TMiddle, TResult>(T seed, Func<TMiddle, TResult> second, Func<T, TMiddle> first) => default;
    static int Twice(int value) => value * 2;
    static string Twice(string value) => value + value;

    async Task Calls(List<Order> orders, IQueryable<Order> query, IRunner runner, ConcurrentDictionary<int, Stream> cache)
    {
        Use(text => text.Length);
        Use(number => number % 2);
        Any((string text) => text.Trim());
        Any(async number => await Task.Delay(number));
        Tree(number => Twice(number));
        var chained = Chain(1, text => text.ToCharArray(), number => number.ToString());
        var total = orders.Sum(order => order.Total);
        var largest = orders.Max(order => order.Id);
        var last = orders.Max(order => order.Customer);
        var filtered = query.Where(order => order.Id > 0).Select(order => order.Tags);
        var indexed = orders.Select((order, index) => (order, index)).Where(pair => pair.index > 0).ToList();
        var doubled = orders.Select(order => order.Id).Select(Twice).ToArray();
        var byId = orders.ToDictionary(order => order.Id, order => new { order.Customer, Count = order.Tags.Count() });
        var count = byId[0].Count.CompareTo(1);
        var folded = orders.Aggregate(0L, (sum, order) => sum + order.Id);
        var stream = cache.GetOrAdd(1, _ => new MemoryStream());
        var plain = Task.Run(() => Console.WriteLine());
        var valued = Task.Run(() => 1);
        var nested = Task.Run(async () => { await Task.Yield(); return "done"; });
        var unwrapped = Task.Run(() => Task.FromResult(1.5));
        var throwing = Task.Run(() => { throw new InvalidOperationException(); });
        var later = runner.Later(async () => await Task.FromResult('c').ConfigureAwait(false));
        runner.Run(this, (self, again) => self.Equals(again.Method));
        runner.Run(1, (inner, state) => state);
        new Thread(() => { }).Start();
        new Thread(state => state.ToString()).Start();
        new Timer(delegate { }, null, 0, 0).Dispose();
        TryParse<int> parse = (text, out value) => int.TryParse(text, out value);
        parse("1", out var parsed);
        parse?.Invoke("2", out _);
        var natural = (int value) => value.ToString();
        var text = natural(1);
        var group = Console.ReadLine;
        await foreach (var line in File.ReadLinesAsync("path").WithCancellation(default)) Local(line);
        var local = Generic(await nested);

        void Local(string value) => value.Trim();
        static T[] Generic<T>(T value) => [value];
    }

    void Queries(List<Order> orders, System.Collections.ArrayList untyped)
    {
        var simple = from order in orders where order.Id > 0 select order.Customer.Trim();
        var flattened = from order in orders from tag in order.Tags select tag.Length;
        var long_ =
            from order in orders
            let name = order.Customer.ToUpper()
            from tag in order.Tags
            join other in orders on order.Id equals other.Id
            where name.StartsWith(tag)
            orderby other.Total descending, name.IndexOf('a')
            group tag.ToCharArray() by name into tags
            select (tags.Key.Trim(), tags.First());
        var grouped = from order in orders join other in orders on order.Id equals other.Id into same select same.Count();
        var cast = from string item in untyped orderby item select item;
    }

    void ExtensionMembers(List<Order> orders)
    {
        var isEmpty = orders.IsEmpty;
        var second = orders.Second();
        var made = IEnumerable<int>.Of(1);
        var fresh = Stream.Fresh;
        var sum = new Version() + 1;
        var (major, text) = new Version();
        foreach (var step in 1..3) step.ToString();
    }
}

class Tally
{
    public void operator +=(int count) { }
    public void operator +=(string name) { }
    public static Tally operator -(Tally left, int count) => left;

    static T? Nothing<T>() => default;

    static void InPlace(Tally tally)
    {
        tally += 1;
        tally += "a";
        tally -= 1;
        Func<string> nothing = Nothing<string?>!;
        nothing().Trim();
    }
}
