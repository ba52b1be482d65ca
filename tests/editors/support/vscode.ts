// A real VS Code with the packaged extension: code-server on the loopback address, seen through Chromium.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { type Browser, chromium } from "playwright-core";
import { isolatedIn, programOnPath } from "./programs.ts";

/** It only ends a test that has already failed, so it is long enough for a slow and busy machine. */
const PATIENCE_MILLISECONDS = 120_000;
/** How long to wait for the effect of a gesture before making it again. */
const RETRY_MILLISECONDS = 8000;

const SETTINGS = {
  // The folder stays untrusted, so the tests also show that the extension works in Restricted Mode.
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
};

const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export async function startVsCode(settings = {}) {
  const program = programOnPath("code-server");
  const executablePath = programOnPath("chromium", "chromium-browser");
  const home = mkdtempSync(join(tmpdir(), "disposal-vscode-"));
  // The launcher takes `node` from the PATH, and needs the newer one that is installed beside it.
  const env = { ...isolatedIn(home), PATH: dirname(program) + delimiter + process.env.PATH, EXTENSIONS_GALLERY: "{}" };
  const folders = ["--user-data-dir", join(home, "user"), "--extensions-dir", join(home, "extensions")];
  mkdirSync(join(home, "user/User"), { recursive: true });
  writeFileSync(join(home, "user/User/settings.json"), JSON.stringify({ ...SETTINGS, ...settings }));
  await promisify(execFile)(program, [...folders, "--install-extension", resolve("disposal-ls.vsix")], { env });

  const options = [
    "--bind-addr",
    "127.0.0.1:0",
    "--auth",
    "none",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-proxy",
  ];
  // In a process group of its own, so that its extension hosts and their servers end with it.
  const server = spawn(program, [...folders, ...options], {
    env,
    detached: true,
    stdio: "pipe",
  });
  const exit = once(server, "exit");
  let browser: Browser | undefined;
  async function stop() {
    await browser?.close();
    if (server.exitCode === null) process.kill(-server.pid, "SIGKILL");
    await exit;
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
  try {
    const address = await addressOf(server);
    browser = await chromium.launch({ executablePath, args: OFFLINE });
    return { stop, openFolder: (folder, view) => Workbench.open(browser, address, folder, view) };
  } catch (error) {
    await stop();
    throw error;
  }
}

function addressOf(server) {
  return new Promise((resolve, reject) => {
    let output = "";
    server.stderr.on("data", (chunk) => {
      output += chunk;
    });
    server.stdout.on("data", (chunk) => {
      output += chunk;
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec(output);
      if (address) resolve(address[1]);
    });
    server.on("exit", () => reject(new Error(`code-server ended:\n${output}`)));
  });
}

/** One window. A gesture that comes before VS Code is ready for it is lost, so each is repeated until it takes. */
class Workbench {
  constructor(page) {
    this.page = page;
    this.editor = page.locator(".editor-instance .monaco-editor").first();
  }

  static async open(browser, address, folder, view = { viewport: { width: 1280, height: 720 } }) {
    const page = await browser.newPage(view);
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    await page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
    return new Workbench(page);
  }

  async until(effect, gesture) {
    const deadline = Date.now() + PATIENCE_MILLISECONDS;
    for (;;) {
      await gesture();
      try {
        await effect.first().waitFor({ timeout: RETRY_MILLISECONDS });
        return effect.first();
      } catch (error) {
        if (Date.now() > deadline) throw error;
      }
    }
  }

  async openFile(name) {
    const shown = this.page.locator(`.monaco-editor[data-uri$="/${name}"] .view-line`);
    await this.until(shown, () => this.page.getByRole("treeitem", { name }).first().dblclick());
  }

  /** The lines on the screen, which the page keeps in no particular order. */
  lines() {
    return this.editor
      .locator(".view-lines > .view-line")
      .evaluateAll((lines) =>
        lines.sort((a, b) => a.offsetTop - b.offsetTop).map((line) => line.textContent.replaceAll("\u00a0", " ")),
      );
  }

  /** The middle of the first character of `word`, in the line that has `context`. */
  pointAt(context, word) {
    return this.editor
      .locator(".view-line", { hasText: context })
      .first()
      .evaluate((line, word) => {
        let offset = line.textContent.replaceAll("\u00a0", " ").indexOf(word);
        const texts = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
        while (texts.nextNode() && offset >= texts.currentNode.length) offset -= texts.currentNode.length;
        const range = new Range();
        range.setStart(texts.currentNode, offset);
        range.setEnd(texts.currentNode, offset + 1);
        const { x, y, width, height } = range.getBoundingClientRect();
        return [x + width / 2, y + height / 2];
      }, word);
  }

  async click(context, word) {
    await this.page.keyboard.press("Escape");
    await this.page.mouse.click(...(await this.pointAt(context, word)));
  }

  hover(context, word, expected) {
    return this.until(this.page.locator(".monaco-hover:visible", { hasText: expected }), async () => {
      await this.page.mouse.move(0, 0);
      await this.page.keyboard.press("Escape");
      await this.page.mouse.move(...(await this.pointAt(context, word)), { steps: 3 });
    });
  }

  quickFixMenu(context, word, title) {
    return this.until(this.page.locator(".action-widget .monaco-list-row.action", { hasText: title }), async () => {
      await this.click(context, word);
      await this.page.keyboard.press("Control+.");
    });
  }

  async quickFix(context, word, title) {
    const { x, y, height } = await (await this.quickFixMenu(context, word, title)).boundingBox();
    // The menu ignores the mouse until it has moved.
    await this.page.mouse.move(x + 40, y + height / 2, { steps: 5 });
    await this.page.mouse.click(x + 40, y + height / 2);
  }

  async command(title) {
    const row = await this.until(
      this.page.locator(".quick-input-list .monaco-list-row", { hasText: title }),
      async () => {
        await this.page.keyboard.press("Escape");
        await this.page.keyboard.press("F1");
        await this.page.locator(".quick-input-box input").fill(`>${title}`);
      },
    );
    await row.click();
  }

  /** The lines, from 1, that have a decoration with a border on just the left side, or on all sides. */
  linesWithBorder(sides) {
    return this.editor.locator('.view-overlays [class*="TextEditorDecorationType"]').evaluateAll((boxes, sides) => {
      const sidesOf = (box) => (getComputedStyle(box).borderTopWidth === "0px" ? "left" : "all");
      const drawn = boxes.filter((box) => getComputedStyle(box).borderLeftWidth !== "0px" && sidesOf(box) === sides);
      return drawn
        .map(({ parentElement: line }) => Math.round(line.offsetTop / line.offsetHeight) + 1)
        .sort((a, b) => a - b);
    }, sides);
  }
}
