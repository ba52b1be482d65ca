namespace Records;

public sealed class Archive
{
    private readonly StreamWriter _index = new StreamWriter("index.txt");

    public int Peek(string path)
    {
        var stream = File.OpenRead(path);
        return stream.ReadByte();
    }

    public void Touch(string path)
    {
        File.OpenRead(path).ReadByte();
        File.OpenRead(path).ReadByte();
        _index.WriteLine(path);
    }
}
