// Dependency injection, the generic host, logging, configuration and caching.
import type { MemberRow, TypeRow } from "../row.ts";
import {
  aliasOf,
  BORROWS,
  each,
  FRESH,
  FRESH_LIGHTWEIGHT,
  fromPackage,
  MAY_KEEP,
  role,
  SHARED,
  TAKES_OVER,
  takes,
  types,
  viewOf,
  WORKS_AFTER_DISPOSE,
  withTrait,
  wraps,
} from "./shorthand.ts";

const INJECTION = "Microsoft.Extensions.DependencyInjection";
const HOSTING = "Microsoft.Extensions.Hosting";
const LOGGING = "Microsoft.Extensions.Logging";
const CACHING = "Microsoft.Extensions.Caching.Memory";
/** Listeners are usually meant to last as long as what they listen to. */
const LISTENS: MemberRow = { ...FRESH_LIGHTWEIGHT, ...MAY_KEEP, ...role("subscribes") };

export const hostingRows: readonly TypeRow[] = [
  ...withTrait(
    "throwsAfterDispose",
    "Microsoft.Extensions",
    `Caching.Memory.IMemoryCache DependencyInjection.IServiceScope DependencyInjection.ServiceProvider Hosting.IHost`,
  ),
  ...withTrait(
    "singletonService",
    "Microsoft.Extensions",
    `Caching.Memory.IMemoryCache Configuration.IConfiguration DependencyInjection.IServiceScopeFactory
     Hosting.IHostApplicationLifetime Hosting.IHostEnvironment Logging.ILogger Logging.ILoggerFactory
     Options.IOptions\`1 Options.IOptionsMonitor\`1`,
  ),
  ...withTrait("singletonService", "System", "Net.Http.IHttpClientFactory TimeProvider"),
  // A container disposes the services that it makes, when it or their scope is disposed.
  { type: "System.IServiceProvider", members: { GetService: viewOf("receiver") } },
  {
    type: `${INJECTION}.ServiceProviderServiceExtensions`,
    members: { "Get*": viewOf("provider"), ...each("CreateAsyncScope CreateScope", { ...BORROWS, ...FRESH }) },
  },
  { type: `${INJECTION}.ServiceProviderKeyedServiceExtensions`, members: { "Get*": viewOf("provider") } },
  { type: `${INJECTION}.IServiceScopeFactory`, members: { CreateScope: FRESH } },
  {
    type: `${INJECTION}.IServiceScope`,
    traits: ["serviceScope"],
    members: { get_ServiceProvider: viewOf("receiver") },
  },
  { type: `${INJECTION}.AsyncServiceScope`, members: { ".ctor": wraps("serviceScope") } },
  {
    type: `${INJECTION}.ActivatorUtilities`,
    members: { CreateInstance: { parameters: { provider: { neededBy: "result" }, parameters: "unknown" } } },
  },
  // A root provider is usually built to last as long as the process, or for one test.
  {
    type: `${INJECTION}.ServiceCollectionContainerBuilderExtensions`,
    members: { BuildServiceProvider: FRESH_LIGHTWEIGHT },
  },
  ...types(
    INJECTION,
    "ServiceCollectionServiceExtensions ServiceDescriptor Extensions.ServiceCollectionDescriptorExtensions",
    { "*": TAKES_OVER },
  ),

  ...withTrait("moderate", "Microsoft.AspNetCore.Hosting", "IWebHost"),
  { type: `${HOSTING}.IHost`, members: { get_Services: viewOf("receiver") } },
  ...types(HOSTING, "HostApplicationBuilder IHostBuilder", { Build: FRESH }),
  { type: `${HOSTING}.HostingAbstractionsHostBuilderExtensions`, members: { "Start*": FRESH } },
  // Run disposes the host, and the process ends after WaitForShutdown. The host stays usable while their tasks run.
  {
    type: `${HOSTING}.HostingAbstractionsHostExtensions`,
    members: each("Run* WaitForShutdown*", takes("host", "handedOver")),
  },
  { type: `${HOSTING}.IHostedService`, members: { StartAsync: role("setsUp"), StopAsync: role("tearsDown") } },
  {
    type: `${HOSTING}.IHostedLifecycleService`,
    members: {
      ...each("StartedAsync StartingAsync", role("setsUp")),
      ...each("StoppedAsync StoppingAsync", role("tearsDown")),
    },
  },
  { type: `${HOSTING}.BackgroundService`, members: { ExecuteAsync: role("setsUp") } },

  { type: `${LOGGING}.ILogger`, members: { BeginScope: FRESH, Log: BORROWS } },
  { type: `${LOGGING}.LoggerExtensions`, members: { BeginScope: FRESH, "Log*": BORROWS } },
  { type: `${LOGGING}.IExternalScopeProvider`, members: { Push: FRESH } },
  ...withTrait(
    "moderate",
    "Microsoft.Extensions",
    `DependencyInjection.AsyncServiceScope DependencyInjection.IServiceScope Hosting.IHost Logging.ILoggerProvider
     Options.OptionsMonitor\`1`,
  ),
  // A factory has to outlive its loggers, which are kept everywhere.
  {
    type: `${LOGGING}.ILoggerFactory`,
    traits: ["lightweight"],
    members: { AddProvider: TAKES_OVER, CreateLogger: viewOf("receiver") },
  },
  { type: `${LOGGING}.LoggerFactoryExtensions`, members: { CreateLogger: viewOf("factory") } },
  { type: `${LOGGING}.LoggingBuilderExtensions`, members: { AddProvider: TAKES_OVER } },
  { type: `${LOGGING}.TraceSourceFactoryExtensions`, members: { AddTraceSource: takes("listener", "handedOver") } },
  ...withTrait(
    "harmless",
    LOGGING,
    "Abstractions.NullLoggerFactory Abstractions.NullLoggerProvider Debug.DebugLoggerProvider",
  ),

  ...types("Microsoft.Extensions.Options", "IOptionsMonitor`1 OptionsMonitorExtensions", { OnChange: LISTENS }),
  { type: "Microsoft.Extensions.Primitives.ChangeToken", members: { OnChange: LISTENS } },
  { type: "Microsoft.Extensions.Primitives.IChangeToken", members: { RegisterChangeCallback: LISTENS } },
  // These hold a file watcher only if they are asked to reload on changes.
  ...withTrait(
    "lightweight",
    "Microsoft.Extensions.Configuration",
    "ChainedConfigurationProvider ConfigurationManager ConfigurationRoot FileConfigurationProvider",
  ),
  { type: "Microsoft.Extensions.FileProviders.PhysicalFileProvider", traits: ["lightweight"] },
  { type: "Microsoft.Extensions.FileProviders.IFileInfo", members: { CreateReadStream: FRESH } },
  // The stream is read, and then disposed, when the configuration is built.
  ...types(
    "Microsoft.Extensions.Configuration",
    "IniConfigurationExtensions JsonConfigurationExtensions XmlConfigurationExtensions",
    {
      "Add*": takes("stream", "unknown"),
    },
  ),

  { type: `${CACHING}.MemoryCache`, traits: ["lightweight", "madeToLast"] },
  // An entry enters the cache when it is disposed.
  { type: `${CACHING}.IMemoryCache`, members: { CreateEntry: FRESH, TryGetValue: { out: "shared" } } },
  { type: `${CACHING}.ICacheEntry`, members: { set_Value: TAKES_OVER, "get_*": WORKS_AFTER_DISPOSE } },
  {
    type: `${CACHING}.CacheEntryExtensions`,
    members: { SetValue: takes("value", "handedOver"), "*": aliasOf("entry") },
  },
  {
    type: `${CACHING}.CacheExtensions`,
    members: { Set: { ...takes("value", "handedOver"), ...SHARED }, "Get*": SHARED, TryGetValue: { out: "shared" } },
  },
  { type: "Microsoft.Extensions.ObjectPool.ObjectPool`1", members: { Return: TAKES_OVER } },
  { type: "System.Runtime.Caching.ObjectCache", members: { ...each("Add* Set set_Item", TAKES_OVER), "Get*": SHARED } },
  // The cache disposes a monitor with its entry.
  { type: "System.Runtime.Caching.ChangeMonitor", traits: ["lightweight"] },

  { type: "System.ComponentModel.Composition.Primitives.ComposablePartCatalog", traits: ["lightweight"] },
  // Disposing a container disposes the parts that it has composed.
  { type: "System.ComponentModel.Composition.Hosting.CompositionContainer", traits: ["lightweight"] },
  {
    type: "System.ComponentModel.Composition.AttributedModelServices",
    members: each("AddExportedValue ComposeExportedValue", takes("exportedValue", "handedOver")),
  },
  { type: "System.ComponentModel.Composition.ExportFactory`1", members: { CreateExport: FRESH } },

  ...fromPackage("Autofac", [
    { type: "Autofac.ILifetimeScope", members: { BeginLifetimeScope: FRESH } },
    { type: "Autofac.ResolutionExtensions", members: { "Resolve*": viewOf("context") } },
  ]),
  ...fromPackage("Serilog", [{ type: "Serilog.Context.LogContext", members: { "Push*": FRESH } }]),
  ...fromPackage("Microsoft.Orleans.Core.Abstractions", [
    ...types("Orleans", "Grain IGrainBase", { OnActivateAsync: role("setsUp"), OnDeactivateAsync: role("tearsDown") }),
  ]),
];
