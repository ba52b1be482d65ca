using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.Data;
using System.Data.Common;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Threading;
using System.Threading.Channels;
using System.Threading.Tasks;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Win32;

static class Services
{
    static void Serve(WebApplicationBuilder builder, string path)
    {
        builder.Services.AddSingleton(File.OpenRead(path));
        var app = builder.Build();
        app.UseRouting();
        app.Run();
    }

    static IResult Download(string path) => Results.Stream(File.OpenRead(path));

    static void EndsWithRequest(HttpResponse response, string path) => response.RegisterForDispose(File.OpenRead(path));

    static void Cached(IMemoryCache cache, string path) => cache.Set(path, File.OpenRead(path));

    static void ScopeNeverEnds(ILogger logger)
    {
        logger.BeginScope("order"); // expect: DL202
    }

    static void ActivityNeverStops(ActivitySource source)
    {
        var activity = source.StartActivity("work"); // expect: DL201
        activity?.SetTag("key", 1);
    }

    static void FluentActivity(ActivitySource source)
    {
        using var activity = source.StartActivity("work")?.SetTag("key", 1);
    }

    static bool Linked(CancellationToken token)
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(token); // expect: DL201
        return source.IsCancellationRequested;
    }

    static object Setting(string name)
    {
        var key = Registry.CurrentUser.OpenSubKey(name); // expect: DL201
        return key?.GetValue(name);
    }

    static bool ReaderLeftOpen(DbCommand command)
    {
        var reader = command.ExecuteReader(); // expect: DL201
        return reader.Read();
    }

    static DbDataReader ReaderClosesConnection(DbProviderFactory factory)
    {
        var connection = factory.CreateConnection(); // expect: DL201 info
        var command = factory.CreateCommand();
        command.Connection = connection;
        return command.ExecuteReader(CommandBehavior.CloseConnection);
    }

    static void Reopened(DbConnection connection)
    {
        connection.Close();
        connection.Open();
        connection.ChangeDatabase("other");
    }

    static void Queued(ConcurrentQueue<Stream> queue, string path) => queue.Enqueue(File.OpenRead(path));

    static bool Sent(ChannelWriter<Stream> writer, string path) => writer.TryWrite(File.OpenRead(path));

    static void Completed(TaskCompletionSource<Stream> source, string path) => source.SetResult(File.OpenRead(path));

    static void DisposedThroughQuery(string path)
    {
        var files = new List<Stream> { File.OpenRead(path) };
        foreach (var file in files.Where(each => each.CanRead).ToList()) file.Dispose();
    }

    static void DisposedAfterBlocking(System.Net.Http.HttpClient client, string url)
    {
        using var first = client.GetStreamAsync(url).Result;
        using var second = client.GetStreamAsync(url).ConfigureAwait(false).GetAwaiter().GetResult();
    }

    static int LeakedAfterBlocking(System.Net.Http.HttpClient client, string url)
    {
        var body = client.GetStreamAsync(url).Result; // expect: DL201
        return body.ReadByte();
    }

    static async Task DisposedAfterAll(System.Net.Http.HttpClient client, string url)
    {
        foreach (var body in await Task.WhenAll(client.GetStreamAsync(url), client.GetStreamAsync(url))) body.Dispose();
    }

    static async Task ServesOnce(WebApplicationBuilder builder)
    {
        var app = builder.Build(); // expect: DL201
        app.MapGet("/", () => "Hello");
        await app.StartAsync();
        await app.StopAsync();
    }

    static void ServesUntilExit(WebApplicationBuilder builder)
    {
        var app = builder.Build();
        app.MapGet("/", () => "Hello");
        app.Run();
    }
}
