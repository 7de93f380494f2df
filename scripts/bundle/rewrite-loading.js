// Makes the ways in which a module finds other files work from within the bundle.
import path from 'node:path';
import MagicString from 'magic-string';
import { parseSync, Visitor } from 'oxc-parser';

export function chunkFor(name) {
  return `late-${name.replace('@', '').replace('/', '-')}`;
}

/**
 * `dir` is the bundle's folder, and `late` names the packages that have a chunk of their own there. `moved` gives the
 * files that are to believe they lie elsewhere, by paths from `dir`.
 */
export function rewriteLoading(dir, late, moved) {
  const handler = (code, file) => {
    const edited = new MagicString(code);
    const place = path.relative(dir, file).replaceAll(path.sep, '/');
    const isOurs = !place.split('/').includes('node_modules');
    new Visitor({
      // It must still mean the file in dist, beside which the hosts, the workers and the templates lie.
      MemberExpression({ object, property, start, end }) {
        if (!isOurs || object.type !== 'MetaProperty') return;
        if (property.name !== 'url') throw new Error(`${file}: the bundle has no import.meta.${property.name}.`);
        edited.update(start, end, `__launcher.urlOf(${JSON.stringify(moved[place] ?? place)})`);
      },
      // Code from V8's cache cannot use `import()`.
      ImportExpression({ source, start }) {
        if (source.type !== 'Literal') edited.update(start, start + 'import'.length, '__launcher.import');
      },
      'CallExpression:exit'({ callee, arguments: [first], start, end }) {
        const { name } = callee.callee ?? callee;
        if (!isOurs || (name !== 'require' && name !== 'createRequire')) return;
        const wanted = late.includes(first?.value) ? `./${chunkFor(first.value)}.cjs` : first?.value;
        if (late.includes(first?.value) || wanted === '@ts-morph/common')
          edited.overwrite(start, end, `__launcher.require(${JSON.stringify(wanted)})`);
      },
    }).visit(parseSync(file, code).program);
    return edited.hasChanged() ? edited.toString() : null;
  };
  return { name: 'rewrite-loading', transform: { filter: { code: /import\.meta|import\(/ }, handler } };
}
