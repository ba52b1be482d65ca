import { dirname, isAbsolute, relative } from "node:path";
import { CancellationToken, DidChangeWatchedFilesNotification } from "vscode-languageserver/node";
import { DiskWatcher, isIgnored } from "./disk-watcher.ts";
import type { Refresher } from "./refresher.ts";
import type { Session } from "./session.ts";

/** A switch of branch or a restore comes as many events. Waiting less reloads many times; more feels slow. */
const GATHER_MILLISECONDS = 50;

/** Follows the disk: through the editor where it watches, and by ourselves where it does not. */
export class FileEvents {
  readonly #session: Session;
  readonly #refresher: Refresher;
  readonly #watcher: DiskWatcher;
  readonly #gathered = new Set<string>();
  #editorWatches: boolean;

  constructor(session: Session, refresher: Refresher) {
    this.#session = session;
    this.#refresher = refresher;
    this.#editorWatches = session.client.watchesFiles;
    this.#watcher = new DiskWatcher(
      (path) => this.#gather(path),
      (message) => session.status.logOnce(message),
    );
  }

  async start(): Promise<void> {
    if (this.#editorWatches) {
      // No narrower pattern would do: a baseline can have any name, and a deleted folder is reported as itself.
      const options = { watchers: [{ globPattern: "**/*" }] };
      await this.#session.connection.client.register(DidChangeWatchedFilesNotification.type, options).catch(() => {
        this.#editorWatches = false;
      });
    }
    await this.rootsChanged([]);
  }

  async rootsChanged(removed: readonly string[]): Promise<void> {
    for (const root of removed) this.#watcher.remove(root);
    for (const root of this.#session.roots) await this.#watcher.add(root, this.#editorWatches ? "inherited" : "tree");
  }

  /** An editor watches only its workspace folders, so the surroundings of a file outside them are ours to watch. */
  async opened(path: string): Promise<void> {
    const session = this.#session;
    if (!isAbsolute(path) || session.rootOf(path)) return;
    // This goes ahead of the first check, so that no change falls between the check and the watch.
    const context = await session.scheduler.run("request", CancellationToken.None, () =>
      session.workspace.contextOf(path),
    );
    const projectPath = context?.projectPath;
    await this.#watcher.add(dirname(projectPath ?? path), projectPath ? "tree" : "folder");
  }

  changed(paths: readonly string[]): void {
    const relevant = paths.filter((path) => !isIgnored(relative(this.#session.rootOf(path) ?? path, path)));
    if (relevant.length === 0 || !this.#session.pathsChanged(relevant)) return;
    this.#session.status.setTyping(false);
    this.#refresher.changedOnDisk(relevant);
  }

  #gather(path: string): void {
    if (this.#gathered.size === 0) {
      setTimeout(() => {
        const paths = [...this.#gathered];
        this.#gathered.clear();
        this.changed(paths);
      }, GATHER_MILLISECONDS);
    }
    this.#gathered.add(path);
  }
}
