import { expect, test } from 'vitest';
import { edges, edgesIn, Editor } from './harness';

const editor = new Editor();

const TICKET = { nodes: [{ id: 'ticket', type: 'triage:ticket', config: { subject: 'Late', team: 'delivery' } }] };

test("an owner's rules shape the palette, refuse edges and hold back a save until they are met", async () => {
  const { page } = editor;
  await editor.create('rule', 'Triage rule');
  expect(await page.locator('.palette .type > :nth-child(2)').allInnerTexts()).toEqual([
    'Ticket',
    'Manual',
    'Webhook',
    'If',
    'Switch',
    'Ticket',
    'Note',
    'Log',
  ]);
  await editor.click('Save');
  await editor.sees("Not saved. A workflow of the kind 'Triage rule' has exactly 1 trigger, and this one has none.");
  await editor.shoot('constraint');

  await editor.drop('Manual', 60, 80);
  await editor.drop('Webhook', 60, 500);
  await editor.sees('has at most 1 trigger');
  await editor.drop('Ticket', 620, 80);
  await editor.wire(['manual', 'data'], ['ticket', 'subject']);
  await editor.sees('Ticket may only follow core:if or core:switch.');
  await editor.drop('If', 340, 80);
  await editor.wire(['manual', 'data'], ['if', 'condition']);
  await editor.wire(['if', 'true'], ['ticket', 'subject']);
  await editor.save(1);
  expect(await editor.api('GET', 'workflows/rule/export')).toMatchObject({
    'x-editor': { sha256: expect.stringMatching(/^[0-9a-f]{64}$/) as string },
  });
});

test('a workflow template is applied with its tokens filled', async () => {
  const { page } = editor;
  await editor.open('pattern', {
    'x-model': { owner: 'triage:rule' },
    nodes: [
      { id: 'start', type: 'core:manual' },
      { id: 'log', type: 'core:log', config: { label: 'For [[team]]' } },
    ],
    edges: edges('start.data>log.value'),
  });
  await editor.field('template').getByRole('switch').check();
  await editor.save(2);
  await page.getByRole('link', { name: 'Workflows' }).click();
  await editor.click('New workflow');
  await page.getByLabel('Id').fill('billing');
  await page.getByLabel('Template').selectOption('pattern');
  await page.getByLabel('The team that gets the tickets').fill('"billing"');
  await editor.shoot('new');
  await editor.click('Create');
  await editor.select('log');
  expect(await editor.field('label').getByRole('textbox').first().inputValue()).toBe('For "billing"');
});

test('the sample plugin draws on a node, adds a panel and changes the canvas', async () => {
  await editor.open('plugged', TICKET);
  await editor.sees('Goes to delivery', editor.node('ticket'));
  await editor.sees('triage', editor.page.locator('.palette .badge'));
  await editor.tab('Outline');
  await editor.click('Log each ticket');
  await editor.click('log (core:log)');
  await editor.shoot('plugin');
  await editor.save(2);
  expect(edgesIn((await editor.stored('plugged')).graph)).toEqual(['ticket.title>log.value']);
});

test('a plugin is bound, initialized and disposed, hears of changes, and drives the viewport', async () => {
  const { page } = editor;
  await page.route('**/outline.js', route =>
    route.fulfill({
      contentType: 'text/javascript',
      body: `
    const log = (window.log = []);
    export default {
      bind({ on }) {
        log.push('bind');
        on('selection', ids => log.push('selected ' + ids));
        on('change', graph => log.push(graph.nodes.length + ' nodes ' + graph.edges.length + ' edges'));
      },
      async init({ canvas }) {
        canvas.removeEdge('ticket.title', 'log.value');
        canvas.removeNode('log');
        canvas.select(['ticket']);
        canvas.setViewport({ x: 1, y: 2, zoom: 0.5 });
        log.push(JSON.stringify(canvas.getViewport()));
      },
      dispose() { log.push('dispose'); },
    };`,
    }),
  );
  await editor.open('driven', { nodes: [...TICKET.nodes, { id: 'log', type: 'core:log' }], edges: edges('ticket.title>log.value') });
  const log = (): Promise<string[]> => page.evaluate<string[]>('window.log ?? []');
  await expect.poll(log).toHaveLength(5);
  await page.getByRole('link', { name: 'Runs' }).click();
  await expect.poll(log).toEqual(['bind', '2 nodes 0 edges', '1 nodes 0 edges', 'selected ticket', '{"x":1,"y":2,"zoom":0.5}', 'dispose']);
});

test('a plugin that throws is named and taken out, and the editor goes on', async () => {
  await editor.page.route('**/outline.js', route =>
    route.fulfill({
      contentType: 'text/javascript',
      body: "export default { init({ addPanel }) { addPanel('Half', () => {}); throw new Error('No luck.'); } };",
    }),
  );
  await editor.open('broken', TICKET);
  await editor.sees("The editor plugin of 'triage' failed: No luck.");
  expect(await editor.page.getByRole('tab').allInnerTexts()).toEqual(['Settings', 'Run', 'Problems']);
});

test('the extensions page says what each provides and may do, and switches it', async () => {
  await editor.page.getByRole('link', { name: 'Extensions' }).click();
  await Promise.all(['ui:panel', 'triage:ticket', 'outline.js'].map(text => editor.sees(text)));
  await editor.shoot('extensions');
  await editor.click('Disable');
  await editor.sees('disabled');
  await editor.open('off', TICKET);
  await editor
    .node('ticket')
    .getByRole('img', { name: /is not available/ })
    .waitFor();
  await editor.page.getByRole('link', { name: 'Extensions' }).click();
  await editor.click('Enable');
  await editor.sees('active');
});
