namespace Viewer;

public class Journal
{
    private readonly StreamWriter _writer = new StreamWriter("journal.txt");

    public void Add(string line) => _writer.WriteLine(line);
}
