import { types } from 'node:util';
import { Module, type LoadingModule, type Source } from './internals.js';

const BODY = Symbol.for('tdd.body');
const CALLS_BODY = "return module[Symbol.for('tdd.body')].apply(this, arguments);";

const nodesCompile = Module.prototype._compile;
const evaluated = new WeakSet<Source>();
const bodies = new WeakMap<Source, unknown>();

/**
 * Evaluates a CommonJS module. Node would parse it each time, and V8 would lose its bytecode and all that it has learnt of
 * it. So from the second time on its body is one function that is called again, and Node only supplies the arguments.
 */
export function evaluate(module: LoadingModule, source: Source): unknown {
  const [code, file, format = 'commonjs'] = source;
  // A tool such as rewire, and Node's own type stripping, have to see the code.
  const isPlain = module._compile === nodesCompile && format === 'commonjs';
  if (!isPlain || !evaluated.has(source)) {
    const result = module._compile(...source);
    if (!types.isModuleNamespaceObject(module.exports)) evaluated.add(source);
    return result;
  }
  if (!bodies.has(source)) bodies.set(source, compileBody(code, file));
  Object.defineProperty(module, BODY, { value: bodies.get(source) });
  return module._compile(CALLS_BODY, file, format);
}

/** Node compiles it under the file's name, so that stacks and `import()` work as they did. Every line keeps its number. */
function compileBody(code: string, file: string): unknown {
  const head = 'return function (exports, require, module, __filename, __dirname) {';
  return new Module(file)._compile(`${head}${code.replace(/^\uFEFF?#!/, '//')}\n};`, file, 'commonjs');
}
