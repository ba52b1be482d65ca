class Paths
{
    void Never(string path)
    {
        var file = File.OpenRead(path); // expect: DL201
        file.ReadByte();
    }

    void InUsing(string path)
    {
        using var file = File.OpenRead(path);
        file.ReadByte();
    }

    void EarlyReturn(string path, bool skip)
    {
        var file = File.OpenRead(path); // expect: DL201
        if (skip) return;
        file.Dispose();
    }

    void InFinally(string path, bool skip)
    {
        Stream file = null;
        try
        {
            file = File.OpenRead(path);
            if (skip) return;
            file.ReadByte();
        }
        finally
        {
            if (file != null) file.Dispose();
        }
    }

    void ByHand(string path)
    {
        var file = File.OpenRead(path); // expect: DL203 info
        file.ReadByte();
        file.Close();
    }

    Stream SuccessFlag(string path)
    {
        var success = false;
        var file = File.OpenRead(path);
        try
        {
            file.ReadByte();
            success = true;
            return file;
        }
        finally
        {
            if (!success) file.Dispose();
        }
    }

    Stream NullAfterHandOver(string path)
    {
        var file = File.OpenRead(path);
        try
        {
            var result = file;
            file = null;
            return result;
        }
        finally
        {
            file?.Dispose();
        }
    }

    void OwnsFlag(Stream input, string path)
    {
        bool owns = input == null;
        if (owns) input = File.OpenRead(path);
        try { input.ReadByte(); }
        finally { if (owns) input.Dispose(); }
    }

    void SameTestTwice(FileInfo info, Stream input)
    {
        if (info.Length > 0) input = info.OpenRead();
        try { input.ReadByte(); }
        finally { if (info.Length > 0) input.Dispose(); }
    }

    void OtherTest(FileInfo info, Stream input)
    {
        if (info.Length > 0) input = info.OpenRead(); // expect: DL201
        try { input.ReadByte(); }
        finally { if (info.Exists) input.Dispose(); }
    }

    void ComparedWithOriginal(Stream original, string path, bool reopen)
    {
        var input = reopen ? File.OpenRead(path) : original;
        if (input != original) input.Dispose();
    }

    void EachTurn(string[] paths)
    {
        foreach (var path in paths)
        {
            var file = File.OpenRead(path); // expect: DL201
            if (file.Length == 0) continue;
            file.Dispose();
        }
    }

    void Replaced(string first, string second)
    {
        var file = File.OpenRead(first);
        file = File.OpenRead(second); // expect: DL204
        file.Dispose();
    }

    void Spellings(string path)
    {
        object cast = File.OpenRead(path);
        (cast as IDisposable)?.Dispose();
        object tested = File.OpenRead(path);
        if (tested is IDisposable disposable) disposable.Dispose();
        var helped = File.OpenRead(path);
        Release(helped);
        var later = File.OpenRead(path);
        using (later) { }
    }

    async Task Configured(string path)
    {
        var file = File.OpenRead(path);
        await using (file.ConfigureAwait(false)) await file.FlushAsync();
    }

    void Tried(string path)
    {
        if (!TryOpen(path, out var file)) return;
        file.Dispose();
    }

    void TriedAndForgotten(string path)
    {
        if (TryOpen(path, out var file)) file.ReadByte(); // expect: DL201
    }

    Stream ThrowsWhileOwning(string path)
    {
        var file = File.OpenRead(path); // expect: DL203 info
        if (path.Length == 0) throw new InvalidDataException();
        return file;
    }

    void EndsInThrowHelper(string path, bool isValid)
    {
        var file = File.OpenRead(path); // expect: DL203 info
        if (isValid) file.Dispose();
        else Fail();
    }

    static void Fail() => throw new InvalidDataException();

    async Task<bool> FailedTaskGivesNothing(HttpClient client)
    {
        try
        {
            using var response = await client.GetAsync("a").ConfigureAwait(false);
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException) { return false; }
    }

    void InitializerThrows(string path, long offset)
    {
        using var plain = new FileStream(path, FileMode.Open) { Position = 0 };
        using var file = new FileStream(path, FileMode.Open) { Position = offset }; // expect: DL203 info
    }

    void Unresolved(string path)
    {
        var file = File.OpenRead(path);
        Missing.Register(file);
    }

    void UnresolvedArgumentOfBorrower(string path)
    {
        var file = File.OpenRead(path); // expect: DL201
        file.Write(Missing.Bytes);
    }

    async Task HandedOnAndAwaited(string path, Stream target)
    {
        using var file = File.OpenRead(path); // expect: DL214 hint
        Missing.Register(file);
        await file.CopyToAsync(target);
    }

    Task DisposedByAsyncCallee(string path) => ConsumeAsync(File.OpenRead(path));

    static async Task ConsumeAsync(Stream input)
    {
        await using (input) await input.FlushAsync();
    }

    void InCallback(string path, Task work)
    {
        var file = File.OpenRead(path);
        work.ContinueWith(_ => file.Dispose());
    }

    void OnlyReadInCallback(string path, List<int> items)
    {
        var file = File.OpenRead(path); // expect: DL201
        items.ForEach(_ => file.ReadByte());
    }

    static void Release(IDisposable resource) => resource?.Dispose();

    static bool TryOpen(string path, out Stream file)
    {
        file = File.Exists(path) ? File.OpenRead(path) : null;
        return file != null;
    }
}

class Dialling
{
    System.Net.Sockets.TcpClient Careless(string host)
    {
        var client = new System.Net.Sockets.TcpClient(); // expect: DL203 info
        client.Connect(host, 80);
        return client;
    }

    System.Net.Sockets.TcpClient Careful(string host)
    {
        var client = new System.Net.Sockets.TcpClient();
        try
        {
            client.Connect(host, 80);
            return client;
        }
        catch
        {
            client.Dispose();
            throw;
        }
    }
}

class Disarming
{
    static void Inspect(Stream file) => file.ReadByte();

    void Spared()
    {
        var file = File.OpenRead("a");
        try
        {
            Inspect(file);
            file = null; // expect: DL204 info
        }
        finally
        {
            file?.Dispose();
        }
    }

    void Forgotten()
    {
        var file = File.OpenRead("a");
        Inspect(file);
        file = null; // expect: DL204
    }
}

class FirstRound
{
    void Once(string[] lines)
    {
        var index = 0;
        Stream file = null;
        foreach (var line in lines)
        {
            if (index++ == 0) file = File.Create(line); // expect: DL204 info
        }
        file?.Dispose();
    }

    void OnceWithChoice(string[] lines, bool replaces)
    {
        var index = 0;
        Stream file = null;
        foreach (var line in lines)
        {
            if (index++ == 0) file = File.Open(line, replaces ? FileMode.Create : FileMode.CreateNew); // expect: DL204 info
        }
        file?.Dispose();
    }

    void EachRoundWithChoice(string[] lines, bool replaces)
    {
        Stream file = null;
        foreach (var line in lines)
        {
            file = File.Open(line, replaces ? FileMode.Create : FileMode.CreateNew); // expect: DL204
        }
        file?.Dispose();
    }
}

class LoopLocals
{
    void DeclaredInside(string[] paths)
    {
        foreach (var path in paths)
        {
            FileStream file;
            file = File.OpenRead(path); // expect: DL201
            file.ReadByte();
        }
    }
}

class RelatedConditions
{
    static FileStream? TryOpen(string path, out string? error)
    {
        error = File.Exists(path) ? null : "missing";
        return error is null ? File.OpenRead(path) : null;
    }

    void InOtherWords(List<string> paths)
    {
        var file = paths.Count > 0 ? File.OpenRead(paths[0]) : null;
        if (paths.Count == 0) return;
        file!.Dispose();
    }

    void SameCall(string path)
    {
        FileStream? file = null;
        if (path.EndsWith(".bin")) file = File.OpenRead(path);
        if (path.EndsWith(".bin")) file!.Dispose();
    }

    void Unrelated(string path, bool isQuick)
    {
        FileStream? file = null;
        if (path.EndsWith(".bin")) file = File.OpenRead(path); // expect: DL201
        if (isQuick) return;
        file?.Dispose();
    }

    void Nested(string path)
    {
        if (path.EndsWith(".bin"))
        {
            var file = File.OpenRead(path); // expect: DL201
            if (path.Length > 9) return;
            file.Dispose();
        }
    }

    void ObjectOrError(string path)
    {
        var file = TryOpen(path, out var error);
        if (error is not null) return;
        file!.Dispose();
    }

    void ByItsType(Stream given, bool isFile)
    {
        var source = isFile ? File.OpenRead("a") : given;
        if (source is FileStream own) own.Dispose();
    }

    static void Fail(string reason)
    {
        Console.WriteLine(reason);
        throw new InvalidOperationException(reason);
    }

    FileStream? HelperThatThrows(bool isValid)
    {
        var file = File.OpenRead("a");
        if (isValid) return file;
        Fail("invalid");
        return null;
    }
}

class ReusedInLoop
{
    void NeverDisposed(string[] paths)
    {
        FileStream file;
        foreach (var path in paths) file = File.OpenRead(path); // expect: DL201
    }

    void OnlyTheLast(string[] paths)
    {
        FileStream file = null;
        foreach (var path in paths) file = File.OpenRead(path); // expect: DL204
        file?.Dispose();
    }
}

class RollOver
{
    void ClosesThePreviousPart(int count)
    {
        StreamWriter part = null;
        for (var index = 0; index < count; index++)
        {
            if (index > 0) part.Close();
            part = File.CreateText($"part{index}"); // expect: DL204 info
        }
        part?.Close();
    }

    void ClosesOnlyTheLastPart(int count)
    {
        StreamWriter part = null;
        for (var index = 0; index < count; index++)
            part = File.CreateText($"part{index}"); // expect: DL204
        part?.Close();
    }
}

class Ticking
{
    async Task Forever()
    {
        var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync().ConfigureAwait(false)) Console.WriteLine("tick");
    }

    async Task Until(Func<bool> isDone)
    {
        var timer = new PeriodicTimer(TimeSpan.FromSeconds(1)); // expect: DL201
        while (await timer.WaitForNextTickAsync())
            if (isDone()) break;
    }
}

class EarlyExits(HttpClient http)
{
    async Task<Stream?> LostOnFailure()
    {
        var response = await http.GetAsync("a", HttpCompletionOption.ResponseHeadersRead); // expect: DL201
        if (!response.IsSuccessStatusCode) return null;
        return await response.Content.ReadAsStreamAsync();
    }

    async Task<Stream?> ReleasedOnFailure()
    {
        var response = await http.GetAsync("a", HttpCompletionOption.ResponseHeadersRead); // expect: DL201 info
        if (!response.IsSuccessStatusCode)
        {
            response.Dispose();
            return null;
        }
        return await response.Content.ReadAsStreamAsync();
    }
}

sealed class NativeCursor(IntPtr handle) : IDisposable
{
    public IntPtr Handle = handle;

    public void Dispose()
    {
        if (Handle == IntPtr.Zero) return;
        DestroyCursor(Handle);
        Handle = IntPtr.Zero;
    }

    [System.Runtime.InteropServices.DllImport("user32")]
    static extern bool DestroyCursor(IntPtr handle);
}

class EmptyHandles
{
    void Invalid(string path)
    {
        var handle = File.OpenHandle(path);
        if (handle.IsInvalid) return;
        handle.Dispose();
    }

    void Valid(string path)
    {
        var handle = File.OpenHandle(path); // expect: DL201
        if (!handle.IsInvalid) return;
        handle.Dispose();
    }

    void Zero(IntPtr raw)
    {
        var cursor = new NativeCursor(raw);
        if (cursor.Handle == IntPtr.Zero) return;
        cursor.Dispose();
    }

    void NotZero(IntPtr raw)
    {
        var cursor = new NativeCursor(raw); // expect: DL201
        if (cursor.Handle != IntPtr.Zero) return;
        cursor.Dispose();
    }
}

class Stages
{
    void Assigned(string path)
    {
        var stage = 0;
        FileStream file = null;
        try
        {
            file = File.OpenRead(path);
            stage = 1;
            file.ReadByte();
            stage = 2;
        }
        finally
        {
            if (stage >= 1) file.Dispose();
        }
    }

    void Counted(string path)
    {
        var stage = 0;
        FileStream file = null;
        try
        {
            file = File.OpenRead(path);
            stage++;
            file.ReadByte();
        }
        finally
        {
            if (stage > 0) file.Dispose();
        }
    }

    void CountsSomethingElse(string path)
    {
        var length = 0;
        var file = File.OpenRead(path); // expect: DL201
        while (file.ReadByte() >= 0) length++;
        if (length > 0) file.Dispose();
    }

    void SetOnOneBranch(string path)
    {
        var code = 0;
        var file = File.OpenRead(path); // expect: DL201
        if (file.Length > 0) code = 1;
        if (code > 0) file.Dispose();
    }

    void MarkedByCompanion(string path, bool isWanted)
    {
        byte[] buffer = null;
        FileStream file = null;
        if (isWanted)
        {
            buffer = new byte[path.Length];
            file = File.OpenRead(path);
        }
        if (buffer != null) file.Dispose();
    }

    void FilledOnItsOwn(string path, bool isWanted)
    {
        byte[] buffer = null;
        FileStream file = null;
        if (path.Length > 1) buffer = new byte[path.Length];
        if (isWanted) file = File.OpenRead(path); // expect: DL201
        if (buffer != null) file.Dispose();
    }

    void StartsAfterwards(string path, int limit)
    {
        var file = File.OpenRead(path); // expect: DL201
        var tries = 0;
        if (tries >= limit) return;
        file.Dispose();
    }
}

class ClosedThroughHandle
{
    bool Closed(string path)
    {
        var file = File.OpenRead(path); // expect: DL201 info
        using var handle = file.SafeFileHandle;
        return handle.IsAsync;
    }

    bool OnlyRead(string path)
    {
        var file = File.OpenRead(path); // expect: DL201
        return file.SafeFileHandle.IsAsync;
    }
}

class OwnedWhenAbsent
{
    void TestedBeforeCast(object given)
    {
        var file = given as FileStream;
        var owns = given is null;
        file ??= File.Create("a");
        try { file.Flush(); }
        finally { if (owns) file.Dispose(); }
    }

    void ResetOnFailure(FileStream file)
    {
        var owns = file is null;
        file ??= File.Create("a");
        try { file.Flush(); }
        catch when (owns)
        {
            owns = false;
            file.Dispose();
            throw;
        }
        finally { if (owns) file.Dispose(); }
    }

    void Unrelated(FileStream given, object other)
    {
        var file = given;
        var owns = other is null;
        file ??= File.Create("a"); // expect: DL201
        try { file.Flush(); }
        finally { if (owns) file.Dispose(); }
    }
}

class Descending
{
    static IDisposable ClosesEachParent(IDisposable root, string[] names)
    {
        var parent = root;
        for (var depth = 0; depth < names.Length; depth++)
        {
            var child = File.OpenRead(names[depth]);
            if (depth > 0) parent.Dispose();
            parent = child;
        }
        return parent;
    }

    static IDisposable DropsEachParent(IDisposable root, string[] names)
    {
        var parent = root;
        foreach (var name in names)
        {
            var child = File.OpenRead(name);
            parent = child; // expect: DL204
        }
        return parent;
    }

    static long OneValueTwoWays(bool isNew)
    {
        var file = isNew
            ? File.Create("a") // expect: DL201
            : File.OpenRead("a");
        return file.Length;
    }
}

sealed class Certificates : List<string>, IDisposable
{
    private readonly Stream _store = File.OpenRead("a");

    public void Dispose() => _store.Dispose();

    static Certificates NoneIfEmpty()
    {
        var found = new Certificates();
        return found.Count != 0 ? found : null;
    }

    static Certificates NoneIfSingle()
    {
        var found = new Certificates(); // expect: DL201
        return found.Count != 1 ? found : null;
    }

    static void LeavesSignalToTimer(Timer timer)
    {
        var ended = new ManualResetEvent(false);
        if (timer.Dispose(ended) && !ended.WaitOne(100)) return;
        ended.Dispose();
    }
}

class Rounds
{
    Stream ClosesAllButLast(int count)
    {
        Stream file = null;
        for (var index = 0; index < count; index++)
        {
            file = File.OpenRead("a");
            if (index != count - 1) Retire(file);
        }
        return file;
    }

    void Retire(Stream file) => file.Dispose();

    void LosesOdd(List<Stream> spares, int count)
    {
        for (var index = 0; index < count; index++)
        {
            var file = File.OpenRead("a"); // expect: DL201
            if (index % 2 == 0) spares.Add(file);
        }
    }
}

sealed class Talker : IDisposable
{
    private readonly Stream _line = File.OpenRead("a");

    public void Log(string text) => Console.WriteLine(text);

    public void HangUp(string reason) => _line.Dispose();

    public void Dispose()
    {
        Log("closing");
        HangUp("disposed");
    }

    static void OnlyLogs()
    {
        var talker = new Talker(); // expect: DL201
        talker.Log("hello");
    }

    static void HangsUp()
    {
        var talker = new Talker();
        talker.HangUp("done");
    }
}

class Exhaustion
{
    enum Mode { Keep, Drop, Skip }

    public static readonly List<Stream> Kept = new();

    void EveryMember(Mode mode)
    {
        var file = File.OpenRead("a");
        switch (mode)
        {
            case Mode.Keep: Kept.Add(file); break;
            case Mode.Drop or Mode.Skip: using (file) break;
        }
    }

    void OneMemberLeftOut(Mode mode)
    {
        var file = File.OpenRead("a"); // expect: DL201
        switch (mode)
        {
            case Mode.Keep: Kept.Add(file); break;
            case Mode.Drop: using (file) break;
        }
    }

    void BothSides(int count)
    {
        var file = File.OpenRead("a");
        if (count > 0) Kept.Add(file);
        if (count <= 0) file.Dispose();
    }

    void ZeroLeftOut(int count)
    {
        var file = File.OpenRead("a"); // expect: DL201
        if (count > 0) Kept.Add(file);
        if (count < 0) file.Dispose();
    }

    void SameTestsTwice(object left, object right, string name)
    {
        var first = File.OpenRead("a");
        if (left == right) Kept.Add(first);
        if (left != right) first.Dispose();
        var second = File.OpenRead("a");
        if (left is string) Kept.Add(second);
        if (left is not string) second.Dispose();
        var third = File.OpenRead("a");
        if (string.IsNullOrEmpty(name)) Kept.Add(third);
        if (!string.IsNullOrEmpty(name)) third.Dispose();
    }

    void OtherTests(object left, object right, string name)
    {
        var first = File.OpenRead("a"); // expect: DL201
        if (left == right) Kept.Add(first);
        right = name;
        if (left != right) first.Dispose();
        var second = File.OpenRead("a"); // expect: DL201
        if (left is string) Kept.Add(second);
        if (left is not int) second.Dispose();
        var third = File.OpenRead("a"); // expect: DL201
        if (name.EndsWith("a")) Kept.Add(third);
        if (!name.EndsWith("b")) third.Dispose();
    }

    void SpellsOneTestTwoWays(int? limit, int? other, List<string> names)
    {
        var first = File.OpenRead("a");
        if (limit.HasValue) Kept.Add(first);
        if (limit == null) first.Dispose();
        var second = File.OpenRead("a"); // expect: DL201
        if (limit.HasValue) Kept.Add(second);
        if (other == null) second.Dispose();
        var third = File.OpenRead("a");
        if (names.Count == 0) third.Dispose();
        else if (names.Count > 0) Kept.Add(third);
        var fourth = File.OpenRead("a");
        if (names.Count <= 0) fourth.Dispose();
        if (names.Count > 0) Kept.Add(fourth);
    }

    void AsksTheList(bool isWanted)
    {
        var file = File.OpenRead("a");
        if (isWanted) Kept.Add(file);
        if (!Kept.Contains(file)) file.Dispose();
    }

    Stream ThrowsInExpression(bool isValid)
    {
        var file = File.OpenRead("a");
        return isValid ? file : Fail<Stream>();
    }

    static T Fail<T>() => throw new InvalidOperationException();

    void EndsProcess(bool isValid)
    {
        var file = File.OpenRead("a");
        if (isValid) Kept.Add(file);
        else Quit();
    }

    static void Quit() => Environment.Exit(1);
}

class MadeInOneRound
{
    enum Stage { First = 1, Second = 2 }

    void ByCounter(int stages)
    {
        Stream file = null;
        for (int stage = 1; stage <= stages; stage <<= 1)
        {
            switch ((Stage)stage)
            {
                case Stage.Second:
                    file = File.OpenRead("a"); // expect: DL204 info
                    break;
            }
        }
        file?.Dispose();
    }
}

static class KeepsOrDisposes
{
    static void UnderOppositeTests(List<Stream> files, bool isOpen, int count)
    {
        var file = File.OpenRead("a");
        if (isOpen && count > 0) files.Add(file);
        if (!isOpen || count <= 0) file.Dispose();
    }

    static void UnderUnrelatedTests(List<Stream> files, bool isOpen, int count)
    {
        var file = File.OpenRead("a"); // expect: DL201
        if (isOpen) files.Add(file);
        else if (count <= 0) file.Dispose();
    }

    static Stream ByAChosenAlias(bool isWanted)
    {
        var file = File.OpenRead("a");
        var kept = isWanted ? file : null;
        if (kept == null) file.Dispose();
        return kept;
    }

    static void ByAFlagInATuple(Stream given)
    {
        var (file, owns) = given is null ? (File.OpenRead("a"), true) : (given, false);
        if (owns) file.Dispose();
    }

    static void NeverByAFlagInATuple(Stream given)
    {
        var (file, owns) = given is null ? (File.OpenRead("a"), true) : (given, false); // expect: DL201
        file.ReadByte();
    }
}

static class UnlikelyThrowers
{
    static void OnlyAllocates(string path)
    {
        var file = File.OpenRead(path);
        var parts = new List<int>();
        file.Dispose();
    }

    static void Wrapped(string path)
    {
        try
        {
            using var reader = new StreamReader(File.OpenRead(path));
        }
        catch (IOException) { }
    }

    static void Parses(string path)
    {
        var file = File.OpenRead(path); // expect: DL203 info
        var address = new Uri(path);
        file.Dispose();
    }
}

class CheckedTwice
{
    bool _isClosed;

    FileStream GivesOnlyAnOpenOne(string path)
    {
        var file = File.OpenRead(path);
        if (_isClosed)
        {
            file.Dispose();
            ObjectDisposedException.ThrowIf(_isClosed, this);
        }
        return file;
    }

    FileStream ChecksAnotherFlag(string path, bool isLate)
    {
        var file = File.OpenRead(path);
        if (_isClosed)
        {
            file.Dispose();
            ObjectDisposedException.ThrowIf(isLate, this);
        }
        return file; // expect: DL210
    }
}

static class Pumps
{
    static void UntilItFails(string path)
    {
        var file = File.OpenWrite(path);
        try { PumpForever(file); }
        catch { file.Dispose(); }
    }

    static void UntilItEnds(string path)
    {
        var file = File.OpenWrite(path); // expect: DL201
        try { Pump(file); }
        catch { file.Dispose(); }
    }

    static void PumpForever(Stream output)
    {
        while (true) output.WriteByte((byte)Console.Read());
    }

    static void Pump(Stream output)
    {
        while (Console.Read() is int next and >= 0) output.WriteByte((byte)next);
    }
}
