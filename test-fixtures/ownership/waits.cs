using System.Diagnostics;
using System.Net;
using System.Windows.Forms;

sealed class Query : IDisposable
{
    private readonly TaskCompletionSource<int> _answer = new();

    public Task<int> Answer => _answer.Task;

    public void Dispose() => _answer.TrySetResult(0);
}

class Waits
{
    async Task<int> AwaitsExit()
    {
        var done = new TaskCompletionSource<int>();
        var process = new Process { EnableRaisingEvents = true }; // expect: DL201
        process.Exited += (_, _) => done.SetResult(process.ExitCode);
        process.Start();
        return await done.Task.ConfigureAwait(false);
    }

    async Task AwaitsSomethingElse(Task other)
    {
        var done = new TaskCompletionSource<int>();
        var process = new Process { EnableRaisingEvents = true }; // expect: DL201 info
        process.Exited += (_, _) => done.SetResult(process.ExitCode);
        process.Start();
        await other;
    }

    void JoinsThread()
    {
        var file = File.OpenRead("a"); // expect: DL201
        var thread = new Thread(() => file.ReadByte());
        thread.Start();
        thread.Join();
    }

    void GivesUpOnThread()
    {
        var file = File.OpenRead("a"); // expect: DL201 info
        var thread = new Thread(() => file.ReadByte());
        thread.Start();
        thread.Join(100);
    }

    void Invokes(Control control)
    {
        var file = File.OpenRead("a"); // expect: DL201
        control.Invoke(new Action(() => control.Text = file.Name));
    }

    void Posts(Control control)
    {
        var file = File.OpenRead("a"); // expect: DL201 info
        control.BeginInvoke(new Action(() => control.Text = file.Name));
    }

    Task<int> ReturnsItsTask()
    {
        var query = new Query(); // expect: DL201 info
        return query.Answer;
    }

    async Task<int> AwaitsItsTask()
    {
        var query = new Query(); // expect: DL201
        return await query.Answer;
    }

    void StopsListening()
    {
        var listener = new HttpListener(); // expect: DL201 info
        listener.Start();
        listener.Stop();
    }

    void GoesOnListening()
    {
        var listener = new HttpListener(); // expect: DL201
        listener.Start();
    }
}
