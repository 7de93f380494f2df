// What Stryker's instrumenter uses of @babel/core when it is given a tree. The rest reads configs and lists browsers.
exports.File = require('@babel/core/lib/transformation/file/file.js').default;
exports.parse = (code) => require('@babel/parser').parse(code, { sourceType: 'module' });
exports.traverse = require('@babel/traverse').default;
exports.types = require('@babel/types');
