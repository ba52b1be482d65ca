using System;
using System.Collections.Generic;
using System.Collections.Immutable;
using System.IO;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Math;
using Lookup = System.Collections.Generic.Dictionary<string, System.IO.Stream>;
using Pair = (int Left, string Right);
using Text = System.Text;

namespace Fixtures.Language
{
    enum Color { Red, Green }

    abstract record Shape(string Name);
    record Circle(string Name, double Radius) : Shape(Name);
    record struct Point(int X, int Y);

    class Outer<T>
    {
        public class Inner<U>
        {
            public KeyValuePair<T, U> Both() => default;
        }

        protected enum State { Idle }
    }

    class Heir : Outer<string>
    {
        State Current => State.Idle;
        void Calls() { var both = new Inner<int>().Both(); Current.HasFlag(State.Idle); }
    }

    partial class Split
    {
        partial void Notify(int code = 0);
        void First() => Second();
    }

    partial class Split
    {
        partial void Notify(int code) => First();
        void Second() => Notify();
    }

    class Service(Stream stream, int size) : MemoryStream(size)
    {
        readonly byte[] buffer = new byte[Max(size, 1)];
        public event EventHandler<int> Changed;
        public Color Color { get; set; }
        public string Name { get => field.Trim(); set => field = value.ToLower(); }

        public Service() : this(Stream.Null, 1) { }

        public Version Version { get; set; }
        static void Parse() => Version.Parse("1.0");

        void Calls()
        {
            stream.Read(buffer, 0, 1);
            Changed += (sender, code) => code.ToString();
            Changed?.Invoke(this, 1);
            Color.HasFlag(Color.Red);
            var length = Name?.Length;
            var first = Name?.Split(',')?[0].Trim();
            global::System.GC.KeepAlive(new Text.StringBuilder(nameof(stream)));
        }
    }

    [InlineArray(4)]
    struct Four { long item; }

    static unsafe class Features
    {
        static void Patterns(object value, Shape shape, int[] numbers, Point? point)
        {
            if (value is Stream { CanRead: true, Length: var length } stream) stream.Seek(length, 0);
            if (shape is Circle(var name, > 0) { Name.Length: var size }) name.PadLeft(size);
            if (numbers is [var head, .. var tail]) Array.IndexOf(tail, head);
            if (point is { } present && value is not string text) present.ToString();
            if (value is IDisposable and var narrowed) narrowed.Dispose();
            var area = shape switch { Circle circle => circle.Radius, null => throw new Exception(), _ => 0 };
            var none = shape switch { Circle circle => circle, _ => null };
            switch (value)
            {
                case Color.Red: break;
                case string item when item.Contains('a'): var shared = item.Length; break;
                case Stream item: item.Flush(); shared = 0; shared.ToString(); break;
            }
        }

        static void Tuples(Lookup lookup, Pair pair, Circle circle)
        {
            foreach (var (key, stream) in lookup) stream.WriteByte((byte)key[0]);
            var (left, (right, _)) = (pair.Left, (pair.Right, 1));
            (var x, long y) = new Point(1, 2);
            var wide = (1, 2, 3, 4, 5, 6, 7, Eighth: "8", 9.0);
            wide.Eighth.Trim(); wide.Item9.CompareTo(1);
            var larger = circle with { Radius = Abs(-2.0) };
            circle.Equals(larger); circle.Deconstruct(out var name, out _);
        }

        static void Collections(List<int> list, string text, int[][] jagged, Four four)
        {
            var lookup = new Lookup { ["a"] = new MemoryStream(1) };
            var pairs = new Dictionary<int, List<int>> { { 1, new() { Abs(1) } } };
            ImmutableArray<Stream> streams = [new MemoryStream(), .. lookup.Values];
            var last = list[^1];
            var part = text[1..];
            var rows = jagged[..1];
            var slice = text.AsSpan()[1..];
            var item = four[0];
            var mixed = new[] { 1, 2.0 };
            var grid = new int[2, 2];
            foreach (var cell in grid) cell.ToString();
            foreach (var held in four) held.ToString();
            foreach (ref var entry in CollectionsMarshal.AsSpan(list)) entry.ToString();
        }

        static int Callback(int value) => value;

        static void Pointers(Point* point, byte[] bytes, IntPtr handle, delegate* unmanaged<void*, long> native)
        {
            point->X.ToString();
            var raw = stackalloc int[2];
            var distance = raw + 1 - raw;
            Span<byte> span = stackalloc byte[2];
            fixed (byte* start = bytes) new Span<byte>(start, 1).Clear();
            delegate*<int, int> managed = &Callback;
            var result = managed(1) + native(point);
            Marshal.ReadInt32(handle + 4);
            Marshal.ReadInt32((IntPtr)raw, 0);
            ref var first = ref MemoryMarshal.GetReference(span);
            var address = &result;
        }

        static T Sum<T>(T a, T b) where T : INumber<T>, new()
        {
            var sum = a + b + T.One + new T();
            return T.Abs(sum).CompareTo(a) > 0 ? T.CreateChecked(1) : sum;
        }
    }
}
