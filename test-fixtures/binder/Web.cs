using System;
using System.Net.Http;
using System.Threading;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddSingleton<Settings>();
builder.Services.AddSingleton(provider => new HttpClient());
builder.Services.AddSingleton<IDisposable>(new HttpClient());
builder.Services.AddScoped(typeof(Settings), provider => provider.GetRequiredService<Settings>());
builder.Services.AddHttpClient("named", client => client.Timeout = TimeSpan.FromSeconds(1));
builder.Services.Configure<Settings>(builder.Configuration.GetSection("Settings"));
builder.Services.AddOptions<Settings>().Configure(settings => settings.Name = Describe());

await using var app = builder.Build();
app.Use(async (context, next) => await next());
app.Use(async (context, next) => await next(context));
app.Use(next => context => next(context));
app.MapGet("/", () => "text").WithName("root");
app.MapGet("/raw", context => context.Response.WriteAsync("text"));
app.MapGet("/group", Describe);
app.MapPost("/item", async (HttpClient client, CancellationToken token) => Results.Ok(await client.GetStringAsync("", token)));
app.Logger.LogInformation("Started {Name}", Describe());
await app.RunAsync();

static string Describe() => nameof(Settings);

file class Settings
{
    public string Name { get; set; }
}
