import { expect, test } from "vitest";
import { CancellationToken, CancellationTokenSource } from "vscode-languageserver/node";
import { Scheduler } from "../../server/src/lsp/scheduler.ts";

const { None } = CancellationToken;
const nextTurn = () => new Promise(setImmediate);

function* until(isDone, result) {
  while (!isDone()) yield;
  return result;
}
const atOnce = (result) => until(() => true, result);

test("a request overtakes background work that is under way", async () => {
  const scheduler = new Scheduler(() => {});
  let isAnswered = false;
  const background = scheduler.run("background", None, () => until(() => isAnswered, "late"));
  await nextTurn();
  isAnswered = await scheduler.run("request", None, () => atOnce(true));
  expect(await background).toBe("late");
});

test("work that was under way starts again after a change", async () => {
  const scheduler = new Scheduler(() => {});
  let text = "old";
  const result = scheduler.run("diagnostics", None, () => until(() => text === "new", text));
  await nextTurn();
  text = "new";
  scheduler.restartAll();
  expect(await result).toBe("new");
});

test("a crash or a cancellation costs one job", async () => {
  const scheduler = new Scheduler(() => {});
  const source = new CancellationTokenSource();
  const outcomes = Promise.allSettled([
    scheduler.run("request", None, () => until(() => JSON.parse("{"))),
    scheduler.run("request", source.token, () => until(() => false)),
    scheduler.run("request", None, () => atOnce("fine")),
  ]);
  await nextTurn();
  await nextTurn();
  source.cancel();
  expect(await outcomes).toMatchObject([
    { reason: { name: "SyntaxError" } },
    { reason: { code: -32800 } },
    { value: "fine" },
  ]);
});
