static class Orders
{
    static void EverySign(int order, Stream[] sorted)
    {
        var file = File.OpenRead("a");
        if (order < 0) sorted[0] = file;
        else if (order == 0) file.Dispose();
        else if (order > 0) sorted[1] = file;
    }

    static void WithoutZero(int order, Stream[] sorted)
    {
        var file = File.OpenRead("a"); // expect: DL201
        if (order < 0) sorted[0] = file;
        else if (order > 0) sorted[1] = file;
    }

    static void Fractions(double order, Stream[] sorted)
    {
        var file = File.OpenRead("a"); // expect: DL201
        if (order <= 0) sorted[0] = file;
        else if (order >= 1) sorted[1] = file;
    }

    static void Ranges(int size, Stream[] sorted)
    {
        var file = File.OpenRead("a");
        switch (size)
        {
            case <= 0: sorted[0] = file; break;
            case 1 or 2: sorted[1] = file; break;
            case >= 3: sorted[2] = file; break;
        }
    }

    static void RangesWithGap(int size, Stream[] sorted)
    {
        var file = File.OpenRead("a"); // expect: DL201
        switch (size)
        {
            case <= 0: sorted[0] = file; break;
            case 1: sorted[1] = file; break;
            case >= 3: sorted[2] = file; break;
        }
    }
}
