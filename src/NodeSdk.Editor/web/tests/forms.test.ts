import { expect, test } from 'vitest';
import { Editor } from './harness';

const editor = new Editor();

test('each kind of field writes its value, and no default is written', async () => {
  const { page } = editor;
  await editor.open('fields', {
    nodes: [
      { id: 'get', type: 'core:http' },
      { id: 'ticket', type: 'triage:ticket' },
      { id: 'pick', type: 'core:switch' },
    ],
  });
  await editor.select('get');
  await editor.fill('url', 'https://shop.example/');
  await editor.field('method').getByRole('combobox').selectOption({ label: 'POST' });
  await editor.field('headers').getByLabel('Add').click();
  await editor.field('headers').locator('input').fill('Accept');
  await page.keyboard.press('Tab');
  await editor.field('headers').locator('textarea').fill('text/csv');
  await editor.fill('bearerToken', 'hunter2-hunter2');
  await editor.fill('body', '{"id": 12345678901234567890}');
  await editor.fill('timeoutSeconds', '5');
  await editor.field('failOnError').getByRole('switch').uncheck();
  await page.getByText('Order, retry and timeout').click();
  await editor.field('retry').getByLabel('Max attempts').fill('4');
  await editor.field('headers').scrollIntoViewIfNeeded();
  await editor.shoot('form');

  await editor.select('ticket');
  await editor.sees('Choose any that apply.', page.locator('details', { hasText: 'Routing' }));
  await page.getByPlaceholder('The parcel is late').fill('Late');
  await editor
    .field('areas')
    .getByLabel(/delivery/i)
    .check();
  expect(await editor.field('runId').count()).toBe(0);
  await editor.shoot('sections');

  await editor.select('pick');
  await editor.field('cases').getByLabel('Add').click();
  await editor.fill('cases', 'red');
  await editor.node('pick').locator('[data-port="red"]').waitFor();
  await editor.shoot('list');
  await editor.save(2);

  const { graph, text } = await editor.stored('fields');
  expect(text).toContain('12345678901234567890');
  expect(graph.nodes?.map(node => node.config)).toEqual([
    {
      url: 'https://shop.example/',
      method: 'POST',
      headers: { Accept: 'text/csv' },
      bearerToken: '***',
      body: { id: expect.any(Number) as number },
      timeoutSeconds: 5,
      failOnError: false,
    },
    { subject: 'Late', areas: [expect.stringMatching(/delivery/i)] },
    { cases: ['red'] },
  ]);
  expect(graph.nodes?.[0]?.retry).toEqual({ maxAttempts: 4 });
  expect(JSON.stringify(await editor.api('GET', 'workflows/fields/export?secrets=true'))).toContain('hunter2-hunter2');
});

test('every node type has a form, and showing it changes nothing', async () => {
  const { nodes } = await editor.api<{ nodes: { id: string }[] }>('GET', 'nodes');
  await editor.open('all', {
    nodes: nodes.map(({ id }, i) => ({ id: `n${i}`, type: id, position: { x: (i % 9) * 260, y: Math.floor(i / 9) * 220 } })),
  });
  for (const i of nodes.keys()) {
    await editor.node(`n${i}`).press('Enter');
    await expect.poll(() => editor.page.getByLabel('Id', { exact: true }).last().inputValue()).toBe(`n${i}`);
  }

  await editor.sees('Saved as revision 1');
});

test("the server's diagnostics appear on the node and the field, inside a body too", async () => {
  const body = { nodes: [{ id: 'get', type: 'core:http', config: { url: 'https://shop.example/', timeoutSeconds: 0 } }] };
  await editor.open('wrong', { nodes: [{ id: 'each', type: 'core:for-each', config: { body } }] });
  await editor.select('each');
  await editor.sees(/items/, editor.field('items').locator('.error'));
  await editor.tab('Problems');
  await editor.page.getByRole('button', { name: 'NODE110' }).click();
  await editor
    .node('get')
    .getByRole('img', { name: /at least 1/ })
    .waitFor();
  await editor.sees(/at least 1/, editor.field('timeoutSeconds'));
  await editor.field('timeoutSeconds').scrollIntoViewIfNeeded();
  await editor.shoot('problem');
  await editor.fill('timeoutSeconds', '3');
  await editor.node('get').locator('.alarm').waitFor({ state: 'detached' });
});

test('a required parameter that is missing is reported at its own field, and not above the fields', async () => {
  await editor.open('missing', { nodes: [{ id: 'get', type: 'core:http' }] });
  await editor.select('get');
  const errors = editor.page.getByRole('tabpanel').locator('.error');
  await expect.poll(() => errors.count()).toBe(1);
  expect(await editor.field('url').locator('.error').count()).toBe(1);

  await editor.fill('url', 'https://shop.example/');
  await expect.poll(() => errors.count()).toBe(0);
});

test('HTML in a label, a note, an error or an output stays text, under a policy that allows no inline script', async () => {
  const html = '<img src=x onerror="window.ran=1"><script>window.ran=1</script>';
  await editor.open('html', {
    'x-model': { label: html },
    'x-lanes': [{ label: html, color: 'red;background:url(//elsewhere.invalid)', x: 0, y: 400, width: 500, height: 200 }],
    nodes: [
      { id: 'a', type: 'core:log', label: html, config: { value: html } },
      { id: 'n', type: 'core:note', config: { text: html } },
    ],
    outputs: { text: 'a.value' },
  });
  await editor.sees(html, editor.node('a'));
  await editor.sees(html, editor.node('n'));
  await editor.click('Test');
  await editor.click('Run');
  await editor.sees(JSON.stringify(html), editor.page.getByRole('group', { name: 'Outputs' }));
  await editor.page.getByRole('link', { name: 'Workflows' }).click();
  await editor.sees(html);
  expect(await editor.page.evaluate(() => ['ran' in window, document.images.length])).toEqual([false, 0]);
  expect((await fetch(editor.link)).headers.get('Content-Security-Policy')).toContain("default-src 'none'; script-src 'self';");
});
