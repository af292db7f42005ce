import js from '@eslint/js';
import hooks from 'eslint-plugin-react-hooks';
import typescript from 'typescript-eslint';

export default typescript.config(js.configs.recommended, {
  files: ['**/*.{ts,tsx}'],
  extends: [typescript.configs.recommendedTypeChecked, hooks.configs.flat.recommended],
  languageOptions: { parserOptions: { projectService: true } },
  rules: {
    eqeqeq: ['error', 'always', { null: 'ignore' }],

    // An expression computes a value. A decision or an effect is a statement of its own.
    curly: 'error',
    'no-cond-assign': ['error', 'always'],
    'no-multi-assign': 'error',
    'no-nested-ternary': 'error',
    'no-return-assign': ['error', 'always'],
    'no-sequences': ['error', { allowInParentheses: false }],
    'no-unused-expressions': 'error',
    'no-restricted-syntax': [
      'error',
      { selector: "[name='dangerouslySetInnerHTML'], [name='innerHTML']", message: "Users' text stays text." },
      { selector: "CallExpression[callee.property.name='forEach']", message: 'Use a for...of loop.' },
      { selector: "VariableDeclarator[id.type='ArrayPattern'][init.type='ArrayExpression']", message: 'Declare one variable at a time.' },
    ],
  },
});
