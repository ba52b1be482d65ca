import { hasTrait } from "../../lifetime/library/table.ts";
import { isDisposable } from "../../lifetime/ownership/disposability.ts";
import { resourcesIn } from "../../lifetime/ownership/resources.ts";
import { STATICS } from "../../lifetime/ownership/tracking/state.ts";
import { isEntryPoint } from "../../lifetime/start-up.ts";
import { defineRule } from "../rule.ts";
import { typeName } from "./wording.ts";

export const shortLivedHttpClient = defineRule({
  code: "DL215",
  name: "short-lived-http-client",
  severity: "info",
  peers: ["IDISP014", "S6962"],
  summary: "An `HttpClient` is created per call.",
  why: `Each client has a connection pool of its own. A closed connection keeps its port for minutes, so a busy program runs
out of ports. Keep one client, or get them from \`IHttpClientFactory\`.

A client that is stored in a static field, or made over a shared handler, is not reported.`,
  bad: `static class Prices
{
    public static async Task<string> FetchAsync(Uri address)
    {
        using var client = new HttpClient();
        return await client.GetStringAsync(address);
    }
}`,
  good: `static class Prices
{
    private static readonly HttpClient Client = new();

    public static Task<string> FetchAsync(Uri address) => Client.GetStringAsync(address);
}`,
  *checkBody({ program, graph }) {
    if (isEntryPoint(graph.body.method)) return;
    const resources = resourcesIn(program, graph);
    for (const resource of resources) {
      const { creation, type } = resource;
      if (creation.kind !== "call" || !creation.creates || !hasTrait(type, "connectionPool")) continue;
      const { trace } = resource;
      // The pool belongs to the handler, and one that was passed in outlives the client.
      const hasSharedHandler = creation.arguments.some(
        ({ value }) =>
          isDisposable(value.type) &&
          !resources.some((other) => other.trace.uses.some(({ operand }) => operand === value)),
      );
      const mayBeKept =
        trace.stores.some(({ root }) => root === STATICS) ||
        trace.releases.some(({ fate }) => fate === "handedOn" || fate === "unknown");
      const isReturned = trace.uses.some(({ instruction, link }) => instruction.kind === "return" && link.tie === "is");
      if (hasSharedHandler || mayBeKept || isReturned) continue;
      const unit = trace.stores.length > 0 ? "instance" : "call";
      yield {
        at: creation,
        message: `A new ${typeName(type)} for each ${unit} opens connections of its own, which can use up the machine's ports.`,
      };
    }
  },
});
