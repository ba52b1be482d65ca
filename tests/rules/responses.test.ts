import { describe, expect, it } from "vitest";
import { findingsIn } from "../support/check.ts";

function severitiesAfter(statements: string) {
  const source = `using System.Net.Http.Json;
    class C {
      async Task M(HttpClient client, Stream output, bool wanted) {
        var response = await client.GetAsync("a", HttpCompletionOption.ResponseHeadersRead);
        ${statements}
      }
    }`;
  return findingsIn(source)
    .filter(({ message }) => message.startsWith("'response'"))
    .map(({ severity }) => severity);
}

describe("a streamed response that is not disposed", () => {
  it.each([
    "await response.Content.ReadAsStringAsync();",
    "await response.Content.CopyToAsync(output);",
    "await response.Content.ReadFromJsonAsync<string>();",
    "using var body = await response.Content.ReadAsStreamAsync(); if (wanted) return; body.ReadByte();",
    "using var reader = new StreamReader(await response.Content.ReadAsStreamAsync()); reader.ReadLine();",
    "await response.Content.ReadAsStringAsync(); response.EnsureSuccessStatusCode();",
    "using var body = await response.Content.ReadAsStreamAsync(); response.EnsureSuccessStatusCode();",
  ])("has freed its connection after %s", (statements) => {
    expect(severitiesAfter(statements)).toEqual(["info"]);
  });

  it.each([
    "output.WriteByte((byte)response.StatusCode);",
    "var body = await response.Content.ReadAsStreamAsync(); body.ReadByte();",
    "if (wanted) await response.Content.ReadAsStringAsync();",
    "if (!response.IsSuccessStatusCode) throw new IOException(); await response.Content.CopyToAsync(output);",
    "response.EnsureSuccessStatusCode(); using var body = await response.Content.ReadAsStreamAsync();",
  ])("may still hold its connection after %s", (statements) => {
    expect(severitiesAfter(statements)).toEqual(["warning"]);
  });
});
