namespace Samples;

unsafe class Bodies
{
    async Task Statements(object o)
    {
        const int a = 1, b = 2;
        await using var c = Open();
        await using (Open()) using (Stream d = Open(), e = Open()) ;
        scoped Span<int> f = stackalloc[] { 1 }, g = stackalloc int[2];
        scoped ref readonly var h = ref a > b ? ref f[0] : ref g[^1];
        var (i, (j, _)) = Pair();
        (int k, var l, m) = Triple();
        Cell(i, j) = 1;
        Cell(i) >>= 1;
        int? n = null; List<int>[] q = null;
        for (int r = 0, s = 1; r < s; r++, s--) continue;
        for (Start(), i = 0; ; ) break;
        await foreach (var (t, u) in Pairs()) { }
        foreach ((int v, _) in Pairs()) { }
        foreach (ref var w in f) w++;
        do i >>>= 1; while (i >> 1 > 0);
        if (i < j) { } else if (i > j) return; else throw null;
        lock (this) checked { unchecked { unsafe { } } }
        again: switch (i, j)
        {
            case (1, 2) when o is int ? true : false:
            case var _ when i > 0:
                goto case (1, 2);
            default:
                goto again;
        }
        switch (o) { case A.B | C: case int when b > 0: case (int)E.X: case -1: case Box box when box.Full: goto default; default: break; }
        try { } catch (IOException error) when (error.HResult < 0) { throw; } catch (Exception) { } catch { } finally { }
        [Note] static async Task<T> Local<T>(T x) where T : class => await Task.FromResult(x);
        static extern void Native();
        IEnumerable<int> Count() { yield return 1; yield break; }
    }

    void Pointers(int* p, Node** q)
    {
        *p++ = 1; *--p += 2; *(p + 1) = *(int*)&p * *p; (*q)->Next->Value = sizeof(int);
        if (p != null) *p++ = 3;
        *Next() = 4;
        *(long*)Next() = (long)*(int*)Next();
        fixed (byte* first = &data[0], second = data) { **q = default; }
        delegate*<int, void> call = &Target;
        var reference = __makeref(p); Use(__reftype(reference), __refvalue(reference, int), __arglist(1, 2));
    }

    void Names(int async, int await, int from, int when)
    {
        int partial = async + 1, required = partial, var = 2, yield = 3, record = 4, scoped = 5, with = 6, not = 7;
        async = partial; required++; partial.ToString(); record = from - when; yield = var; scoped = with * not;
        async(1); nint size = nint.MaxValue; global::System.Console.Out.NewLine = "";
        async[0] = 1; from[1] = 2; where.Clear(); select++; extension(1); get = set;
    }

    void Expressions()
    {
        Use(a < b, c > d); Use(F<A, B>(c), x is T ? y : z, x as T? ?? y, x is int[] and [1, .., > 2] list);
        Use((a)[0], (A)-b, (int)-b, (A)(b), (A)!b, (List<int>)[1], (A?)null, ((a, b))c, (a) is B, a with { X = 1 });
        Use(a && b?.C, !a?.B, (T)a?.B, a ?? b?[0], c ? [1] : [2], c ? a?[0] : b, a?[0] == null ? [] : [..a, 1], a?.B!.C!);
        Use(s is null || y, s is not null && y, s is Stream && y, s is A or B { C.D: > 1 and < 5 } e, s is (A, _) t, s is (1 + 2) * 3);
        Use(new Own<M>(s) { A = { 1 }, [2] = { B = 3 } }, new int[2][,], new[,] { { 1 } }, new { A = 1, b.C }, new(), new (int, int)[2], new T?[1]);
        Use(x switch { A when b => 1, [var c, .. var d] => 2, { } => throw e, _ => 3 }, 1.., ..^2, a..b, .., ref r, out var v, out List<int> w, name: in z);
        Use(x => y => x, async () => await a, static int? (ref int x, params int[] y) => 1, [Note] (x, out y) => { }, async x => { return; }, delegate { }, async delegate (int x) { x++; });
        Use(c ? (x) => 1 : x => 2, (int x = 1) => x, ref int (scoped ref int x) => ref x, (_, _) => 0, void () => { });
        Use(from int a in b join c in d on a equals c into e let f = (a) where f is T orderby a descending, f group a by f into g select g);
        Use(0xFFFF_FFFF, 0b1L, 1UL, 2147483648, 1e3, .5f, 1m, 1.ToString(), '\'', '\x41', "a\t\u0041"u8, @"a""\", default(T), checked(a + b));
        Use($"{{{a,5:x2}}} {(b ? "}" : $@"{c}""")}", @$"\{a}", $$"""{ {{a}} {{{b}}}""", """a"b""", """
            one
              two

            """);
        a?.B?.C = d ??= e;
        a?[0] += 1;
        Run(c ? a = 1 : b, () => { return c ? a = 1 : b; });
    }
}
