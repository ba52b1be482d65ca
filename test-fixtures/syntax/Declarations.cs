#!/usr/bin/env dotnet
#:package Example@1.0.0
extern alias Old;
global using static System.Math;
global using unsafe Pointer = int*;
using Pair = (int Left, string Right);
using List = System.Collections.Generic.List<int>;
using Bytes = byte[];
using System;

[assembly: System.CLSCompliant(false), Note("a", Level = 2, name: 3),]
[module: System.Runtime.CompilerServices.SkipLocalsInit]

namespace Shapes.Flat
{
    using Old::Legacy;

    public delegate ref readonly T Pick<in A, out T>(A from, params scoped ReadOnlySpan<A> rest) where T : class?;
    [Flags] enum Sides : byte { None, [Obsolete] Left = 1 << 0, Both = Left | 2, };
    file interface IShape<T> : IDisposable where T : IShape<T>, allows ref struct
    {
        static abstract T operator +(T a, T b);
        int this[int row, params int[] more] { get; protected set; }
        event Action Moved;
        void Draw() { }
    }
    interface IMarker;
    public readonly ref partial struct Window(scoped ref int first) : IMarker { readonly ref readonly int cell; }
    unsafe struct Raw
    {
        public fixed byte Data[16], More[2 * 2];
        delegate* unmanaged[Cdecl, SuppressGCTransition]<in int, ref readonly byte, void*> callback;
        delegate*<delegate* managed<void>, ref int>[] table;
        int**[][,] rows;
    }
    public abstract record Base(int X);
    public sealed record class Point<T>([property: Key] int X, T Y = default!) : Base(X * 2), IMarker where T : notnull, new();
    readonly record struct Size(int Width, int Height) : IMarker { public int Area => Width * Height; }

    [Note<int>(typeof(Dictionary<,>))]
    internal partial class Canvas<[Note] T>(Stream output) : Surface(output, () => { return 1; }), IShape<Canvas<T>>
        where T : unmanaged
    {
        const int Limit = 10, Twice = Limit * 2;
        static readonly Dictionary<int, string> names = new Dictionary<int, string> { [1] = "a" }, spare = Make<int, string>(1);
        int[] sizes = { 1, 2 };
        volatile bool async, partial, required, record, file, scoped, extension;
        public required string Name { get; init => field = value.Trim(); } = "";
        public partial int Count { get; set; }
        public partial Canvas(int size);
        public partial event Action Cleared;
        private protected (int a, int b)? Corner => null;
        public async (int, int) Odd() => default;
        public new ref int First => ref sizes[0];
        event Action IShape<Canvas<T>>.Moved { add { } remove => Forget(value); }
        int global::Shapes.Flat.IShape<Canvas<T>>.this[int row, params int[] more] { get => 0; set { } }
        void IDisposable.Dispose() => output?.Dispose();
        static Canvas() { }
        Canvas([In, Out] ref int a, out int b, in int c, ref readonly int d, string e = nameof(T)) : this(null) => b = 0;
        ~Canvas() => Release();
        partial void Changed();
        [return: MarshalAs(UnmanagedType.Bool)]
        [DllImport("c")] static extern bool Print(string format, __arglist);
        public override U? Find<U>(U? key) where U : default => key;
        public static Canvas<T> operator checked -(Canvas<T> a) => a;
        public static Canvas<T> operator >>>(Canvas<T> a, int b) => a;
        public static bool operator true(Canvas<T> a) => true;
        public void operator >>=(int b) { }
        public void operator +=(int b) { }
        public void operator ++() { }
        static Canvas<T> IShape<Canvas<T>>.operator +(Canvas<T> a, Canvas<T> b) => a;
        public static explicit operator checked int(Canvas<T> a) => 0;
        public static implicit operator (int, int)(Canvas<T> a) => default;
        class @class { int \u0061b, größe; };
    }

    static class Extensions
    {
        static void Old(this ref int value) { }
        extension<T>(IEnumerable<T> source) where T : IDisposable
        {
            public bool IsEmpty => !source.Any();
            public static IEnumerable<T> operator +(IEnumerable<T> a, T b) => a;
        }
        extension(string)
        {
            public static string Make() { return ""; }
        }
    }
}
