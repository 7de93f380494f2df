// Values that come one after another: those that a test gives, and the rxjs with which it reads the subject's.
import { ts } from '@ts-morph/common';
import { exportsOf } from '../../types/real.js';
import type { Program } from '../../types/program.js';
import type { Field, Shape, Target } from '../explore/plan.js';
import type { Names } from './names.js';

interface Source {
  program: Program;
  names: Names;
}

/** A real observable or stream of `item`s, where `type` asks for one. No fake could stand in for its operators. */
export function streamShape(source: Source, type: ts.Type, name: string, item: () => Shape): Shape | undefined {
  const { program, names } = source;
  const declaration = type.symbol?.declarations?.[0];
  if (!declaration || program.pathOf(declaration) !== undefined) return undefined;
  const made = (maker: string, shape: Shape, words: string): Shape => {
    const args: Field[] = [{ name: /^(observable|readable|stream)$/.test(name) ? 'value' : name, shape }];
    return { kind: 'instance', maker, isNew: false, args, assigned: [], words };
  };
  if (/^(AsyncIterable|Readable)$/.test(type.symbol.name)) {
    const readable = names.forImport({ from: 'node:stream', isPackage: true, name: 'Readable' });
    const chunk: Shape = type.symbol.name === 'Readable' ? { kind: 'string' } : item();
    return made(`${readable}.from`, { kind: 'array', item: chunk }, 'a stream');
  }
  if (type.symbol.name !== 'Observable' || !declaration.getSourceFile().fileName.includes('/rxjs/')) return undefined;
  const local = (exported: string): string => names.forImport({ from: 'rxjs', isPackage: true, name: exported });
  const error = `${isBeforeSeven(type) ? '' : '() => '}new Error('the source failed')`;
  const emitted = item();
  return {
    kind: 'union',
    members: [
      made(local('of'), emitted, 'one value'),
      made(local('from'), { kind: 'array', item: emitted }, 'a sequence'),
      {
        kind: 'fixed',
        value: { kind: 'named', code: `${local('throwError')}(${error})` },
        words: 'a failing observable',
      },
    ],
  };
}

/** The names for reading an observable, as the rxjs that `file` would load has them. */
export function rxjsFor({ program, names }: Source, file: ts.SourceFile): Target['rxjs'] {
  const path = program.resolveModule('rxjs', program.pathOf(file) ?? '');
  const module = path === undefined ? undefined : program.sourceAt(path);
  if (!module) return undefined;
  const exported = new Set(exportsOf(program, module).map(([name]) => name));
  const local = (name: string): string =>
    names.forImport({ from: exported.has(name) ? 'rxjs' : 'rxjs/operators', isPackage: true, name });
  return {
    toArray: local('toArray'),
    take: local('take'),
    lastValueFrom: exported.has('lastValueFrom') ? local('lastValueFrom') : undefined,
  };
}

/** Version 7 took this member away, and gave `throwError` a function in place of the error. */
function isBeforeSeven(observable: ts.Type): boolean {
  return observable.getProperty('_isScalar') !== undefined;
}
