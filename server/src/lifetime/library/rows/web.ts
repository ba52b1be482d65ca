// ASP.NET Core, Blazor, and ASP.NET on .NET Framework.
import type { MemberRow, TypeRow } from "../row.ts";
import {
  each,
  FRESH,
  FRESH_LIGHTWEIGHT,
  fromPackage,
  MAY_KEEP,
  needs,
  role,
  SHARED,
  TAKES_OVER,
  takes,
  types,
  withTrait,
  wraps,
} from "./shorthand.ts";

const CORE = "Microsoft.AspNetCore";
/** The framework disposes the stream once it has sent the result. */
const SENDS_FILE: MemberRow = wraps("fileStream");

export const webRows: readonly TypeRow[] = [
  { type: `${CORE}.Builder.WebApplicationBuilder`, members: { Build: FRESH } },
  // Run disposes the application, which stays usable while RunAsync's task runs.
  { type: `${CORE}.Builder.WebApplication`, members: { "Run*": { receiver: "handedOver" } } },
  { type: `${CORE}.Hosting.IWebHostBuilder`, members: { Build: FRESH } },
  { type: `${CORE}.Hosting.WebHostExtensions`, members: each("Run* WaitForShutdown*", takes("host", "handedOver")) },
  {
    type: `${CORE}.Hosting.HostingAbstractionsWebHostBuilderExtensions`,
    members: { Start: FRESH, UseServer: TAKES_OVER },
  },
  { type: `${CORE}.Hosting.ListenOptionsHttpsExtensions`, members: { UseHttps: TAKES_OVER } },
  ...types(`${CORE}.DataProtection`, "DataProtectionBuilderExtensions DataProtectionProvider", { "*": TAKES_OVER }),
  { type: `${CORE}.Server.Kestrel.Https.CertificateLoader`, members: { LoadFromStoreCert: FRESH } },
  {
    type: `${CORE}.Server.Kestrel.Transport.Sockets.SocketConnectionContextFactory`,
    members: { Create: { ...FRESH, ...wraps("socket") } },
  },
  { type: `${CORE}.Connections.IConnectionFactory`, members: { ConnectAsync: FRESH } },
  { type: `${CORE}.Connections.IConnectionListenerFactory`, members: { BindAsync: FRESH } },
  { type: `${CORE}.Connections.IConnectionListener`, members: { AcceptAsync: FRESH } },
  { type: `${CORE}.Connections.DefaultConnectionContext`, traits: ["lightweight"] },
  { type: `${CORE}.Authentication.OAuth.OAuthTokenResponse`, members: { Success: takes("response", "handedOver") } },

  {
    type: `${CORE}.Http.HttpResponse`,
    members: { "RegisterForDispose*": TAKES_OVER, ...each("OnCompleted OnStarting", MAY_KEEP) },
  },
  { type: `${CORE}.Http.Features.IFeatureCollection`, members: each("Set set_Item", TAKES_OVER) },
  // The server ends these with the request.
  { type: `${CORE}.Http.IFormFile`, members: { OpenReadStream: FRESH_LIGHTWEIGHT } },
  { type: `${CORE}.Http.WebSocketManager`, members: { AcceptWebSocketAsync: FRESH_LIGHTWEIGHT } },
  { type: `${CORE}.Http.FormFile`, members: { ".ctor": needs("baseStream") } },
  ...types(`${CORE}.Http`, "Results TypedResults", { File: SENDS_FILE, Stream: wraps("stream") }),
  ...types(`${CORE}.Mvc`, "ControllerBase RazorPages.PageBase RazorPages.PageModel", { File: SENDS_FILE }),
  { type: `${CORE}.Mvc.FileStreamResult`, members: { ".ctor": SENDS_FILE, set_FileStream: TAKES_OVER } },
  ...withTrait("emptyDispose", CORE, "Mvc.Controller SignalR.Hub"),
  {
    type: `${CORE}.SignalR.Hub`,
    members: { OnConnectedAsync: role("setsUp"), OnDisconnectedAsync: role("tearsDown") },
  },
  {
    type: `${CORE}.ResponseCompression.ICompressionProvider`,
    members: { CreateStream: { ...FRESH, ...needs("outputStream") } },
  },
  {
    type: `${CORE}.Mvc.Infrastructure.IHttpRequestStreamReaderFactory`,
    members: { CreateReader: { ...FRESH, ...needs("stream") } },
  },
  {
    type: `${CORE}.Mvc.Infrastructure.IHttpResponseStreamWriterFactory`,
    members: { CreateWriter: { ...FRESH, ...needs("stream") } },
  },
  ...types(`${CORE}.WebUtilities`, "BufferedReadStream FileBufferingReadStream", { ".ctor": needs("inner") }),
  ...types(`${CORE}.WebUtilities`, "FormReader HttpRequestStreamReader HttpResponseStreamWriter MultipartReader", {
    ".ctor": needs("stream"),
  }),
  { type: `${CORE}.WebUtilities.HttpResponseStreamWriter`, traits: ["writer", "disposalDoesIo"] },
  // These only set a flag, or pass the call on to a store that does.
  ...withTrait("lightweight", `${CORE}.Identity`, "IRoleStore`1 IUserStore`1 RoleManager`1 UserManager`1"),

  { type: `${CORE}.Components.ComponentBase`, members: { "OnInitialized*": role("setsUp") } },
  { type: `${CORE}.Components.Rendering.RenderTreeBuilder`, traits: ["lightweight"], members: { "Add*": MAY_KEEP } },
  { type: `${CORE}.Components.NavigationManager`, members: { RegisterLocationChangingHandler: FRESH } },
  { type: `${CORE}.Components.PersistentComponentState`, members: { "RegisterOn*": FRESH } },
  { type: `${CORE}.Components.Forms.IBrowserFile`, members: { OpenReadStream: FRESH } },
  // JavaScript may dispose a reference that it is given.
  ...types("Microsoft.JSInterop", "IJSObjectReference IJSRuntime JSObjectReferenceExtensions JSRuntimeExtensions", {
    "Invoke*": takes("args", "unknown"),
  }),
  { type: "Microsoft.JSInterop.DotNetObjectReference", members: { Create: MAY_KEEP } },
  { type: "Microsoft.JSInterop.DotNetStreamReference", members: { ".ctor": wraps("stream", "leaveOpen") } },
  { type: "Microsoft.JSInterop.IJSStreamReference", members: { OpenReadStreamAsync: FRESH } },

  // A page disposes its tree of controls, and they hold nothing.
  {
    type: "System.Web.UI.Control",
    traits: ["harmlessWithSubclasses"],
    members: { ...each("OnInit OnLoad", role("setsUp")), OnUnload: role("tearsDown") },
  },
  { type: "System.Web.UI.ControlCollection", members: { "Add*": TAKES_OVER } },
  ...withTrait("harmlessWithSubclasses", "System.Web", "UI.HtmlTextWriter UI.WebControls.Style Services.WebService"),
  { type: "System.Web.IHttpModule", members: { Init: role("setsUp"), Dispose: role("tearsDown") } },
  ...types("System.Web", "HttpContext HttpContextBase", { DisposeOnPipelineCompleted: TAKES_OVER }),
  ...types("System.Web", "HttpResponse HttpResponseBase", each("AddCacheDependency set_Filter set_Output", TAKES_OVER)),
  {
    type: "System.Web.Caching.Cache",
    members: { ...each("Add Insert set_Item", TAKES_OVER), ...each("Get get_Item", SHARED) },
  },
  ...types(
    "System.Web",
    "HttpApplicationState HttpApplicationStateBase HttpSessionStateBase SessionState.HttpSessionState",
    { Add: TAKES_OVER },
  ),
  ...types("System.Web", "HttpApplicationState HttpApplicationStateBase", { Set: TAKES_OVER }),
  { type: "System.Web.Caching.AggregateCacheDependency", members: { Add: TAKES_OVER } },
  { type: "System.Web.Hosting.HostingEnvironment", members: each("Impersonate SetCultures", FRESH) },
  { type: "System.Web.Hosting.VirtualFile", members: { Open: FRESH } },
  { type: "System.Web.Routing.RouteCollection", members: each("GetReadLock GetWriteLock", FRESH) },
  ...fromPackage("Microsoft.AspNet.Mvc", [
    { type: "System.Web.Mvc.Controller", traits: ["emptyDispose"], members: { File: SENDS_FILE } },
    { type: "System.Web.Mvc.FileStreamResult", members: { ".ctor": SENDS_FILE } },
  ]),
  ...fromPackage("Microsoft.AspNet.WebApi.Core", [
    { type: "System.Web.Http.ApiController", traits: ["emptyDispose"] },
    { type: "System.Web.Http.HttpConfiguration", traits: ["lightweight"] },
  ]),
];
