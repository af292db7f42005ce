import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { type Browser, chromium, type Locator, type Page, type Request } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import type { Workflow } from '../src/api/types';
import type { Graph, Point } from '../src/document/graph';

const ROOT = resolve(import.meta.dirname, '../../../..');
const TOOL = join(ROOT, 'src/NodeSdk.Tool/bin/Debug/net10.0/NodeSdk.Tool.dll');
const TRIAGE_EXTENSION = join(ROOT, 'samples/Triage/bin/Debug/net10.0');

type Port = [node: string, port: string];

/**
 * Drives the editor in Chromium. It starts the real `nodesdk serve` with the Triage sample for each test file, and a fresh page for each
 * test. The solution must be built first.
 */
export class Editor {
  page!: Page;
  /** The address that the server printed, with the API key. */
  link = '';
  private readonly folder = mkdtempSync(join(tmpdir(), 'nodesdk-editor-'));
  private server?: ChildProcess;
  private browser?: Browser;
  /** What the page must never do: throw, break its content security policy, or send a request elsewhere. Any of it fails the test. */
  private violations: string[] = [];

  /** The files, by name, are put in the server's graphs folder. */
  constructor(files: Record<string, string> = {}) {
    beforeAll(async () => {
      await this.startServer(files);
      const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium']).toString().trim();
      this.browser = await chromium.launch({ executablePath });
    });
    afterAll(() => this.stop());
    beforeEach(() => this.openPage());
    afterEach(async ({ task }) => {
      if (task.result?.state === 'fail') {
        await this.shoot(`failed-${task.name.replace(/\W+/g, '-').slice(0, 30)}`);
      }

      await this.page.context().close();
      expect(this.violations).toEqual([]);
    });
  }

  /** Calls the server's API directly, and expects success. */
  async api<T>(method: string, route: string, body?: unknown): Promise<T> {
    const response = await fetch(new URL(`api/${route}`, this.link), {
      method,
      body: JSON.stringify(body),
      headers: { Authorization: `Bearer ${this.link.split('#key=')[1]}` },
    });
    expect(response.ok, await response.clone().text()).toBe(true);
    return response.json() as Promise<T>;
  }

  /** Gets a workflow as the server has stored it. */
  stored(id: string): Promise<Workflow & { graph: Graph }> {
    return this.api('GET', `workflows/${id}`);
  }

  /** Saves a graph through the API, and opens it. */
  async open(id: string, graph: object | string, status = 'draft'): Promise<void> {
    await this.api('PUT', `workflows/${id}`, { graph, status });
    await this.page.goto(new URL(`#/workflows/${id}`, this.link).href);
    await this.page.locator('.react-flow__node').first().waitFor();
  }

  async create(id: string, kind?: string): Promise<void> {
    await this.click('New workflow');
    await this.page.getByLabel('Id').fill(id);
    if (kind) {
      await this.page.getByLabel('Kind').selectOption({ label: kind });
    }

    await this.click('Create');
    await this.node('inputs').waitFor();
  }

  /** Saves, and waits until the editor shows the given revision. */
  async save(revision: number): Promise<void> {
    await this.click('Save');
    await this.sees(`Saved as revision ${revision}`);
  }

  click(name: string): Promise<void> {
    return this.page.getByRole('button', { name, exact: true }).click();
  }

  tab(name: string): Promise<void> {
    return this.page.getByRole('tab', { name }).click();
  }

  /** Waits until the text is visible. */
  sees(text: string | RegExp, within: Locator | Page = this.page): Promise<void> {
    return within.getByText(text).filter({ visible: true }).first().waitFor();
  }

  node(id: string): Locator {
    return this.page.locator(`.react-flow__node[data-id="${id}"]`);
  }

  select(id: string): Promise<void> {
    return this.node(id).locator('header b, p').first().click();
  }

  field(name: string): Locator {
    return this.page.locator(`.field[data-field="${name}"]`).filter({ visible: true });
  }

  fill(name: string, text: string): Promise<void> {
    return this.field(name).locator('textarea, input').first().fill(text);
  }

  /** Drags a type from the palette to a point of the canvas. */
  async drop(label: string, x: number, y: number): Promise<void> {
    await this.page.getByLabel('Search nodes').fill(label);
    await this.page.locator('.palette .type').first().dragTo(this.page.locator('.react-flow__pane'), { targetPosition: { x, y } });
    await this.page.getByLabel('Search nodes').fill('');
  }

  /** Drags an edge from one port to another, or to a point of the screen. */
  wire(from: Port, to: Port | Point): Promise<void> {
    const handle = ([node, port]: Port, side: string): Locator =>
      this.node(node).locator(`.react-flow__handle.${side}[data-handleid=":${port}"]`);
    return this.drag(handle(from, 'source'), Array.isArray(to) ? handle(to, 'target') : to);
  }

  async drag(from: Locator, to: Locator | Point): Promise<void> {
    await from.hover();
    await this.page.mouse.down();
    const { x, y } = 'x' in to ? to : await centreOf(to);
    await this.page.mouse.move(x, y, { steps: 6 });
    await this.page.mouse.up();
  }

  status(id: string): Promise<string | null> {
    return this.node(id).locator('.card').getAttribute('data-status');
  }

  /** Takes a screenshot if SCREENSHOTS names a folder. */
  async shoot(name: string): Promise<void> {
    if (process.env.SCREENSHOTS) {
      await this.page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
    }
  }

  private async startServer(files: Record<string, string>): Promise<void> {
    mkdirSync(join(this.folder, 'graphs'));
    for (const [name, text] of Object.entries(files)) {
      writeFileSync(join(this.folder, 'graphs', name), text);
    }

    const options = ['--urls', 'http://127.0.0.1:0', '--data', 'data', '--graphs', 'graphs', '--extensions', TRIAGE_EXTENSION];
    this.server = spawn('dotnet', [TOOL, 'serve', ...options], {
      cwd: this.folder,
      stdio: ['ignore', 'pipe', 'ignore'],
      env: { ...process.env, NodeSdk__Extensions__triage__Approve: 'ui:panel' },
    });
    for await (const line of createInterface(this.server.stdout!)) {
      this.link = /http\S+#key=\S+$/.exec(line)?.[0] ?? '';
      if (this.link) {
        break;
      }
    }

    expect(this.link, 'The server printed no link. Build the solution first.').not.toBe('');
  }

  private async openPage(): Promise<void> {
    this.violations = [];
    const context = await this.browser!.newContext({
      viewport: { width: 1440, height: 820 },
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    this.page = await context.newPage();
    this.page.setDefaultTimeout(Number(process.env.PATIENCE ?? 20_000));
    this.page.on('pageerror', error => this.violations.push(String(error.stack)));
    this.page.on('console', message => {
      if (message.text().includes('Content Security Policy')) {
        this.violations.push(message.text());
      }
    });
    this.page.on('request', request => this.checkDestination(request));
    await this.page.goto(this.link);
  }

  private checkDestination(request: Request): void {
    const url = request.url();
    const isOwn = /^(blob:|data:)/.test(url) || url.startsWith(new URL(this.link).origin);
    if (!isOwn) {
      this.violations.push(`It asked for ${url}`);
    }
  }

  private async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server?.exitCode === null) {
      const exited = once(this.server, 'exit');
      this.server.kill();
      await exited;
    }

    rmSync(this.folder, { recursive: true });
  }
}

export async function centreOf(locator: Locator): Promise<Point> {
  const { x, y, width, height } = (await locator.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

/** Returns a graph's edges, each written as `a.x>b.y`. */
export function edgesIn(graph: Graph): string[] {
  return graph.edges?.map(edge => `${edge.from}>${edge.to}`) ?? [];
}

/** Reads edges that are written as `a.x>b.y`, and separated by spaces. */
export function edges(list: string): object[] {
  return list
    .split(' ')
    .map(edge => edge.split('>'))
    .map(([from, to]) => ({ from, to }));
}
