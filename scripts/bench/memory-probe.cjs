// Loaded into the server. It answers each message with the bytes that survive a full collection.
const { setFlagsFromString } = require("node:v8");
const { runInNewContext } = require("node:vm");

process.on("message", () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  // Buffers that one collection finds dead are still counted until the next.
  collect();
  collect();
  // `external` has WebAssembly's memory in it.
  const { heapUsed, external } = process.memoryUsage();
  process.send(heapUsed + external);
});
