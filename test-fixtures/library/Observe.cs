// Prints, as JSON, what the framework really does, for the tests to compare with the library table.
using System;
using System.Collections.Generic;
using System.IO;
using System.IO.Compression;
using System.Linq;
using System.Net.Http;
using System.Net.Sockets;
using System.Reflection;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using System.Threading;
using System.Threading.Tasks;

Console.WriteLine(JsonSerializer.Serialize<object>(args[0] == "wrappers" ? Wrappers.Observe() : AfterDispose.Observe(), JsonSerializerOptions.Web));

record Method(string Name, bool IsStatic, string[] Parameters, string[] Lineage)
{
    public static Method Of(MethodBase method) =>
        new(method.Name, method.IsStatic, [.. method.GetParameters().Select(p => p.Name)], LineageOf(method.DeclaringType));

    public static string[] LineageOf(Type first)
    {
        var lineage = new List<Type>();
        for (var type = first; type != null; type = type.BaseType) lineage.Add(type);
        return [.. lineage.Concat(first.GetInterfaces()).Select(type => $"{type.Namespace}.{type.Name}")];
    }
}

// Gives a stream to every constructor and static method that makes a disposable of one, and disposes the result.
static class Wrappers
{
    public record Fact(Method Method, string Parameter, bool Flags, bool Disposes);

    public static List<Fact> Observe() =>
    [
        .. from file in Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "System.*.dll")
           from type in TypesIn(file)
           from method in type.GetConstructors().Concat<MethodBase>(type.GetMethods(BindingFlags.Public | BindingFlags.Static))
           let result = (method as MethodInfo)?.ReturnType ?? type
           where result.IsAssignableTo(typeof(IDisposable)) && !result.IsAssignableTo(typeof(Task))
           from parameter in method.GetParameters()
           where parameter.ParameterType == typeof(Stream)
           from flags in new[] { false, true }
           let disposes = Disposes(method, flags)
           where disposes != null
           select new Fact(Method.Of(method), parameter.Name, flags, disposes.Value),
    ];

    static Type[] TypesIn(string file) =>
        file.EndsWith(".Native.dll") ? [] : Assembly.Load(Path.GetFileNameWithoutExtension(file)).GetExportedTypes();

    // Null when the method rejects our made-up arguments.
    static bool? Disposes(MethodBase method, bool flags)
    {
        var stream = new MemoryStream();
        object[] arguments = [.. method.GetParameters().Select(p => Argument(p.ParameterType, stream, flags))];
        try
        {
            ((IDisposable)(method is ConstructorInfo c ? c.Invoke(arguments) : method.Invoke(null, arguments))).Dispose();
            return !stream.CanRead;
        }
        catch (Exception)
        {
            return null;
        }
    }

    static object Argument(Type type, Stream stream, bool flags) =>
        type == typeof(Stream) ? stream
        : type == typeof(bool) ? flags
        : type == typeof(int) ? 4096
        : type == typeof(Encoding) ? Encoding.UTF8
        : type == typeof(ICryptoTransform) ? new ToBase64Transform()
        : type == typeof(ZipArchiveMode) ? ZipArchiveMode.Create
        : type.IsValueType ? Activator.CreateInstance(type)
        : null;
}

// Calls every member without parameters on a disposed object.
static class AfterDispose
{
    public record Fact(string[] Receiver, Method Method, string Exception);

    static readonly Func<IDisposable>[] Samples =
    [
        () => new MemoryStream(),
        () => File.OpenRead(typeof(AfterDispose).Assembly.Location),
        () => new StreamReader(new MemoryStream()),
        () => new StreamWriter(new MemoryStream()),
        () => new StringWriter(),
        () => new BinaryWriter(new BufferedStream(new MemoryStream())),
        () => new GZipStream(new MemoryStream(), CompressionMode.Compress),
        () => new CryptoStream(new MemoryStream(), new ToBase64Transform(), CryptoStreamMode.Write),
        () => new FileSystemWatcher(),
        () => new CancellationTokenSource(),
        () => new SemaphoreSlim(1),
        () => new ManualResetEventSlim(true),
        () => new ManualResetEvent(true),
        () => new CountdownEvent(0),
        () => new System.Timers.Timer(),
        () => new System.Collections.Concurrent.BlockingCollection<int>(),
        () => new HttpClient(),
        () => new HttpClientHandler(),
        () => new HttpRequestMessage(),
        () => new HttpResponseMessage(),
        () => new StringContent(""),
        () => new TcpClient(),
        () => new System.Net.Mail.MailMessage(),
        () => new System.Net.WebSockets.ClientWebSocket(),
        () => new System.Data.DataTable(),
        () => new System.Diagnostics.Activity("sample"),
        () => new System.ComponentModel.BackgroundWorker(),
        () => new Utf8JsonWriter(new MemoryStream()),
        () => JsonDocument.Parse("1"),
        () => SHA256.Create(),
        () => Aes.Create(),
        () => new StringReader(""),
        () => new BinaryReader(new MemoryStream()),
        () => new BufferedStream(new MemoryStream()),
        () => new ZipArchive(new MemoryStream(), ZipArchiveMode.Update),
        () => new System.IO.Pipes.AnonymousPipeServerStream(),
        () => System.IO.MemoryMappedFiles.MemoryMappedFile.CreateNew(null, 1),
        () => System.IO.MemoryMappedFiles.MemoryMappedFile.CreateNew(null, 1).CreateViewAccessor(),
        () => new System.Net.Security.SslStream(new BufferedStream(new MemoryStream())),
        () => new Socket(SocketType.Stream, ProtocolType.Tcp),
        () => new UdpClient(),
        () => new System.Net.HttpListener(),
        () => new System.Net.Mail.SmtpClient(),
        () => new Barrier(1),
        () => new Mutex(),
        () => new ReaderWriterLockSlim(),
        () => new ThreadLocal<int>(),
        () => new System.Security.SecureString(),
        () => new System.Transactions.TransactionScope(),
        () => new System.Data.DataTable().CreateDataReader(),
        () => System.Buffers.MemoryPool<byte>.Shared.Rent(),
        () => System.Diagnostics.Process.GetCurrentProcess(),
        () => System.Xml.XmlWriter.Create(new MemoryStream()),
        () => IncrementalHash.CreateHash(HashAlgorithmName.SHA256),
        () => ECDsa.Create(),
        () => new CertificateRequest("CN=sample", ECDsa.Create(), HashAlgorithmName.SHA256).CreateSelfSigned(DateTime.Now, DateTime.Now),
    ];

    public static List<Fact> Observe() =>
    [
        .. from make in Samples
           let type = Disposed(make).GetType()
           from method in type.GetMethods(BindingFlags.Public | BindingFlags.Instance)
           where method.GetParameters().Length == 0 && !method.IsGenericMethod
           select new Fact(Method.LineageOf(type), Method.Of(method), ExceptionOf(method, Disposed(make))),
    ];

    static IDisposable Disposed(Func<IDisposable> make)
    {
        using var sample = make();
        return sample;
    }

    static string ExceptionOf(MethodInfo method, object receiver)
    {
        try
        {
            var result = method.Invoke(receiver, null);
            // A task and an iterator fail only when they are run.
            (result as Task)?.GetAwaiter().GetResult();
            (result as IEnumerable<int>)?.Any();
            return null;
        }
        catch (Exception error)
        {
            return (error is TargetInvocationException ? error.InnerException : error).GetType().Name;
        }
    }
}
