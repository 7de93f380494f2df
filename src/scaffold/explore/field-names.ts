// A field's name is a text, or the code for a well-known symbol: `[Symbol.dispose]`.

const SYMBOL = /^\[Symbol\.(\w+)\]$/;

export function isSymbolName(name: string): boolean {
  return SYMBOL.test(name);
}

export function propertyKeyOf(name: string): PropertyKey {
  const symbol = SYMBOL.exec(name)?.[1];
  return symbol ? (Reflect.get(Symbol, symbol) as symbol) : name;
}

/** What follows `holder` in the expression for its field. */
export function accessTo(name: string, holder: string | undefined): string {
  if (/^[A-Za-z_$][\w$]*$/.test(name)) return `.${name}`;
  return (holder?.endsWith('?') ? '.' : '') + (isSymbolName(name) ? name : `[${JSON.stringify(name)}]`);
}
