/** Where an imported name comes from. */
export interface Origin {
  /** A package's specifier, or the path of a project file. */
  from: string;
  isPackage: boolean;
  /** The export's name, `default`, or `*` for the whole module. */
  name: string;
}

const RESERVED =
  `await break case catch class const continue debugger default delete do else enum export extends false finally
  for function if implements import in instanceof interface let new null package private protected public return static
  super switch this throw true try typeof var void while with yield arguments eval undefined`.split(/\s+/);

/** The names in one generated file. No two things get the same. */
export class Names {
  readonly imports = new Map<string, Origin>();
  readonly taken: Set<string>;
  private readonly locals = new Set<string>();

  constructor(taken: string[]) {
    this.taken = new Set([...RESERVED, ...taken]);
  }

  /** The local name for an import, which is the same each time it is asked for. */
  forImport(origin: Origin, wanted = origin.name): string {
    const known = [...this.imports].find(([, { from, name }]) => from === origin.from && name === origin.name);
    const local = known?.[0] ?? this.claim(wanted, /^[A-Z]/.test(wanted) ? `Other${wanted}` : `${wanted}Fn`);
    this.imports.set(local, origin);
    return local;
  }

  /** Claims names for one `describe`. Another may use the same ones, but no import may. */
  scope(): (...wanted: [string, ...string[]]) => string {
    const own = new Set<string>();
    return (...wanted) => {
      const name =
        wanted.find((candidate) => !own.has(candidate) && (this.locals.has(candidate) || !this.taken.has(candidate))) ??
        this.claim(...wanted);
      for (const names of [own, this.locals, this.taken]) names.add(name);
      return name;
    };
  }

  /** The first of the wanted names that is free, or else the first with a number. */
  claim(...wanted: [string, ...string[]]): string {
    let name = wanted.find((candidate) => !this.taken.has(candidate)) ?? wanted[0];
    for (let count = 2; this.taken.has(name); count++) name = `${wanted[0]}${count}`;
    this.taken.add(name);
    return name;
  }
}

export function lowerFirst(name: string): string {
  return name.replace(/^[A-Z]+(?=[A-Z][a-z]|$)|^[A-Z]/, (start) => start.toLowerCase());
}

export function upperFirst(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** `audit-log` gives `auditLog`. */
export function identifierFrom(text: string): string {
  return (
    text.replace(/^[^A-Za-z]+/, '').replace(/[^A-Za-z\d]+(.?)/g, (_, next: string) => next.toUpperCase()) || 'value'
  );
}
