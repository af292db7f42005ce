import { expect, test } from 'vitest';
import { centreOf, edges, edgesIn, Editor } from './harness';

const editor = new Editor();

const PAIR = {
  nodes: [
    { id: 'a', type: 'core:join', config: { items: ['x'] }, position: { x: 0, y: 0 } },
    { id: 'b', type: 'core:log', position: { x: 380, y: 0 } },
  ],
  edges: edges('a.text>b.value'),
};

test('a branching workflow is built from nothing, saved, reloaded, run and inspected', async () => {
  const { page } = editor;
  await editor.create('orders');
  await editor.shoot('empty');
  await editor.drop('If', 220, 110);
  await editor.wire(['inputs', '.new'], ['if', 'condition']);
  await editor.wire(['inputs', '.new'], ['if', 'value']);

  await editor.wire(['if', 'true'], { x: 720, y: 200 });
  await editor.shoot('offer');
  await page.getByPlaceholder('Nodes that fit').fill('log');
  await page.keyboard.press('Enter');
  await editor.fill('label', 'Rush');
  await editor.drop('Value', 470, 470);
  await editor.wire(['if', 'false'], ['value', '']);
  await editor.fill('value', 'Later: ');
  await editor.field('value').getByLabel('Insert a value').click();
  await editor.shoot('picker');
  await page.getByTitle('inputs.value', { exact: true }).click();
  await editor.wire(['log', 'value'], ['.outputs', '.new']);
  await editor.wire(['value', 'value'], ['.outputs', '.new']);
  await editor.click('Arrange');
  await editor.save(1);

  await page.reload();
  await editor.click('Test');
  await editor.fill('value', 'parcel');
  await editor.click('Run');
  await editor.sees('"Later: parcel"', page.getByRole('group', { name: 'Outputs' }));
  expect(await Promise.all(['if', 'log', 'value'].map(id => editor.status(id)))).toEqual(['completed', 'skipped', 'completed']);

  await page.getByText('Test data').click();
  await editor.field('condition').getByRole('switch').check();
  await editor.click('Run');
  await expect.poll(() => editor.status('value')).toBe('skipped');
  await editor.select('log');
  await editor.sees('information: Rush: parcel');
  await editor.shoot('run');
  expect(edgesIn((await editor.stored('orders')).graph)).toEqual([
    'inputs.condition>if.condition',
    'inputs.value>if.value',
    'if.true>log.value',
    'if.false>value',
  ]);
});

test('a cycle and a port that cannot fit are refused, with the reason', async () => {
  await editor.open('refusals', { ...PAIR, nodes: [...PAIR.nodes, { id: 'c', type: 'core:if', position: { x: 380, y: 200 } }] });
  await editor.wire(['b', 'value'], ['a', 'separator']);
  await editor.sees('would make a cycle');
  await editor.wire(['a', 'text'], ['c', 'condition']);
  await editor.sees("'text' gives string, and 'condition' takes boolean.");
  await editor.sees('Saved as revision 1');
});

test('the plus on an edge inserts a node that fits, and undo takes it out in one step', async () => {
  const { page } = editor;
  await editor.open('insert', PAIR);
  await page.getByRole('button', { name: 'Insert a node' }).click();
  const offered = page.getByRole('dialog', { name: 'Nodes that fit' });
  expect(await offered.locator('.type').allInnerTexts()).not.toContain('Webhook');
  await offered.getByRole('button', { name: 'Split' }).click();
  await editor.save(2);
  expect(edgesIn((await editor.stored('insert')).graph)).toEqual(['a.text>split.text', 'split.items>b.value']);

  await page.keyboard.press('Control+z');
  await editor.save(3);
  expect((await editor.stored('insert')).graph).toEqual(PAIR);
  await page.keyboard.press('Control+Shift+Z');
  await editor.node('split').waitFor();
});

test('the keyboard alone adds, moves, wires, copies and deletes', async () => {
  const { keyboard } = editor.page;
  await editor.open('keys', PAIR);
  await keyboard.press('Control+a');
  await keyboard.press('Control+c');
  await keyboard.press('Control+v');
  await editor.node('b-2').waitFor();
  await keyboard.press('Escape');
  await editor.node('b').press('Enter');
  await keyboard.press('Delete');
  await editor.node('a').press('Enter');
  await keyboard.press('ArrowDown');
  await keyboard.press('/');
  await keyboard.type('parse json\n');
  await editor.field('text').getByLabel('Wire it').press('Enter');
  await editor.field('text').getByLabel('Wire from').selectOption('a.text');
  await keyboard.press('Control+s');
  await editor.sees('Saved as revision 2');

  const { graph } = await editor.stored('keys');
  expect(edgesIn(graph)).toEqual(['a-2.text>b-2.value', 'a.text>parse-json.text']);
  expect(graph.nodes?.[0]?.position).toEqual({ x: 0, y: 5 });
});

test('notes and swimlanes move with what they hold, and looks are saved', async () => {
  const { page } = editor;
  await editor.open('looks', PAIR);
  await editor.select('a');
  await editor.click('Green');
  await page.locator('.palette').getByRole('button', { name: 'Note' }).click();
  await editor.fill('text', 'Joins the parts.');
  const corner = editor.node('note').locator('.react-flow__resize-control.handle.bottom.right');
  const cornerAt = await centreOf(corner);
  await editor.drag(corner, { x: cornerAt.x + 40, y: cornerAt.y - 40 });
  await editor.select('b');
  await editor.field('shape').getByRole('combobox').selectOption({ label: 'diamond' });
  await editor.click('Add swimlane');
  await editor.save(2);
  const before = (await editor.stored('looks')).graph;
  expect(before.nodes?.map(node => node['x-view'])).toEqual([
    { color: '#16a34a' },
    { shape: 'diamond' },
    {
      attachedTo: 'a',
      width: expect.toSatisfy((width: number) => width > 230) as number,
      height: expect.toSatisfy((height: number) => height < 90) as number,
    },
  ]);

  const head = await centreOf(page.locator('.lane-head'));
  await editor.drag(page.locator('.lane-head'), { x: head.x, y: head.y + 120 });
  await editor.drag(editor.node('a').locator('b'), { x: 500, y: 480 });
  await editor.save(3);
  const after = (await editor.stored('looks')).graph;
  const [a, b, note] = after.nodes!.map((node, i) => node.position!.y - before.nodes![i]!.position!.y) as [number, number, number];
  const lane = after['x-lanes']![0]!.y - before['x-lanes']![0]!.y;
  expect(lane).toBeGreaterThan(50);
  expect(Math.abs(b - lane)).toBeLessThanOrEqual(1);
  expect(Math.abs(note - a)).toBeLessThanOrEqual(2);
  await editor.click('Dark theme');
  await editor.shoot('looks-dark');
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe('rgb(18, 21, 27)');
});

test('renaming mends what refers to a node, and a change of type says what it loses', async () => {
  await editor.open('rename', {
    ...PAIR,
    nodes: [PAIR.nodes[0], { ...PAIR.nodes[1], config: { label: 'Of {{ nodes.a.text }}', level: 'debug' } }],
    outputs: { text: 'a.text' },
  });
  await editor.select('a');
  await editor.page.getByLabel('Id', { exact: true }).fill('the parts');
  await editor.page.keyboard.press('Enter');
  await editor.save(2);
  const { graph } = await editor.stored('rename');
  expect([graph.nodes?.[1]?.config?.label, graph.outputs?.text, ...edgesIn(graph)]).toEqual([
    'Of {{ nodes["the parts"].text }}',
    'the parts.text',
    'the parts.text>b.value',
  ]);

  await editor.select('b');
  await editor.page.getByRole('combobox', { name: 'Type' }).selectOption('core:value');
  await editor.sees("has no 'label', 'level'");
  expect(await editor.page.locator('.react-flow__edge.value').count()).toBe(2);
});

test("a loop's body is entered, built and watched", async () => {
  await editor.open('loop', {
    nodes: [{ id: 'each', type: 'core:for-each', config: { items: [1, 2], body: {} } }],
    outputs: { all: 'each.results' },
  });
  await editor.click('Enter its body');
  await editor.wire(['inputs', 'item'], { x: 620, y: 300 });
  await editor.page.getByRole('dialog').getByRole('button', { name: 'Log' }).click();
  await editor.wire(['log', 'value'], ['.outputs', '.new']);
  await editor.click('Test');
  await editor.click('Save and run');
  await editor.sees('"value": 2');
  expect(await editor.status('log')).toBe('completed');
  await editor.shoot('body');
  await editor.click('loop');
  expect(await editor.status('each')).toBe('completed');
});

test('a graph of 500 nodes is opened, edited, arranged and run, and only what is in view is rendered', async () => {
  const { page } = editor;
  const ids = Array.from({ length: 500 }, (_, i) => `n${i}`);
  const graph = {
    nodes: ids.map(id => ({ id, type: 'core:value', config: { value: 1 } })),
    edges: ids.slice(1).map((id, i) => ({ from: `n${i % 20 === 19 ? 0 : i}.value`, to: `${id}.value` })),
    outputs: { last: 'n499.value' },
  };
  const times: Record<string, number> = {};
  const time = async (name: string, work: () => Promise<unknown>): Promise<void> => {
    const start = performance.now();
    await work();
    times[name] = Math.round(performance.now() - start);
  };

  await time('open', () => editor.open('large', graph));
  await editor.shoot('large');
  await time('arrange', () => editor.click('Arrange'));
  await editor.select('n250');
  await page.mouse.wheel(0, -1200);
  await expect.poll(() => page.locator('.react-flow__node').count()).toBeLessThan(100);
  await time('type 20 characters', () => editor.field('value').getByRole('textbox').pressSequentially('0'.repeat(20)));
  await time('drag', () => editor.drag(editor.node('n250').locator('b'), { x: 600, y: 300 }));
  await page.keyboard.press('Escape');
  await editor.click('Test');
  await time('save and run', () => editor.click('Save and run').then(() => editor.sees('The last 100 of 500.')));
  expect((await editor.stored('large')).graph.nodes?.filter(node => node.position)).toHaveLength(500);
  console.log('Milliseconds with 500 nodes:', times);
});
