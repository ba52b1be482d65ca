using System.Text;

public static class Paths
{
    public static void UseOnOneBranch(bool more)
    {
        var text = new StringBuilder(); // lifetime: text -> always, sometimes
        text.Append('a'); // @always
        if (more)
        {
            text.Append('b'); // @sometimes
        }

        Console.WriteLine();
    }

    public static void UseInLoop(int count)
    {
        var text = new StringBuilder(); // lifetime: text -> repeated
        text.Append('a');
        for (int i = 0; i < count; i++)
        {
            text.Append(i); // @repeated
            Console.WriteLine();
        }
    }

    public static void UseAfterLoop(int count)
    {
        var text = new StringBuilder(); // lifetime: text -> afterLoop
        while (count-- > 0) text.Append(count);
        Console.WriteLine(text); // @afterLoop
    }

    public static void GuardThatThrows(StringBuilder text) // lifetime: text -> guarded
    {
        if (text.Length == 0) throw new ArgumentException(text.ToString());
        text.Clear(); // @guarded
    }

    public static int Cases(List<int> items, int kind) // lifetime: items -> counted, summed
    {
        switch (kind)
        {
            case 0: return items.Count; // @counted
            case 1: return items.Sum(); // @summed
            default: return 0;
        }
    }

    public static void Locked()
    {
        var gate = new object(); // lifetime: gate -> unlocked
        lock (gate)
        {
            Console.WriteLine();
        } // @unlocked
    }

    public static void EitherOfTwo(bool first)
    {
        var left = new StringBuilder(); // lifetime: left -> chosen
        var right = new StringBuilder();
        var one = first ? left : right;
        one.Clear(); // @chosen
    }

    public static void DeadCopy()
    {
        var text = new StringBuilder(); // lifetime: text -> real
        text.Clear(); // @real
        var unused = text;
    }

    public static void Fluent()
    {
        var text = new StringBuilder(); // lifetime: text -> fluent
        var same = text.Append('a');
        Console.WriteLine(same.Length); // @fluent
    }

    public static void Endless()
    {
        var text = new StringBuilder(); // lifetime: text -> forever
        while (true)
        {
            text.Append('a'); // @forever
        }
    }
}
