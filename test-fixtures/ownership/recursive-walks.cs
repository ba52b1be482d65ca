class Tree
{
    List<Tree> _children = [];

    IEnumerable<Tree> Descendants()
    {
        foreach (var child in _children)
        {
            var walk = child.Descendants().GetEnumerator(); // expect: DL201 info
            if (walk.MoveNext()) yield return walk.Current;
        }
    }
}

class Includes
{
    static IEnumerable<string> Lines(string path)
    {
        using var file = File.OpenText(path);
        while (file.ReadLine() is string line)
        {
            var included = Lines(line).GetEnumerator(); // expect: DL201
            if (included.MoveNext()) yield return included.Current;
        }
    }
}

class ClosedIncludes
{
    static IEnumerable<string> Lines(string path)
    {
        using var file = File.OpenText(path);
        while (file.ReadLine() is string line)
        {
            using var included = Lines(line).GetEnumerator();
            if (included.MoveNext()) yield return included.Current;
        }
    }
}
