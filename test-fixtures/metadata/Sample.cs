// Sample.dll is built from this file. docs/frameworks.md says how to rebuild it.
using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.IO;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

[assembly: InternalsVisibleTo("Sample.Tests")]
[assembly: TypeForwardedTo(typeof(Dictionary<,>))]

public class InGlobalNamespace { }

namespace Acme.Annotations
{
    sealed class MustDisposeResourceAttribute(bool value = true) : Attribute { public bool Value => value; }
    sealed class TakesOwnershipAttribute : Attribute { }
}

namespace Acme.Shapes.Deep
{
    using Acme.Annotations;

    public abstract class Resource : IDisposable, IComparable<Resource>
    {
        static Resource() { }
        protected Resource() { }
        ~Resource() { }
        void IDisposable.Dispose() { }
        public int CompareTo(Resource other) => 0;
        public abstract Resource Clone();
        public virtual void Flush() { }
        protected internal virtual int Size { get; private set; }
        private protected void Narrow() { }
        internal void ForFriends() { }
        private void Hidden() { }
        public virtual event EventHandler<int> Changed { add { } remove { } }
    }

    [MustDisposeResource]
    public sealed class File : Resource
    {
        public File([TakesOwnership] Stream stream, bool leaveOpen = false) { }
        public override File Clone() => this;
        public sealed override void Flush() { }
        [IndexerName("Chars")] public char this[int index, string key = "k"] { get => ' '; set { } }
        public string WriteOnly { set { } }
        public string Name { get; init; }
        public static implicit operator IntPtr(File file) => 0;
        [return: MustDisposeResource(false)] public Stream Peek() => null;
    }

    public static unsafe class Calls
    {
        [DllImport("c")] public static extern int close(int descriptor);
        public static void References(ref int a, out int b, in int c, ref readonly int d, [In, Out] ref int e) => b = 0;
        public static ref readonly int Slot(int[] values) => ref values[0];
        public static void Many(params int[] values) { }
        public static void Many(params ReadOnlySpan<string> values) { }
        public static void Defaults(string a = null, long b = -1, Color c = Color.Blue, decimal d = -1.5m, Guid e = default) { }
        public static void Bare([Optional] object value) { }
        public static void Shapes(int[,][] grid, void** pointer, delegate* unmanaged<in int, out long, ref byte, void> callback) { }
        public static (int Count, (string Key, int) Pair) Tuple() => default;
        public static (int A, int B, int C, int D, int E, int F, int G, int H, (int X, int Y) I) LongTuple() => default;
        public static dynamic Late(Dictionary<object, dynamic[]> map, ref dynamic slot, Dictionary<int, string>.Enumerator e) => null;
        [DoesNotReturn] public static void Fail() => throw null;
        [Conditional("TRACE")] public static void Check([DoesNotReturnIf(false)] bool condition) { }
        [OverloadResolutionPriority(-1)] public static bool TryGet([NotNullWhen(true)] out string value) => (value = "") != null;
        public static void Constrained<T, U, V>() where T : class, IDisposable, new() where U : unmanaged where V : T { }
    }

    public class Constants
    {
        public const string Text = "é \"q\", (x)\n";
        public const char Letter = 'A';
        public const sbyte Small = -2;
        public const ulong Huge = ulong.MaxValue;
        public const double NotANumber = double.NaN;
        public const decimal Price = 19.99m;
        public const object Nothing = null;
        public static readonly int Fixed;
        public volatile int Busy;
    }

    [Flags] public enum Color : byte { Red = 1, Blue = 200 }
    public delegate TResult Map<in T, out TResult>(T value) where T : allows ref struct;
    public interface IZero<T> where T : IZero<T> { static abstract T Zero { get; } static virtual int Rank() => 0; }
    public readonly ref struct Cursor { public readonly ref int Current; public void Dispose() { } }
    [InlineArray(4)] public struct Four { private int first; }

    [CollectionBuilder(typeof(Calls), "Create")]
    public class Outer<T> : List<(T Value, dynamic Tag)>
    {
        public class Inner<U> { public KeyValuePair<T, U> Pair<V>(V value) => default; }
        protected struct Guarded { }
        private class Secret { }
    }

    public static class Extensions
    {
        public static void Drain(this Stream stream) { }
        public static void Plain(Stream stream) { }

        extension<T>(IEnumerable<T> source) where T : class
        {
            public bool IsEmpty => false;
            public T Second() => null;
            public static IEnumerable<T> Nothing() => null;
            public static IEnumerable<T> operator +(IEnumerable<T> left, T right) => left;
        }
    }
}
