import type { GlobalUsing } from "../../semantics/compilation.ts";
import type { TargetFramework } from "../msbuild/target-framework.ts";
import type { ProjectSettings } from "../settings/settings.ts";

/** What one project file means for one target framework. All paths are absolute. */
export interface Project {
  /** The project file. A stand-in for one file has that file's path, and the one for all loose files has none. */
  readonly path: string;
  /** True for the stand-in that gathers all loose files. It leaves out those that are programs of their own. */
  readonly isOmnibus?: boolean;
  readonly assemblyName: string;
  readonly target: TargetFramework;
  /** All that the project can be built for, `target` among them. */
  readonly targets: readonly TargetFramework[];
  readonly sources: readonly string[];
  /** Sources that a package or an earlier build supplied. They are read, and never reported on. */
  readonly suppliedSources: readonly string[];
  readonly symbols: readonly string[];
  readonly usings: readonly GlobalUsing[];
  readonly languageVersion: number;
  /** The lowest among its `targets`, where that may be another. */
  readonly oldestLanguageVersion?: number;
  readonly isNullable: boolean;
  readonly internalsVisibleTo: readonly string[];
  readonly settings: ProjectSettings;
  readonly projectReferences: readonly ProjectReference[];
  readonly packageReferences: readonly PackageReference[];
  readonly assemblyReferences: readonly AssemblyReference[];
  /** Shared frameworks beside the base one, such as "Microsoft.AspNetCore.App". */
  readonly frameworkReferences: readonly string[];
  /** Where a restore would have left `project.assets.json`. */
  readonly assetsPath: string | undefined;
  /** The project's own choice of the folder that packages are restored to. */
  readonly packagesPath: string | undefined;
}

export interface ProjectReference {
  /** The file may be absent, or in another language. */
  readonly path: string;
  /** A private reference does not reach the projects that refer to this one. */
  readonly isPrivate: boolean;
}

export interface PackageReference {
  readonly name: string;
  /** A version or a range, as NuGet writes them. Empty allows any. */
  readonly version: string;
  readonly isPrivate: boolean;
}

export interface AssemblyReference {
  readonly name: string;
  /** The file may be absent. Without a path, the reference is to a part of the framework. */
  readonly path: string | undefined;
}

export const ASP_NET_CORE = "Microsoft.AspNetCore.App";
export const WINDOWS_FORMS = "Microsoft.WindowsDesktop.App.WindowsForms";
export const WPF = "Microsoft.WindowsDesktop.App.WPF";
