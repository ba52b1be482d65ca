// Reads JSON that other tools wrote, without trusting its shape.
import type { ProjectFiles } from "./msbuild/evaluation.ts";

/** An assets file of a large project has a few megabytes. Far more would only be a way to fill the memory. */
const MAX_JSON_BYTES = 64 * 1024 * 1024;

/** A file that is not JSON is reported. */
export function parseJson({ disk, report }: ProjectFiles, path: string): unknown {
  const text = disk.readText(path, MAX_JSON_BYTES);
  if (text === undefined) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    report({ path, message: "is not well-formed JSON" });
    return undefined;
  }
}

export function property(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>)[name] : undefined;
}

export function entriesOf(value: unknown): [string, unknown][] {
  return typeof value === "object" && value !== null ? Object.entries(value) : [];
}

export function keysOf(value: unknown): string[] {
  return entriesOf(value).map(([key]) => key);
}

export function stringsIn(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((each) => typeof each === "string") : [];
}
