// JSON and XML.
import type { MemberRow, TypeRow } from "../row.ts";
import {
  BORROWS,
  each,
  FRESH,
  FRESH_HARMLESS,
  FRESH_OUT,
  fromPackage,
  MAY_KEEP,
  needs,
  role,
  takes,
  types,
  viewOf,
  WORKS_AFTER_DISPOSE,
  withTrait,
  wraps,
} from "./shorthand.ts";

const TEXT_JSON = "System.Text.Json";
const VIEW: MemberRow = viewOf("receiver");

/** By default these leave their input or output open, and their settings may say otherwise. */
function leavesOpen(parameter: string): MemberRow[] {
  return [
    { having: [parameter, "settings"], ...takes(parameter, "unknown"), ...role("closesBySettings") },
    needs(parameter),
  ];
}

export const serializationRows: readonly TypeRow[] = [
  ...withTrait("throwsAfterDispose", TEXT_JSON, "JsonDocument Utf8JsonWriter"),
  ...withTrait("throwsAfterDispose", "System.Xml", "XmlWriter"),
  {
    type: `${TEXT_JSON}.JsonDocument`,
    traits: ["moderate"],
    members: { "Parse*": FRESH, TryParseValue: FRESH_OUT, get_RootElement: VIEW },
  },
  {
    type: `${TEXT_JSON}.JsonElement`,
    members: {
      ...each("EnumerateArray EnumerateObject GetProperty get_Item", VIEW),
      TryGetProperty: { out: { viewOf: "receiver" } },
    },
  },
  { type: `${TEXT_JSON}.JsonProperty`, members: { get_Value: VIEW } },
  ...withTrait(
    "viewsDocument",
    TEXT_JSON,
    "JsonElement JsonElement.ArrayEnumerator JsonElement.ObjectEnumerator JsonProperty",
  ),
  ...types(`${TEXT_JSON}.Nodes`, "JsonArray JsonObject", { Create: { having: ["element"], ...viewOf("element") } }),
  ...withTrait("harmless", TEXT_JSON, "JsonElement.ArrayEnumerator JsonElement.ObjectEnumerator"),
  ...types(
    TEXT_JSON,
    "JsonElement.ArrayEnumerator JsonElement.ObjectEnumerator",
    each("GetEnumerator get_Current", VIEW),
  ),
  {
    type: `${TEXT_JSON}.JsonSerializer`,
    members: { SerializeToDocument: FRESH, DeserializeAsyncEnumerable: viewOf("utf8Json"), "Serialize*": BORROWS },
  },
  {
    type: `${TEXT_JSON}.Utf8JsonWriter`,
    traits: ["writer", "disposalDoesIo"],
    members: {
      ".ctor": needs("utf8Json"),
      Reset: takes("utf8Json", { neededBy: "receiver" }),
      "Flush*": role("flushes"),
      "get_*": WORKS_AFTER_DISPOSE,
    },
  },

  {
    type: "System.Xml.XmlReader",
    traits: ["disposeOnlyCloses", "reader"],
    members: {
      Create: [
        { having: ["inputUri"], resultIs: "heavy" },
        { having: ["input"], resultIs: "harmless" },
        ...leavesOpen("input"),
        wraps("reader"),
      ],
      ReadSubtree: FRESH_HARMLESS,
      ...each("get_EOF get_ReadState", WORKS_AFTER_DISPOSE),
    },
  },
  { type: "System.Xml.XmlNodeReader", traits: ["harmless"] },
  {
    type: "System.Xml.XmlTextReader",
    members: {
      ".ctor": [
        { having: ["url"], lacking: ["input"], resultIs: "heavy" },
        { having: ["xmlFragment"], resultIs: "harmless" },
        wraps("input xmlFragment"),
      ],
    },
  },
  {
    type: "System.Xml.XmlValidatingReader",
    members: { ".ctor": [{ having: ["xmlFragment"], resultIs: "harmless" }, wraps("reader xmlFragment")] },
  },
  {
    type: "System.Xml.XmlWriter",
    traits: ["writer", "disposeOnlyCloses"],
    members: {
      Create: [{ having: ["outputFileName"], resultIs: "heavy" }, ...leavesOpen("output")],
      "Flush*": role("flushes", "worksAfterDispose"),
      get_WriteState: WORKS_AFTER_DISPOSE,
    },
  },
  { type: "System.Xml.XmlReaderSettings", members: { set_CloseInput: role("makesClosing") } },
  { type: "System.Xml.XmlWriterSettings", members: { set_CloseOutput: role("makesClosing") } },
  {
    type: "System.Xml.XmlTextWriter",
    members: {
      // Over a TextWriter, the one overload without an encoding, it writes straight through.
      ".ctor": [
        { having: ["filename"], resultIs: "heavy" },
        { lacking: ["encoding"], resultIs: "harmless" },
        wraps("w"),
      ],
    },
  },
  {
    type: "System.Xml.XmlDictionaryReader",
    members: {
      CreateDictionaryReader: wraps("reader"),
      "Create*": [{ having: ["buffer"], resultIs: "harmless" }, wraps("stream")],
    },
  },
  {
    type: "System.Xml.XmlDictionaryWriter",
    members: {
      // It passes each call straight on, and has no buffer of its own.
      CreateDictionaryWriter: { ...wraps("writer"), ...FRESH_HARMLESS },
      "Create*": takes("stream", { wrappedBy: "result", when: "ownsStream" }),
    },
  },
  {
    type: "System.Runtime.Serialization.Json.JsonReaderWriterFactory",
    members: {
      CreateJsonReader: [{ having: ["buffer"], resultIs: "harmless" }, wraps("stream")],
      CreateJsonWriter: takes("stream", { wrappedBy: "result", when: "ownsStream" }),
    },
  },
  // What these writers write reaches the document only when they are closed.
  { type: "System.Xml.Linq.XContainer", members: { CreateWriter: FRESH } },
  { type: "System.Xml.Linq.XNode", members: { CreateReader: FRESH_HARMLESS } },
  { type: "System.Xml.XPath.XPathNavigator", members: { ReadSubtree: FRESH_HARMLESS } },
  { type: "System.Xml.XPath.XPathDocument", members: { ".ctor": BORROWS } },
  { type: "System.Xml.Resolvers.XmlPreloadedResolver", members: { Add: MAY_KEEP } },

  ...fromPackage("Newtonsoft.Json", [
    // Neither buffers; each holds only the reader or writer that it wraps, and by default closes.
    {
      type: "Newtonsoft.Json.JsonReader",
      traits: ["reader"],
      members: { set_CloseInput: { receiver: "unknown" }, "get_*": WORKS_AFTER_DISPOSE },
    },
    {
      type: "Newtonsoft.Json.JsonWriter",
      traits: ["reader"],
      members: { set_CloseOutput: { receiver: "unknown" }, "get_*": WORKS_AFTER_DISPOSE },
    },
    { type: "Newtonsoft.Json.JsonTextReader", members: { ".ctor": wraps("reader") } },
    { type: "Newtonsoft.Json.JsonTextWriter", members: { ".ctor": wraps("textWriter") } },
    { type: "Newtonsoft.Json.JsonValidatingReader", members: { ".ctor": wraps("reader") } },
    ...types("Newtonsoft.Json.Bson", "BsonReader BsonWriter", { ".ctor": wraps("*") }),
    ...withTrait("harmless", "Newtonsoft.Json.Linq", "JTokenReader JTokenWriter"),
    { type: "Newtonsoft.Json.JsonSerializer", members: each("Deserialize Populate Serialize", BORROWS) },
    { type: "Newtonsoft.Json.JsonConvert", members: { SerializeObject: BORROWS } },
    {
      type: "Newtonsoft.Json.Linq.JToken",
      members: { CreateReader: FRESH_HARMLESS, ...each("ReadFrom* WriteTo*", BORROWS) },
    },
    ...types("Newtonsoft.Json.Linq", "JArray JObject JToken", { "Load*": BORROWS }),
  ]),
];
