using System;
using System.IO;
using Microsoft.Win32.SafeHandles;

sealed class Archive : IDisposable
{
    static Archive s_latest;
    readonly FileStream _file;

    public Archive(string path)
    {
        _file = File.OpenRead(path); // expect: DL203 info
        if (_file.ReadByte() != 4) throw new InvalidDataException();
    }

    public Archive(string path, int signature)
    {
        _file = File.OpenRead(path);
        if (_file.ReadByte() == signature) return;
        Dispose();
        throw new InvalidDataException();
    }

    public Archive(string path, long length)
    {
        _file = File.OpenRead(path);
        try
        {
            if (_file.Length != length) throw new InvalidDataException();
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public Archive(string path, bool isStrict)
    {
        _file = File.OpenRead(path);
        s_latest = this;
        if (isStrict) throw new InvalidDataException();
    }

    public Archive(FileInfo file)
    {
        _file = file.OpenRead();
        try { _file.ReadByte(); }
        catch (IOException error) { Console.WriteLine(error); }
    }

    public void Dispose() => _file.Dispose();
}

sealed class Device : IDisposable
{
    readonly SafeFileHandle _handle;

    public Device(string path)
    {
        _handle = File.OpenHandle(path);
        if (_handle.IsInvalid) throw new IOException();
    }

    public void Dispose() => _handle.Dispose();
}
