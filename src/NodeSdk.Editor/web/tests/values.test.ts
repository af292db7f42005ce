import { expect, test } from 'vitest';
import type { Graph } from '../src/document/graph';
import { Editor } from './harness';

const editor = new Editor();

const HTTP = { id: 'get', type: 'core:http', config: { url: 'https://shop.example/', bearerToken: 'first-secret' } };

async function configsOf(id: string): Promise<unknown[] | undefined> {
  return (await editor.api<Graph>('GET', `workflows/${id}/export?secrets=true`)).nodes?.map(node => node.config);
}

async function rename(id: string, name: string): Promise<void> {
  await editor.select(id);
  await editor.page.getByLabel('Id', { exact: true }).fill(name);
  await editor.page.keyboard.press('Enter');
}

test('a map keeps its values of any type through the edits of its other entries', async () => {
  await editor.open(
    'map',
    `{ "nodes": [{ "id": "get", "type": "core:http", "config": {
      "url": "https://shop.example/",
      "query": { "a.b": 12345678901234567890, "none": null, "old": "", "gone": 1 }
    } }] }`,
  );
  await editor.select('get');
  const query = editor.field('query');
  const values = query.locator('textarea');
  expect(await Promise.all([0, 1, 2].map(i => values.nth(i).inputValue()))).toEqual(['12345678901234567890', 'null', '']);
  await query.getByLabel('Remove').last().click();
  await query.locator('input').nth(2).fill('new');
  await values.first().pressSequentially('9');
  await query.getByLabel('Add').click();
  await query.getByLabel('Add').click();
  await values.last().fill('null');
  await values.nth(3).fill('x');
  await values.nth(3).fill('');
  await editor.shoot('map');
  await editor.save(2);
  expect((await editor.stored('map')).text).toContain(
    '{ "a.b": 912345678901234567890, "none": null, "new": "", "newKey": "", "newKey-1": null }',
  );
});

test('empty text is a value of its own', async () => {
  await editor.open('empty', {
    nodes: [
      { id: 'join', type: 'core:join' },
      { id: 'log', type: 'core:log', config: { label: '' } },
      { id: 'pick', type: 'core:switch', config: { cases: ['a'] } },
    ],
  });
  await editor.select('join');
  await editor.click('Use empty text');
  await editor.select('log');
  await editor.field('label').first().getByRole('textbox').pressSequentially('x');
  await editor.select('pick');
  await editor.fill('cases', '');
  await editor.field('cases').getByLabel('Add').click();
  await editor.save(2);
  expect(await configsOf('empty')).toEqual([{ separator: '' }, { label: 'x' }, { cases: ['', ''] }]);
});

test('typing replaces a saved secret, and a copy with unsaved changes keeps one', async () => {
  await editor.open('secret', { nodes: [HTTP, { ...HTTP, id: 'other' }] });
  await editor.select('other');
  await editor.field('bearerToken').locator('input').pressSequentially('second-secret');
  await editor.click('Make a copy');
  await editor.click('Copy');
  await editor.sees('Saved as revision 2');
  expect(await configsOf('secret-copy')).toMatchObject([{ bearerToken: 'first-secret' }, { bearerToken: 'second-secret' }]);
});

test("a node that is renamed never gets another's secret", async () => {
  await editor.open('renamed', { nodes: [HTTP, { ...HTTP, id: 'other', config: { ...HTTP.config, bearerToken: 'second-secret' } }] });
  await editor.select('get');
  await editor.click('Delete node');
  await rename('other', 'get');
  await editor.sees("Type it again in 'get.bearerToken'");
  await editor.save(2);
  expect(await configsOf('renamed')).toMatchObject([{ bearerToken: '' }]);
});

test("an item of a list never gets another's secret", async () => {
  const tools = ['a', 'b', 'c'].map(name => ({ node: 'core:http', name, secrets: { bearerToken: `secret-${name}` } }));
  await editor.open('tools', { nodes: [{ id: 'agent', type: 'core:agent', config: { prompt: 'Hi', tools } }] });
  await editor.select('agent');
  await editor.field('tools').getByLabel('Remove', { exact: true }).nth(1).click();
  await editor.sees("Type it again in 'item 2'");
  await editor.field('tools').getByLabel('Add').click();
  await editor.shoot('tools');
  await editor.save(2);
  expect(await configsOf('tools')).toEqual([{ prompt: 'Hi', tools: [tools[0], { ...tools[2], secrets: { bearerToken: '' } }, {}] }]);
});

test('a renamed input keeps its place and its comment, and a trigger still fills it', async () => {
  const text = `{
  "inputs": {
    "old": { "type": "number" }, // The total.
    "other": { "type": "string", "optional": true }
  },
  "nodes": [{ "id": "hook", "type": "core:webhook", "config": { "path": "p" }, "x-trigger": { "inputs": { "old": "$.body.total" } } }]
}`;
  await editor.open('inputs', text);
  await editor.select('inputs');
  await editor.page.getByLabel('Name').first().fill('total');
  await editor.page.keyboard.press('Enter');
  await editor.save(2);
  expect((await editor.stored('inputs')).text).toBe(text.replaceAll('"old"', '"total"'));
});

test('a run with a secret input is not offered again, since its history has only the mask', async () => {
  await editor.open('again', {
    inputs: { key: { type: 'string', 'x-secret': true } },
    nodes: [{ id: 'a', type: 'core:value', config: { value: 1 } }],
  });
  await editor.click('Test');
  await editor.fill('key', 'first-secret');
  await editor.click('Run');
  await editor.page.getByRole('slider').waitFor();
  expect(await editor.page.getByRole('button', { name: 'Run again' }).count()).toBe(0);
});

test('a change of type leaves no mask behind as a value', async () => {
  await editor.open('retyped', { nodes: [HTTP] });
  await editor.select('get');
  await editor.page.getByLabel('Type').selectOption('core:template');
  await editor.sees("'bearerToken'", editor.page.getByRole('alert'));
  await editor.save(2);
  expect((await editor.stored('retyped')).text).not.toContain('***');
});

test('an input has a field whatever its schema', async () => {
  const tree = {
    $ref: '#/$defs/tree',
    $defs: { tree: { type: 'object', properties: { name: { type: 'string' }, next: { $ref: '#/$defs/tree' } } } },
  };
  const odd = { type: 'object', required: 1, properties: { a: null, b: { description: {} } } };
  await editor.open('schemas', { inputs: { tree, odd, lost: { $ref: '#/nowhere' }, any: { anyOf: 3 } } });
  await editor.click('Test');
  for (const name of ['tree', 'odd', 'lost', 'any']) {
    await editor.fill(name, '1');
  }
});
