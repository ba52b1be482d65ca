using Microsoft.AspNetCore.Builder;

class Callbacks
{
    void Registered(IApplicationBuilder app)
    {
        var log = new StreamReader(File.OpenRead("a")); // expect: DL201 info
        app.Run(context => log.ReadLineAsync());
    }

    void RunAtOnce(List<byte> bytes)
    {
        var file = File.Create("a"); // expect: DL201
        bytes.ForEach(each => file.WriteByte(each));
    }

    int Enumerated(int[] places)
    {
        var file = File.OpenRead("a"); // expect: DL201
        return places.Sum(place => file.ReadByte());
    }
}

class LeftToOthers
{
    void HandlerDisposesSender()
    {
        var process = new System.Diagnostics.Process();
        process.Exited += (sender, _) => ((IDisposable)sender!).Dispose();
        process.Start();
    }

    void HandlerDisposesCaptured()
    {
        var process = new System.Diagnostics.Process();
        process.Exited += (_, _) => process.Dispose();
        process.Start();
    }

    void HandlerOnlyListens()
    {
        var process = new System.Diagnostics.Process(); // expect: DL201
        process.Exited += (_, _) => Console.WriteLine("done");
        process.WaitForExit();
    }

    void ThreadGoesOn()
    {
        var file = File.OpenRead("a"); // expect: DL201 info
        new Thread(() => file.ReadByte()).Start();
    }
}
