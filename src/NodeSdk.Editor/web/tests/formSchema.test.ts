import { expect, test, vi } from 'vitest';
import type { Schema } from '../src/api/types';
import { toFormSchema } from '../src/forms/formSchema';

// The API client, which the module imports, reads the page's address when it is loaded.
vi.mock('../src/api/client', () => ({}));

const card: Schema = { properties: { $type: { enum: ['card'] }, last4: { type: 'string' } } };
const invoice: Schema = { properties: { $type: { enum: ['invoice'] }, days: { type: 'integer' } } };
const payment: Schema = {
  type: 'object',
  properties: { amount: { type: 'number' } },
  oneOf: [card, invoice],
  discriminator: { propertyName: '$type' },
};

test.each<[string, Schema]>([
  ['a polymorphic type', payment],
  ['a polymorphic type with one class', { ...payment, oneOf: [card] }],
  ['a flags enum', { type: ['string', 'integer'] }],
  ['a converted type with no schema', {}],
  ['a converted array with no items', { type: 'array' }],
])('%s is edited as JSON', (_, schema) => {
  expect(toFormSchema(schema, undefined)['x-control']).toBe('json');
});

test('each polymorphic item of a list is edited as JSON', () => {
  expect(toFormSchema({ type: 'array', items: payment }, undefined).items).toMatchObject({ 'x-control': 'json' });
});
