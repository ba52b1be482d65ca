using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.CompilerServices;
using System.Text;
using System.Threading.Tasks;

namespace Fixtures.Overloads;

enum Mode : byte { None, Read, Write = Read << 1, Both = Read | Write }

class Base
{
    public virtual void Virtual(int value) { }
    public void Hidden(int value) { }
    public virtual T Pick<T>(T value) where T : class, IDisposable => value;
    public virtual T? Maybe<T>(T? value) where T : struct => value;
    protected void Guarded(string text) { }
    public void Guarded(object value) { }
    public virtual string this[int index] => "";
}

class Derived : Base
{
    public override void Virtual(int value) => base.Virtual(value);
    public void Virtual(long value) { }
    public void Hidden(object value) { }
    public override T Pick<T>(T value) { value.Dispose(); return Keep(value); }
    public override T? Maybe<T>(T? value) => value.GetValueOrDefault();
    static T Keep<T>(T value) where T : class => value;
    public override string this[int index] => base[index];
    public string this[string key] => this[0];

    void Calls(Base other)
    {
        Virtual(1);
        Hidden(1);
        Guarded("own");
        other.Guarded("another's");
        var text = this["key"] + this[1];
    }
}

static class Numbers
{
    static void N(byte value) { }
    static void N(int value) { }
    static void N(uint value) { }
    static void N(long value) { }
    static void N(double value) { }
    static void N(object value) { }
    static void Small(byte value) { }
    static void Small(long value) { }
    static void Lifted(int? value) { }
    static void Lifted(bool value) { }
    static void Lifted(object value) { }
    static void OfEnum(Mode mode) { }
    static void OfEnum(object value) { }

    const int Big = 1 << 10;

    static void Calls(short s, ushort u, char c, float f, decimal m, bool? flag, uint size, nint native, ulong huge)
    {
        N(s); N(u); N(c); N(f); N(m); N(1); N(1u); N(3000000000); N(-2147483648); N(native); N(huge);
        N(s + u); N(size + 1); N(size + s); N(-size); N(c + 1); N(f * 2); N(size << 2); N((byte)1);
        N(flag == true ? 1 : size);
        Small(255); Small(256); Small(Big >> 4); Small(Big); Small(sizeof(double));
        Lifted(s); Lifted(flag); Lifted(null);
        OfEnum(0); OfEnum(1); OfEnum(Mode.Read | Mode.Write); OfEnum(Mode.Both - Mode.Read); OfEnum(~Mode.None);
        int? maybe = null;
        var sum = maybe + 1L;
        var fallback = maybe ?? 0;
        var wider = maybe ?? 1.5;
        var span = DateTime.Now - (DateTime?)null;
        var next = native + 1;
    }
}

static class Arguments
{
    static void P(params int[] values) { }
    static void P(int first) { }
    static void P(int first, params int[] rest) { }
    static void Q(params object[] values) { }
    static void Q(params ReadOnlySpan<object> values) { }
    static void O(int a, int b = 0) { }
    static void O(int a) { }
    static void O(string name, int a = 0, int b = 0) { }
    static void R(int value) { }
    static void R(in int value) { }
    static void W(out int value) => value = 0;
    static void W(out string value) => value = "";
    static void G<T>(T value) { }
    static void G<T>(List<T> values) { }
    static void G(int value) { }
    static void Constrained<T>(T value) where T : struct { }
    static void Constrained(object value) { }
    static void Boxable<T>(T value) { }
    static void Boxable(ReadOnlySpan<int> value) { }
    static void Anything<T>(T value) where T : allows ref struct { }
    static void Anything(ReadOnlySpan<int> value) { }
    [OverloadResolutionPriority(1)] static void Ranked(ReadOnlySpan<int> values) { }
    static void Ranked(int[] values) { }
    static void Items(IEnumerable<int> values) { }
    static void Items(ReadOnlySpan<int> values) { }
    static void Items(List<string> values) { }
    static void Text(FormattableString text) { }
    static void Text(object text) { }

    static void Calls(int n, int[] array, Stream stream, byte[] bytes, StringBuilder builder, Span<int> span)
    {
        P(); P(1); P(1, 2); P(array);
        Q(1, 2); Q(new object[0]);
        O(1); O(1, 2); O(b: 1, a: 2); O(b: 1, name: ""); O(name: "", 1);
        R(n); R(in n);
        W(out int number); W(out string _);
        G(1); G(1L); G(new List<int>()); G<int>(1);
        Constrained(1); Constrained("");
        Boxable(span); Anything(span);
        Ranked(array);
        Items(array); Items([1, 2]); Items(["a"]); Items([.. array, 3]); Items(span);
        Text($"{n}"); Text("plain");
        builder.Append($"{n}").Append($"none").Append($"{n}" + $"{n}").Append('c').Append(n);
        stream.Write(bytes); stream.Write(bytes, 0, 1); stream.Write("utf8"u8);
        stream.ReadAsync(bytes).AsTask();
        array.Contains(1); array.AsSpan().IndexOf(1); "text".AsSpan(1).Trim();
        Console.WriteLine("{0} {1} {2} {3}", 1, 2, 3, 4);
        string.Join(", ", array); string.Join(", ", "a", "b"); string.Concat(n, "a");
        Task.WhenAll(Task.FromResult(1), Task.FromResult(2));
    }
}

readonly struct Meters(double value)
{
    public static implicit operator Meters(double value) => new(value);
    public static implicit operator Meters((long Whole, int? Part) value) => new(value.Whole);
    public static explicit operator int(Meters meters) => 0;
    public static Meters operator +(Meters a, Meters b) => a;
    public static Feet operator -(Meters a) => default;
    public double Value => value;
}

struct Feet
{
    public static implicit operator string(Feet feet) => "";
}

static class Conversions
{
    static void Take(Meters meters) { }
    static void Take(string text) { }
    static void Take(IEnumerable<object> items) { }
    static void Take(Action<string> action) { }

    static void Calls(Meters meters, Meters? maybe, Action<object> general)
    {
        Take(1); Take(-meters); Take((1, null)); Take(new List<string>()); Take(new string[0]); Take(general);
        var sum = meters + 1;
        var lifted = maybe + meters;
        var whole = (long)meters;
        Take(meters: new(1));
    }
}
