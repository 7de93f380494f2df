// A class is decorated while the test file is imported, which is before any real code can be loaded past its mock.
import { isObject, type AnyFunction } from './doubles.js';

/** Stands in for decorators, and applies the real ones once they can be had. */
export class LateDecorators {
  private readonly waiting: (() => void)[] = [];

  standInFor(real: () => AnyFunction): AnyFunction {
    return (...args) => {
      const [target, context] = args;
      // A standard decorator is handed a context, and an experimental one a key.
      if (!isObject(context)) return void this.waiting.push(() => applyExperimental(real(), args));
      if ((context as DecoratorContext).kind !== 'method') return undefined;
      let method = target as AnyFunction;
      this.waiting.push(() => (method = (real()(target, context) ?? target) as AnyFunction));
      return function (this: unknown, ...sent: unknown[]) {
        return Reflect.apply(method, this, sent);
      };
    };
  }

  apply(): void {
    for (const decorate of this.waiting.splice(0)) decorate();
  }
}

function applyExperimental(decorator: AnyFunction, args: unknown[]): void {
  const [target, key, given] = args as [object, PropertyKey, unknown];
  if (!isObject(given)) return void decorator(...args);
  const descriptor = Object.getOwnPropertyDescriptor(target, key);
  Object.defineProperty(target, key, (decorator(target, key, descriptor) ?? descriptor) as PropertyDescriptor);
}
