import { expect, test } from 'vitest';
import { edges, Editor } from './harness';

const editor = new Editor();

const CHAIN = {
  inputs: { n: { type: 'integer' } },
  nodes: ['a', 'b', 'c'].map(id => ({ id, type: 'core:log' })),
  edges: edges('inputs.n>a.value a.value>b.value b.value>c.value'),
  outputs: { n: 'c.value' },
};

async function statuses(): Promise<(string | null)[]> {
  return Promise.all(['a', 'b', 'c'].map(id => editor.status(id)));
}

test('a run is stepped through, and then continued', async () => {
  await editor.open('steps', CHAIN);
  await editor.click('Test');
  await editor.fill('n', '7');
  await editor.click('Step through');
  await expect.poll(statuses).toEqual(['completed', 'next', null]);
  await editor.shoot('step');
  await editor.click('Step');
  await expect.poll(statuses).toEqual(['completed', 'completed', 'next']);
  await editor.click('Continue');
  await editor.sees('7', editor.page.getByRole('group', { name: 'Outputs' }));
});

test('a running node lights up, and the run is cancelled', async () => {
  await editor.open('slow', {
    nodes: [
      {
        id: 'each',
        type: 'core:for-each',
        config: {
          items: Array.from({ length: 200 }, () => 0),
          body: { nodes: [{ id: 'wait', type: 'core:delay', config: { milliseconds: 1000 } }] },
        },
      },
    ],
  });
  await editor.click('Test');
  await editor.click('Run');
  await expect.poll(() => editor.status('each')).toBe('running');
  await editor.click('Cancel run');
  await editor.sees('cancelled');
  await expect.poll(() => editor.status('each')).toBe('cancelled');
});

test('an approval and a question are answered', async () => {
  await editor.open('asks', {
    nodes: [
      { id: 'ok', type: 'core:approval', config: { message: 'Refund it?', value: 40 } },
      { id: 'ask', type: 'core:chat-input', config: { question: 'Why?' } },
    ],
    edges: edges('ok.approved>ask'),
    outputs: { why: 'ask.message', comment: 'ok.comment' },
  });
  await editor.click('Test');
  await editor.click('Run');
  await editor.fill('comment', 'Fine');
  await editor.shoot('pause');
  await editor.click('Approve');
  await editor.fill('answer', 'It broke');
  await editor.click('Send answer');
  await editor.sees('"It broke"');
  await editor.sees('"Fine"');
});

test('a past run is replayed on its own revision, and run again', async () => {
  const { page } = editor;
  await editor.api('PUT', 'workflows/past', { graph: CHAIN });
  const { id } = await editor.api<{ id: string }>('POST', 'workflows/past/run', { inputs: { n: 3 }, synchronous: true });
  await editor.api('PUT', 'workflows/past', {
    graph: { ...CHAIN, nodes: [...CHAIN.nodes, { id: 'later', type: 'core:log' }] },
    revision: 1,
  });
  await page.getByRole('link', { name: 'Runs' }).click();
  await page.locator(`a[href$="${id}"]`).waitFor();
  await editor.shoot('runs');
  await page.locator(`a[href$="${id}"]`).click();
  await page.getByRole('slider').fill('5');
  await expect.poll(statuses).toEqual(['completed', 'running', null]);
  expect(await editor.node('later').count()).toBe(0);
  await editor.shoot('replay');
  await editor.click('Run again');
  await expect.poll(() => editor.status('later')).toBe('completed');
  await editor.sees('3', page.getByRole('group', { name: 'Outputs' }));
});

test('a webhook shows its address and takes test data, and a schedule shows its next times', async () => {
  await editor.open('triggers', {
    nodes: [
      { id: 'hook', type: 'core:webhook', config: { path: 'orders', synchronous: true } },
      { id: 'daily', type: 'core:schedule', config: { cron: '0 8 1 1 *' } },
    ],
    outputs: { body: 'hook.body' },
  });
  await editor.click('Activate');
  await editor.select('daily');
  await editor.sees('Next times');
  expect(await editor.page.locator('.callout time').count()).toBe(5);
  await editor.select('hook');
  await editor.shoot('webhook');
  expect(await (await fetch(await editor.page.locator('.callout code').innerText(), { method: 'POST', body: 'hello' })).json()).toEqual({
    body: 'hello',
  });
  await editor.click('Test');
  await editor.fill('body', '{"total": 5}');
  await editor.click('Run');
  await editor.sees('"total": 5');
});
