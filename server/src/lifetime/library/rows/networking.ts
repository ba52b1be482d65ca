// HTTP, sockets, TLS, web sockets and mail.
import type { MemberRow, TypeRow } from "../row.ts";
import {
  BORROWS,
  DISPOSES_RECEIVER,
  each,
  FLUENT,
  FRESH,
  FRESH_HARMLESS,
  fromPackage,
  MAY_KEEP,
  needs,
  role,
  STREAM_OF_RECEIVER,
  TAKES_OVER,
  takes,
  types,
  UNOWNED,
  viewOf,
  WORKS_AFTER_DISPOSE,
  withTrait,
  wraps,
  wrapsOnlyWhen,
} from "./shorthand.ts";

const HTTP = "System.Net.Http";
const OWNS_HANDLER: MemberRow = takes("handler", { wrappedBy: "result", when: "disposeHandler" });
/** A handler gives the response as soon as its headers have come, and leaves the body on the connection. */
const STREAMED_RESPONSE: MemberRow = { ...FRESH, resultIs: "moderate" };
/** By default a client reads the whole body and releases the connection before it returns the response. */
const BUFFERED_RESPONSE: MemberRow = { ...FRESH, resultIs: "lightweight" };
const RESPONSE_CONTENT_READ = 0;
const RESPONSE: readonly MemberRow[] = [
  { having: ["completionOption"], heavyUnless: { parameter: "completionOption", is: RESPONSE_CONTENT_READ } },
  BUFFERED_RESPONSE,
];
const TELLS_IF_CONNECTED: MemberRow = role("worksAfterDispose", "tellsIfSpent");
const SENDS_CONTENT: MemberRow = { ...BUFFERED_RESPONSE, ...takes("content", "handedOver") };
const OWNS_VALUE: MemberRow = takes("value", { wrappedBy: "receiver" });

export const networkingRows: readonly TypeRow[] = [
  ...withTrait(
    "throwsAfterDispose",
    "System.Net",
    `Http.HttpContent Http.HttpMessageInvoker Http.HttpResponseMessage HttpListener Mail.SmtpClient Sockets.Socket
     Sockets.TcpClient Sockets.UdpClient WebSockets.WebSocket`,
  ),
  { type: `${HTTP}.HttpMessageInvoker`, members: { ".ctor": OWNS_HANDLER, "Send*": STREAMED_RESPONSE } },
  {
    type: `${HTTP}.HttpClient`,
    traits: ["connectionPool"],
    members: {
      ".ctor": OWNS_HANDLER,
      ...each("GetAsync Send*", RESPONSE),
      DeleteAsync: BUFFERED_RESPONSE,
      ...each("PatchAsync PostAsync PutAsync", SENDS_CONTENT),
      GetStreamAsync: { ...FRESH, resultHolds: "response" },
      "get_*": WORKS_AFTER_DISPOSE,
    },
  },
  {
    type: `${HTTP}.Json.HttpClientJsonExtensions`,
    members: each("PatchAsJsonAsync PostAsJsonAsync PutAsJsonAsync", BUFFERED_RESPONSE),
  },
  {
    type: `${HTTP}.HttpMessageHandler`,
    traits: ["emptyDispose"],
    members: { "Send*": STREAMED_RESPONSE, "get_*": WORKS_AFTER_DISPOSE },
  },
  { type: `${HTTP}.DelegatingHandler`, members: { ".ctor": wraps("innerHandler"), set_InnerHandler: OWNS_VALUE } },
  { type: `${HTTP}.MessageProcessingHandler`, members: { ".ctor": wraps("innerHandler") } },
  ...withTrait("lightweight", HTTP, "HttpRequestMessage HttpResponseMessage"),
  ...withTrait("singleUse", "System.Net", "Http.HttpResponseMessage WebResponse"),
  ...withTrait("moderate", HTTP, "HttpMessageHandler HttpMessageInvoker"),
  ...types(HTTP, "HttpRequestMessage HttpResponseMessage", {
    set_Content: OWNS_VALUE,
    get_Content: viewOf("receiver"),
    "get_*": WORKS_AFTER_DISPOSE,
  }),
  {
    type: `${HTTP}.HttpResponseMessage`,
    members: {
      EnsureSuccessStatusCode: { ...FLUENT, ...role("worksAfterDispose", "checksStatus") },
      set_RequestMessage: TAKES_OVER,
    },
  },
  {
    type: `${HTTP}.HttpContent`,
    members: {
      "ReadAsStream*": viewOf("receiver"),
      ...each("CopyTo* LoadIntoBufferAsync ReadAsByteArrayAsync ReadAsStringAsync", role("readsToEnd")),
      get_Headers: WORKS_AFTER_DISPOSE,
    },
  },
  { type: `${HTTP}.Json.HttpContentJsonExtensions`, members: { ReadFromJsonAsync: role("readsToEnd") } },
  ...withTrait("harmlessWithSubclasses", HTTP, "ByteArrayContent ReadOnlyMemoryContent Json.JsonContent"),
  { type: `${HTTP}.StreamContent`, traits: ["reader"], members: { ".ctor": wraps("content") } },
  {
    type: `${HTTP}.MultipartContent`,
    traits: ["lightweight"],
    members: { Add: takes("content", { wrappedBy: "receiver" }) },
  },
  // The factory pools the handlers, so its clients may be disposed but need not be.
  ...types(HTTP, "IHttpClientFactory HttpClientFactoryExtensions", { CreateClient: UNOWNED }),
  ...types(HTTP, "IHttpMessageHandlerFactory HttpMessageHandlerFactoryExtensions", { CreateHandler: UNOWNED }),

  {
    type: "System.Net.WebClient",
    // It is a Component, and adds nothing to Dispose.
    traits: ["lightweight"],
    members: { ...each("OpenRead OpenReadTaskAsync OpenWrite OpenWriteTaskAsync", FRESH), "*": WORKS_AFTER_DISPOSE },
  },
  {
    type: "System.Net.WebRequest",
    members: each("EndGetRequestStream EndGetResponse GetRequestStream* GetResponse*", FRESH),
  },
  { type: "System.Net.WebResponse", members: { GetResponseStream: STREAM_OF_RECEIVER, "get_*": WORKS_AFTER_DISPOSE } },
  { type: "System.Net.WebException", members: { ".ctor": TAKES_OVER, get_Response: UNOWNED } },
  {
    type: "System.Net.HttpListener",
    members: { Abort: DISPOSES_RECEIVER, Stop: role("windsDown"), get_IsListening: WORKS_AFTER_DISPOSE },
  },
  // A handler is expected to close these, although it did not make them.
  { type: "System.Net.HttpListenerContext", members: { get_Response: UNOWNED } },
  { type: "System.Net.HttpListenerRequest", members: { get_InputStream: UNOWNED } },
  { type: "System.Net.HttpListenerResponse", members: { get_OutputStream: UNOWNED } },
  { type: "System.Net.NetworkCredential", members: each(".ctor set_SecurePassword", BORROWS) },

  {
    type: "System.Net.Sockets.Socket",
    members: {
      ".ctor": wraps("handle"),
      // Given a socket to accept into, these return that one.
      ...each("AcceptAsync BeginAccept", { having: ["acceptSocket"], ...MAY_KEEP, ...UNOWNED }),
      ...each("Accept* EndAccept", FRESH),
      Connect: role("connects"),
      // Its Completed handler is how a connected socket reaches its user.
      ConnectAsync: [{ having: ["e"], receiver: "unknown" }, role("connects")],
      DuplicateAndClose: DISPOSES_RECEIVER,
      ...each("get_AddressFamily get_ProtocolType get_SocketType", WORKS_AFTER_DISPOSE),
      get_Connected: TELLS_IF_CONNECTED,
      "*": { having: ["e"], ...takes("e", "usedLater"), receiver: "usedLater" },
    },
  },
  {
    type: "System.Net.Sockets.SocketTaskExtensions",
    members: { AcceptAsync: [{ having: ["acceptSocket"], ...takes("acceptSocket", "unknown"), ...UNOWNED }, FRESH] },
  },
  {
    type: "System.Net.Sockets.SocketAsyncEventArgs",
    members: { ...each("get_AcceptSocket get_ConnectSocket", UNOWNED), "get_*": WORKS_AFTER_DISPOSE },
  },
  { type: "System.Net.Sockets.SendPacketsElement", members: { ".ctor": needs("fileStream") } },
  {
    type: "System.Net.Sockets.NetworkStream",
    traits: ["reader"],
    members: { ".ctor": wrapsOnlyWhen("socket", "ownsSocket") },
  },
  ...types("System.Net.Sockets", "TcpClient UdpClient", {
    set_Client: OWNS_VALUE,
    get_Client: { ...STREAM_OF_RECEIVER, ...WORKS_AFTER_DISPOSE },
  }),
  {
    type: "System.Net.Sockets.TcpClient",
    members: {
      ...each("Connect ConnectAsync", role("connects")),
      GetStream: STREAM_OF_RECEIVER,
      get_Connected: TELLS_IF_CONNECTED,
    },
  },
  {
    type: "System.Net.Sockets.TcpListener",
    members: {
      ...each("Accept* EndAccept*", FRESH),
      // Dispose only calls Stop.
      Stop: { ...DISPOSES_RECEIVER, ...WORKS_AFTER_DISPOSE },
      Start: role("reopens"),
      get_Server: { ...STREAM_OF_RECEIVER, ...WORKS_AFTER_DISPOSE },
      "get_*": WORKS_AFTER_DISPOSE,
    },
  },
  ...types("System.Net.Security", "AuthenticatedStream NegotiateStream SslStream", {
    ".ctor": wraps("innerStream", "leaveInnerStreamOpen"),
  }),
  { type: "System.Net.Security.SslStream", members: each("AuthenticateAs* BeginAuthenticateAs*", MAY_KEEP) },
  { type: "System.Net.Security.SslStreamCertificateContext", members: { Create: MAY_KEEP } },
  { type: "System.Net.Security.SslCertificateTrust", members: { "Create*": MAY_KEEP } },
  {
    type: "System.Net.Quic.QuicConnection",
    members: {
      ...each("AcceptInboundStreamAsync ConnectAsync OpenOutboundStreamAsync", FRESH),
      CloseAsync: { receiver: "borrowed" },
    },
  },
  { type: "System.Net.Quic.QuicListener", members: each("AcceptConnectionAsync ListenAsync", FRESH) },
  { type: "System.Net.ServerSentEvents.SseParser", members: { Create: needs("sseStream") } },

  { type: "System.Net.WebSockets.ClientWebSocket", members: { Abort: DISPOSES_RECEIVER } },
  {
    type: "System.Net.WebSockets.WebSocket",
    members: {
      CreateClientWebSocket: wraps("innerStream"),
      CreateFromStream: wraps("stream"),
      // The closing handshake releases the connection, but messages may still arrive while it runs.
      CloseAsync: { receiver: "handedOver" },
      ...each("Abort get_*", WORKS_AFTER_DISPOSE),
    },
  },
  {
    type: "System.Net.WebSockets.WebSocketStream",
    members: {
      Create: [{ having: ["closeTimeout"], ...wraps("webSocket") }, ...wrapsOnlyWhen("webSocket", "ownsWebSocket")],
      ...each("CreateReadableMessageStream CreateWritableMessageStream", needs("webSocket")),
    },
  },

  // A message holds something only through its attachments, which are followed on their own.
  {
    type: "System.Net.Mail.MailMessage",
    traits: ["lightweight"],
    members: {
      ...each("get_Bcc get_Body get_CC get_From get_Subject get_To", WORKS_AFTER_DISPOSE),
      // An attached file stays locked until the message is disposed.
      get_Attachments: { roles: ["acquires"] },
    },
  },
  ...types("System.Net.Mail", "AlternateView Attachment AttachmentBase LinkedResource", {
    ".ctor": [{ having: ["fileName"], resultIs: "heavy" }, wraps("contentStream")],
  }),
  { type: "System.Net.Mail.AttachmentBase", traits: ["reader"] },
  ...types("System.Net.Mail", "AlternateView Attachment LinkedResource", { "Create*": FRESH_HARMLESS }),
  { type: "System.Net.Mail.SmtpClient", members: { SendAsync: { ...MAY_KEEP, receiver: "unknown" } } },

  {
    type: "System.ServiceModel.ICommunicationObject",
    members: {
      Abort: { ...DISPOSES_RECEIVER, ...WORKS_AFTER_DISPOSE },
      BeginClose: DISPOSES_RECEIVER,
      get_State: WORKS_AFTER_DISPOSE,
    },
  },
  // Closing a factory closes its channels, so it has to outlive them.
  { type: "System.ServiceModel.ChannelFactory`1", members: { "CreateChannel*": { ...UNOWNED, receiver: "unknown" } } },
  ...withTrait("lightweight", "System.ServiceModel.Channels", "Message MessageBuffer MessageProperties"),
  { type: "System.ServiceModel.Channels.Message", members: { CreateMessage: MAY_KEEP } },
  { type: "System.ServiceModel.OperationContextScope", members: { ".ctor": BORROWS } },
  { type: "System.ServiceModel.Web.WebOperationContext", members: { CreateStreamResponse: TAKES_OVER } },
  { type: "System.Web.Services.Protocols.WebClientProtocol", traits: ["lightweight"] },
  { type: "System.Messaging.Message", traits: ["harmless"] },

  ...fromPackage("Grpc.Net.Client", [
    { type: "Grpc.Net.Client.GrpcChannel", traits: ["connectionPool"], members: { ForAddress: FRESH } },
  ]),
  // A call that runs to its end releases everything; Dispose only cancels one that has not.
  ...fromPackage(
    "Grpc.Core.Api",
    withTrait(
      "lightweight",
      "Grpc.Core",
      "AsyncClientStreamingCall`2 AsyncDuplexStreamingCall`2 AsyncServerStreamingCall`1 AsyncUnaryCall`1",
    ),
  ),
];
