using System;
using System.IO;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using System.Xml;
using System.Xml.Serialization;

static class Streams
{
    static string ReaderOverBorrowed(Stream stream) => new StreamReader(stream).ReadToEnd();

    static void BinaryWriterOverBorrowed(Stream stream) => new BinaryWriter(stream).Write(1);

    static void ConsoleStream() => Console.OpenStandardOutput().WriteByte(1);

    static void ConsoleTakesWriter(string path) => Console.SetOut(new StreamWriter(path));

    static int LeftOpen(string path)
    {
        var file = File.OpenRead(path); // expect: DL201
        using var zip = new GZipStream(file, CompressionMode.Decompress, leaveOpen: true);
        return zip.ReadByte();
    }

    static int Wrapped(string path)
    {
        var file = File.OpenRead(path);
        using var zip = new GZipStream(file, CompressionMode.Decompress);
        return zip.ReadByte();
    }

    static void FileInfoOpens(FileInfo info)
    {
        var file = info.OpenWrite(); // expect: DL201
        file.WriteByte(1);
    }

    static void XmlReaderLeavesItsInputOpen(string path)
    {
        var file = File.OpenRead(path); // expect: DL201
        using var reader = XmlReader.Create(file);
        reader.Read();
    }

    private static readonly XmlWriterSettings Indented = new() { Indent = true };
    private static readonly XmlWriterSettings Closing = new() { CloseOutput = true };

    static void XmlSettingsLeaveOpen(string path)
    {
        var settings = new XmlReaderSettings { IgnoreComments = true };
        using var reader = XmlReader.Create(File.OpenRead(path), settings); // expect: DL202
        using var writer = XmlWriter.Create(File.Create(path), Indented); // expect: DL202
        using var strict = XmlReader.Create(File.OpenRead(path), StrictSettings()); // expect: DL202
    }

    static XmlReaderSettings StrictSettings() => new() { DtdProcessing = DtdProcessing.Prohibit };

    static XmlReaderSettings SettingsThatClose(bool closes) => new() { CloseInput = closes };

    static void XmlSettingsMayClose(string path, XmlReaderSettings given, Action<XmlReaderSettings> configure)
    {
        var configured = new XmlReaderSettings();
        configure(configured);
        using var first = XmlReader.Create(File.OpenRead(path), new XmlReaderSettings { CloseInput = true });
        using var second = XmlReader.Create(File.OpenRead(path), given);
        using var third = XmlReader.Create(File.OpenRead(path), configured);
        using var fourth = XmlReader.Create(File.OpenRead(path), SettingsThatClose(true));
        using var writer = XmlWriter.Create(File.Create(path), Closing);
    }

    static bool XmlReaderOverText(string xml) => XmlReader.Create(new StringReader(xml)).Read();

    static bool XmlReaderOverUri(string uri) => XmlReader.Create(uri).Read(); // expect: DL202

    static void SerializerOnlyBorrows(string path, object value)
    {
        var writer = new StreamWriter(path); // expect: DL201
        new XmlSerializer(value.GetType()).Serialize(writer, value);
    }

    static byte[] Hash(byte[] bytes) => SHA256.Create().ComputeHash(bytes); // expect: DL202

    static JsonElement RootOfKeptDocument(string json)
    {
        var document = JsonDocument.Parse(json); // expect: DL201 info
        return document.RootElement;
    }

    static byte[] ReadAfterClose()
    {
        var memory = new MemoryStream();
        memory.Dispose();
        return memory.ToArray();
    }
}
