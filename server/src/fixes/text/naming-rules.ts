import type { EditorConfig } from "../site.ts";

/** The prefix that the `dotnet_naming_*` rules ask of a private field. A rule that requires modifiers is the nearer. */
export function configuredFieldPrefix(config: EditorConfig, isStatic: boolean): string | undefined {
  let general: string | undefined;
  for (const [key, group] of config) {
    const rule = /^dotnet_naming_rule\.(.+)\.symbols$/.exec(key)?.[1];
    if (rule === undefined) continue;
    const listed = (property: string): string[] =>
      config.get(`dotnet_naming_symbols.${group.toLowerCase()}.${property}`)?.match(/[\w*]+/g) ?? [];
    const covers = (property: string, value: string): boolean =>
      listed(property).length === 0 || listed(property).some((item) => item === value || item === "*");
    if (!listed("applicable_kinds").includes("field") || !covers("applicable_accessibilities", "private")) continue;

    const style = config.get(`dotnet_naming_rule.${rule}.style`)?.toLowerCase();
    const prefix = config.get(`dotnet_naming_style.${style}.required_prefix`) ?? "";
    const modifiers = listed("required_modifiers").join();
    if (!/^\w*$/.test(prefix)) continue;
    if (isStatic && modifiers === "static") return prefix;
    if (modifiers === "") general ??= prefix;
  }
  return general;
}
