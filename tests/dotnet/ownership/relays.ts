// Writes random programs in which an object comes through helpers, and then goes through others to its end.
import fc from "fast-check";

/**
 * A form is some members and then the code that uses them. In it `#` is a number of its own, `<P>` any expression that
 * gives an object, `<S x>` any statements that take the object in `x`, and `$` the object that the form is given.
 */
type Form = readonly string[];

const ORIGINS: readonly Form[] = [
  ["new Item()"],
  ["new Item()"],
  ["new Item()"],
  ["static readonly Item s# = new Item();", "s#"],
];

// biome-ignore format: a form a line
const PRODUCERS: readonly Form[] = [
  ["static Item M#() => Dice.Roll() ? <P> : <P>;", "M#()"],
  ["static Item M# => <P>;", "M#"],
  ["static Item M#(bool none) => none ? null : <P>;", "M#(true)"],
  ["static bool T#(out Item r) { if (Dice.Roll()) { r = <P>; return true; } r = null; return false; }", "static Item M#() { if (T#(out var r)) return r; return <P>; }", "M#()"],
  ["static Item T#(out Item a) { a = <P>; return <P>; }", "static Item M#() { var b = T#(out var a); <S b> return a; }", "M#()"],
  ["static (Item, Item) T#() { if (Dice.Roll()) return (<P>, null); return (<P>, <P>); }", "static Item M#() { var (a, b) = T#(); <S b> return a; }", "M#()"],
  ["static async Task<Item> T#() { await Task.CompletedTask; return <P>; }", "T#().Result"],
  ["static Item M#() { Item r = null; L(); return r; void L() { r = <P>; } }", "M#()"],
  ["static readonly Func<Item> f# = () => <P>;", "f#()"],
  ["static T Y#<T>(Func<T> f) => f();", "Y#(() => <P>)"],
  ["static Item c#;", "static Item Y#(Func<Item> f) => c# ??= f();", "Y#(() => <P>)"],
  ["static readonly Dictionary<int, Item> d# = new();", "static Item M#() { if (!d#.TryGetValue(1, out var r)) d#[1] = r = <P>; return r; }", "M#()"],
  ["static readonly List<object> l# = new();", "static T K#<T>(T t) { l#.Add(t); return t; }", "K#(<P>)"],
  ["static Item I#(Item a) { if (Dice.Roll()) return a; <S a> return <P>; }", "I#(<P>)"],
  ["interface I# { Item Get(); }", "class A# : I# { public Item Get() => <P>; }", "class B# : I# { Item I#.Get() => <P>; }", "(Dice.Roll() ? (I#)new A#() : new B#()).Get()"],
  ["static Item M#() { var b = new Box { Value = <P> }; if (Dice.Roll()) { <S b.Value> b.Value = <P>; } return b.Value; }", "M#()"],
  ["static IEnumerable<Item> T#() { yield return <P>; }", "T#().First()"],
  ["static readonly Stack<Item> p# = new();", "static Item M#() { if (Dice.Roll()) p#.Push(new Item()); return p#.TryPop(out var r) ? r : <P>; }", "M#()"],
  ["static readonly Queue<Item> p# = new();", "static Item M#() { if (Dice.Roll()) p#.Enqueue(<P>); if (p#.TryDequeue(out var r)) { p#.Enqueue(r); return r; } return <P>; }", "M#()"],
];

const ENDS: readonly Form[] = [
  ["$?.Use();"],
  ["$?.Use();"],
  ["$?.Dispose();"],
  ["static readonly List<Item> k# = new();", "k#.Add($);"],
];

// biome-ignore format: a form a line
const CONSUMERS: readonly Form[] = [
  ["if (Dice.Roll()) { <S $> } else { <S $> }"],
  ["static void H#(object o) { if (o is Item r) { <S r> } }", "H#($);"],
  ["static void H#(params Item[] all) { foreach (var r in all) { <S r> } }", "H#($, null);"],
  ["static void H#<T>(T r, Action<T> act) => act(r);", "H#($, r# => { <S r#> });"],
  ["static readonly Action<Item> a# = r => { <S r> };", "a#($);"],
  ["static async Task H#(Item r) { await Task.CompletedTask; <S r> }", "H#($).Wait();"],
  ["static void H#(KeyValuePair<int, Item> pair) { var r = pair.Value; <S r> }", "H#(new(1, $));"],
  ["{ var c# = $; L#(); void L#() { <S c#> } }"],
  ["{ var b# = new { Value = $ }; <S b#.Value> }"],
  ["{ var b# = new Box(); var c# = b#; c#.Value = $; <S b#.Value> }"],
  ["{ Item a# = $, b# = null; (a#, b#) = (b#, a#); <S b#> }"],
  ["foreach (var r# in new List<Item> { $ }.Where(_ => true)) { <S r#> }"],
  ["sealed class K#(Item given) : IDisposable { public void Dispose() { var r = given; <S r> } }", "using (new K#($)) { }"],
  ["interface I# { void Take(Item r); }", "class A# : I# { public void Take(Item r) { <S r> } }", "((I#)new A#()).Take($);"],
];

/** Each gives the members of a static class, one a line. The last is `Run`. */
export function randomRelays(options: { seed: number; numRuns: number }): string[] {
  return fc.sample(fc.noBias(fc.infiniteStream(fc.nat())), options).map((choices) => {
    const random = (): number => choices.next().value;
    const members: string[] = [];
    let ids = 0;
    const write = (leaves: readonly Form[], branches: readonly Form[], depth: number, given = ""): string => {
      const forms = depth > 0 && random() % 3 > 0 ? branches : leaves;
      const id = String(++ids);
      const parts = forms[random() % forms.length].map((part) =>
        part
          .replaceAll("#", id)
          .replaceAll("$", given)
          .replace(/<P>|<S ([\w.]+)>/g, (_, object) =>
            object ? write(ENDS, CONSUMERS, depth - 1, object) : write(ORIGINS, PRODUCERS, depth - 1),
          ),
      );
      members.push(...parts.slice(0, -1));
      return parts.at(-1);
    };
    const run = `public static void Run() { var x = ${write(ORIGINS, PRODUCERS, 2)}; ${write(ENDS, CONSUMERS, 2, "x")} }`;
    return [...members, run].join("\n");
  });
}
