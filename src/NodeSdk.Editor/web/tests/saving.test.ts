import { expect, test } from 'vitest';
import { Editor } from './harness';

const BY_HAND = `// Prices an order.
{
  "$schema": "./graph.schema.json",
  "x-team": { "budget": 12345678901234567890.10 },
  "Nodes": [
    /* The only node. */
    { "ID": "a", "Type": "core:log", "Config": { "Value": 1.50, "Label": "old" }, "x-mine": [1e3,], }, // Keep it.
  ],
}
`;

const editor = new Editor({ 'filed.graph.json': BY_HAND });

async function relabel(text: string): Promise<void> {
  await editor.select('a');
  await editor.fill('label', text);
}

test('saving a hand-written graph changes only what was edited', async () => {
  await editor.open('by-hand', BY_HAND);
  await relabel('new');
  await editor.save(2);
  expect((await editor.stored('by-hand')).text).toBe(BY_HAND.replace('"old"', '"new"'));
});

test('unsaved work survives a reload and a conflict', async () => {
  await editor.open('shared', BY_HAND);
  await relabel('mine');
  await editor.api('PUT', 'workflows/shared', { graph: BY_HAND.replace('old', 'theirs'), revision: 1 });
  await editor.page.reload();
  await editor.sees('Your unsaved changes are restored.');
  await editor.click('Save');
  await editor.page.getByLabel('Load theirs').check();
  await editor.shoot('conflict');
  await editor.click('Go on');
  await editor.sees('Saved as revision 2');
  await editor.click('Undo');

  await editor.api('PUT', 'workflows/shared', { graph: BY_HAND.replace('old', 'again'), revision: 2 });
  await editor.click('Save');
  await editor.page.getByLabel('Save mine over it').check();
  await editor.click('Go on');
  await editor.sees('Saved as revision 4');
  expect((await editor.stored('shared')).text).toContain('"mine"');
});

test('a workflow from a file is only shown, and its copy can be edited', async () => {
  await editor.page.getByRole('link', { name: 'filed', exact: true }).click();
  await editor.select('a');
  await editor.page.keyboard.press('Delete');
  await editor.sees('comes from the file', editor.page.getByRole('alert'));
  await editor.click('Make a copy');
  await editor.click('Copy');
  await editor.sees('Saved as revision 1');
  await relabel('copied');
  await editor.save(2);
});

test('a malformed draft is shown with its problems', async () => {
  await editor.open('odd', {
    inputs: { n: 5 },
    nodes: [7, { id: 'a', type: 'no:such', label: {}, config: 3, position: 'here' }, { id: 'a', type: 'core:log' }, { type: 'core:if' }],
    edges: [null, { from: 'a.x', to: 'gone.y' }],
    outputs: { o: 1 },
    'x-lanes': 'none',
  });
  await editor.select('a');
  await editor.sees("Unknown node type 'no:such'");
  await editor.select('inputs');
  await editor.sees('What a run is started with');
});

test('a foreign graph is imported, with a list of what was not carried over', async () => {
  const source = {
    nodes: [
      { id: 'one', type: 'text', params: { text: 'Hi' }, x: 0, y: 0 },
      { id: 'two', type: 'mystery', params: {}, x: 300, y: 0 },
    ],
    edges: [{ from: 'one', fromPort: 'text', to: 'two', toPort: 'in' }],
  };
  await editor.click('Import');
  await editor.page
    .getByLabel('A graph of')
    .setInputFiles({ name: 'pad.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(source)) });
  await editor.sees(/mystery/);
  await editor.shoot('import');
  await editor.click('Open');
  await editor.node('two').locator('.alarm').waitFor();
  await editor.save(1);
  expect((await editor.stored('pad')).graph.edges).toHaveLength(1);
});

test('the key leaves the address, and is asked for when it is missing', async () => {
  const { page } = editor;
  await page.getByRole('link', { name: 'filed', exact: true }).waitFor();
  await editor.shoot('workflows');
  expect(page.url()).not.toContain('key');
  await page.evaluate(() => sessionStorage.clear());
  await page.reload();
  await page.getByLabel('API key').fill(editor.link.split('#key=')[1]!);
  await editor.shoot('key');
  await editor.click('Open');
  await page.getByRole('link', { name: 'filed', exact: true }).waitFor();
});

test('variables and credentials are set, masked and deleted', async () => {
  const { page } = editor;
  await page.getByRole('link', { name: 'Variables' }).click();
  await page.getByLabel('Workflow', { exact: true }).selectOption('filed');
  await editor.click('New variable');
  await page.getByLabel('Name').fill('vat');
  await page.getByLabel('Type').selectOption('number');
  await page.getByLabel('Value').fill('0.25');
  await editor.click('Save');
  await editor.click('New credential');
  await page.getByLabel('Name').fill('shop');
  await page.getByLabel('Value').fill('hunter2');
  await editor.click('Save');
  await editor.sees('***');
  await editor.shoot('variables');
  expect(await editor.api('GET', 'workflows/filed/variables/vat')).toMatchObject({ value: 0.25 });
  await editor.click('Delete vat');
  await editor.click('Delete');
  await editor.sees('There is no variable yet.');
});

test("saving over someone else's revision keeps the secrets that mine was made with", async () => {
  const graphWith = (bearerToken: string): object => ({
    nodes: [{ id: 'a', type: 'core:http', config: { url: 'https://shop.example/', bearerToken } }],
  });
  await editor.open('secrets', graphWith('token-of-mine'));
  await editor.api('PUT', 'workflows/secrets', { graph: graphWith('token-of-theirs'), revision: 1 });
  await relabel('mine');
  await editor.click('Save');
  await editor.page.getByLabel('Save mine over it').check();
  await editor.click('Go on');
  await editor.sees('Saved as revision 3');
  expect(JSON.stringify(await editor.api('GET', 'workflows/secrets/export?secrets=true'))).toContain('token-of-mine');
});
