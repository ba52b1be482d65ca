using System.Runtime.InteropServices;

sealed class Document : IDisposable
{
    public void Dispose() { }

    public Page NewPage() => new(this);

    public void Adopt(Page page) => page.MarkAdopted();

    public void Measure(Page page) => page.MarkMeasured();
}

sealed class Page(Document document) : IDisposable
{
    private static readonly Action<IntPtr> s_close = Marshal.GetDelegateForFunctionPointer<Action<IntPtr>>(IntPtr.Zero);
    private bool _isAdopted;
    private bool _isMeasured;

    public Document Document { get; } = document;

    ~Page() => Dispose(false);

    public void MarkAdopted() => _isAdopted = true;

    public void MarkMeasured() => _isMeasured = true;

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    private void Dispose(bool disposing)
    {
        if (!_isAdopted) s_close(IntPtr.Zero);
    }
}

class Pages
{
    void Measured(Document document)
    {
        var page = document.NewPage(); // expect: DL201
        document.Measure(page);
    }

    void Adopted(Document document)
    {
        var page = document.NewPage();
        document.Adopt(page);
    }
}
