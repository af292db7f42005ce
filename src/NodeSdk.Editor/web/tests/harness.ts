import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { type Browser, chromium, type Locator, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import type { Workflow } from '../src/api/types';
import type { Graph, Point } from '../src/document/graph';

const ROOT = resolve(import.meta.dirname, '../../../..');

/** The real `nodesdk serve` with the Triage sample, and a fresh page in Chromium for each test. The solution must be built. */
export class Editor {
  page!: Page;
  link = '';
  private complaints: string[] = [];

  constructor(files: Record<string, string> = {}) {
    const folder = mkdtempSync(join(tmpdir(), 'nodesdk-editor-'));
    let [server, browser] = [] as unknown as [ChildProcess, Browser];
    beforeAll(async () => {
      mkdirSync(join(folder, 'graphs'));
      Object.entries(files).forEach(([name, text]) => writeFileSync(join(folder, 'graphs', name), text));
      server = spawn(
        'dotnet',
        [
          join(ROOT, 'src/NodeSdk.Tool/bin/Debug/net10.0/NodeSdk.Tool.dll'),
          'serve',
          '--urls',
          'http://127.0.0.1:0',
          '--data',
          'data',
          '--graphs',
          'graphs',
          '--extensions',
          join(ROOT, 'samples/Triage/bin/Debug/net10.0'),
        ],
        { cwd: folder, stdio: ['ignore', 'pipe', 'ignore'], env: { ...process.env, NodeSdk__Extensions__triage__Approve: 'ui:panel' } },
      );
      for await (const line of createInterface(server.stdout!)) if ((this.link = /http\S+#key=\S+$/.exec(line)?.[0] ?? '')) break;
      expect(this.link, 'The server printed no link. Build the solution first.').not.toBe('');
      browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium']).toString().trim() });
    });
    afterAll(async () => {
      await browser?.close();
      if (server.exitCode === null) await new Promise(ended => server.once('exit', ended).kill());
      rmSync(folder, { recursive: true });
    });
    beforeEach(async () => {
      this.complaints = [];
      this.page = await (
        await browser.newContext({ viewport: { width: 1440, height: 820 }, permissions: ['clipboard-read', 'clipboard-write'] })
      ).newPage();
      this.page.setDefaultTimeout(Number(process.env.PATIENCE ?? 20_000));
      this.page.on('pageerror', error => this.complaints.push(String(error.stack)));
      this.page.on('console', message => message.text().includes('Content Security Policy') && this.complaints.push(message.text()));
      this.page.on(
        'request',
        request =>
          /^(blob:|data:)/.test(request.url()) ||
          request.url().startsWith(new URL(this.link).origin) ||
          this.complaints.push(`It asked for ${request.url()}`),
      );
      await this.page.goto(this.link);
    });
    afterEach(async ({ task }) => {
      if (task.result?.state === 'fail') await this.shoot(`failed-${task.name.replace(/\W+/g, '-').slice(0, 30)}`);
      await this.page.context().close();
      expect(this.complaints).toEqual([]);
    });
  }

  async api<T>(method: string, route: string, body?: unknown): Promise<T> {
    const response = await fetch(new URL(`api/${route}`, this.link), {
      method,
      body: JSON.stringify(body),
      headers: { Authorization: `Bearer ${this.link.split('#key=')[1]}` },
    });
    expect(response.ok, await response.clone().text()).toBe(true);
    return response.json() as Promise<T>;
  }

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
    if (kind) await this.page.getByLabel('Kind').selectOption({ label: kind });
    await this.click('Create');
    await this.node('inputs').waitFor();
  }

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

  /** An end is a node and a port. */
  wire(from: [string, string], to: [string, string] | Point): Promise<void> {
    const handle = ([node, port]: [string, string], side: string): Locator =>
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
    if (process.env.SCREENSHOTS) await this.page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
  }
}

export async function centreOf(locator: Locator): Promise<Point> {
  const { x, y, width, height } = (await locator.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

export function edgesIn(graph: Graph): string[] {
  return graph.edges?.map(edge => `${edge.from}>${edge.to}`) ?? [];
}

/** Edges as `a.x>b.y`, separated by spaces. */
export function edges(list: string): object[] {
  return list
    .split(' ')
    .map(edge => edge.split('>'))
    .map(([from, to]) => ({ from, to }));
}
