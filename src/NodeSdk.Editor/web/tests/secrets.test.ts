import { expect, test, vi } from 'vitest';
import type { Schema } from '../src/api/types';
import { MASK, replaceMasks } from '../src/document/secrets';

// The API client, which the module imports, reads the page's address when it is loaded.
vi.mock('../src/api/client', () => ({}));

const secret: Schema = { type: 'string', 'x-secret': true };
const login: Schema = {
  type: 'object',
  properties: {},
  discriminator: { propertyName: '$type' },
  oneOf: [{ properties: { user: { type: 'string' }, key: secret } }, { properties: { token: secret, key: secret } }],
};

test('a mask is found in any class of a polymorphic value', () => {
  const value = { $type: 'bearer', token: MASK, key: MASK, user: MASK };
  expect(replaceMasks(value, login, undefined, () => '')).toEqual({ $type: 'bearer', token: '', key: '', user: MASK });
});
