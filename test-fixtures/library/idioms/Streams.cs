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
