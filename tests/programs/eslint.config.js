const {configs} = require('@eslint/js');

const readOnly = (names) => Object.fromEntries(names.map((name) => [name, 'readonly']));

module.exports = [
    configs.recommended,
    {rules: {'eqeqeq': 'error', 'no-var': 'error', 'prefer-const': 'error'}},
    {
        files: ['tests/**/*.js'],
        languageOptions: {
            sourceType: 'commonjs',
            globals: readOnly(['__dirname', 'Buffer', 'console', 'process', 'setTimeout', 'URL']),
        },
    },
    {
        files: ['cli/**/*.js'],
        languageOptions: {
            sourceType: 'script',
            globals: readOnly(['document', 'IntersectionObserver', 'matchMedia', 'scrollTo']),
        },
    },
    {files: ['**/*.mjs'], languageOptions: {globals: readOnly(['fetch'])}},
];
