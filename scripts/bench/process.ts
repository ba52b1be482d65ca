import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";

export interface Run {
  readonly seconds: number;
  /** The most that was ever resident. */
  readonly megabytes: number;
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** The peak can be read only while the process lives, so a longer interval would miss more of its last moments. */
const POLL_MILLISECONDS = 20;

export async function measure(command: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): Promise<Run> {
  const start = performance.now();
  const child = spawn(command, args, { env: { ...process.env, ...env } });
  const output = Promise.all([child.stdout.setEncoding("utf8").toArray(), child.stderr.setEncoding("utf8").toArray()]);
  let megabytes = 0;
  const poll = setInterval(() => {
    megabytes = Math.max(megabytes, peakMegabytesOf(child.pid));
  }, POLL_MILLISECONDS);
  const [status] = await once(child, "exit").finally(() => clearInterval(poll));
  const seconds = (performance.now() - start) / 1000;
  const [stdout, stderr] = await output;
  return { seconds, megabytes, status, stdout: stdout.join(""), stderr: stderr.join("") };
}

function peakMegabytesOf(pid: number | undefined): number {
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) / 1024;
}

/** The run whose time is the median. */
export async function medianRun<Result extends Run>(count: number, run: () => Promise<Result>): Promise<Result> {
  const runs: Result[] = [];
  while (runs.length < count) runs.push(await run());
  return runs.sort((a, b) => a.seconds - b.seconds)[count >> 1] as Result;
}
