/** Which parts of .NET Framework 4.8 are bundled, and which of them stand in for Windows Forms on modern .NET. */
import type { TypeReference } from "../../server/src/metadata/declarations.ts";
import type { PlacedType } from "../../server/src/metadata/snapshot/writer.ts";

/** Mono's folder also holds its own libraries and copies of NuGet packages, which are no part of .NET Framework. */
export const NET_FRAMEWORK_ASSEMBLIES: readonly string[] = [
  "mscorlib",
  "System",
  "System.Core",
  "Accessibility",
  "Microsoft.CSharp",
  "Microsoft.VisualBasic",
  "System.ComponentModel.Composition",
  "System.ComponentModel.DataAnnotations",
  "System.Configuration",
  "System.Configuration.Install",
  "System.Data",
  "System.Data.DataSetExtensions",
  "System.Data.Entity",
  "System.Data.Linq",
  "System.Data.OracleClient",
  "System.Design",
  "System.DirectoryServices",
  "System.DirectoryServices.Protocols",
  "System.Drawing",
  "System.Drawing.Design",
  "System.IdentityModel",
  "System.IO.Compression",
  "System.IO.Compression.FileSystem",
  "System.Management",
  "System.Messaging",
  "System.Net",
  "System.Net.Http",
  "System.Net.Http.WebRequest",
  "System.Numerics",
  "System.Runtime.Caching",
  "System.Runtime.Remoting",
  "System.Runtime.Serialization",
  "System.Security",
  "System.ServiceModel",
  "System.ServiceModel.Web",
  "System.ServiceProcess",
  "System.Transactions",
  "System.Web",
  "System.Web.ApplicationServices",
  "System.Web.Extensions",
  "System.Web.Services",
  "System.Windows.Forms",
  "System.Windows.Forms.DataVisualization",
  "System.Xaml",
  "System.Xml",
  "System.Xml.Linq",
  "WindowsBase",
];

/** The modern DLLs that the stand-in answers for. */
export const WINDOWS_FORMS_ASSEMBLIES: readonly string[] = [
  "Accessibility",
  "Microsoft.Win32.SystemEvents",
  "System.Configuration.ConfigurationManager",
  "System.Drawing.Common",
  "System.Windows.Forms",
];

const STAND_IN_FILES = /\/(?:Accessibility|System\.Configuration|System\.Drawing|System\.Windows\.Forms)\.txt$/;
/** These namespaces of System.dll moved to the desktop runtime with Windows Forms. */
const STAND_IN_NAMESPACES = new Set(["Microsoft.Win32", "System.Configuration", "System.Media"]);

/** The stand-in's types, with every other type of 4.8 that they mention and that modern .NET lacks. */
export function selectWindowsForms(netFramework: readonly PlacedType[], modern: readonly PlacedType[]): PlacedType[] {
  const modernNames = new Set(modern.map((type) => type.header.fullName));
  const candidates = netFramework.filter((type) => !modernNames.has(outermost(type.header.fullName)));
  const byName = new Map(candidates.map((type) => [type.header.fullName, type]));
  const selected = new Set(
    candidates.filter(
      ({ file, header }) =>
        STAND_IN_FILES.test(file) || (file.endsWith("/System.txt") && STAND_IN_NAMESPACES.has(header.namespace)),
    ),
  );
  // A set's iterator also visits what is added along the way.
  for (const type of selected) {
    for (const name of mentionedNames(type)) {
      for (const mentioned of [byName.get(name), byName.get(outermost(name))]) {
        if (mentioned !== undefined) selected.add(mentioned);
      }
    }
  }
  return [...selected];
}

function outermost(fullName: string): string {
  return fullName.replace(/\+.*/, "");
}

function mentionedNames({ header, members }: PlacedType): string[] {
  const parameters = members.flatMap((member) => ("parameters" in member ? member.parameters : []));
  return [header.baseType, ...header.interfaces, ...[...members, ...parameters].map((each) => each.type)].flatMap(
    namesIn,
  );
}

function namesIn(type: TypeReference | undefined): string[] {
  if (type?.kind === "named") return [type.fullName, ...type.typeArguments.flatMap(namesIn)];
  return type?.kind === "array" || type?.kind === "pointer" ? namesIn(type.element) : [];
}
