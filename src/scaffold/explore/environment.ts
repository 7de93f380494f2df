import type { Chooser } from './choose.js';
import type { Environment, Target } from './plan.js';

/** The variables that this run gives another value than the file's usual one. */
export function chooseEnvironment({ variables = [] }: Target, usual: Environment, chooser: Chooser): Environment {
  const chosen = variables.flatMap((variable) => {
    const { name, sampleName } = variable;
    const value = chooser.field(variable, { key: `env.${name}`, name: sampleName, subject: name });
    const text = value?.kind === 'plain' && typeof value.copy === 'string' ? value.copy : null;
    return text === (usual[name] ?? null) ? [] : [[name, text] as const];
  });
  return Object.fromEntries(chosen);
}

/** Returns what puts the variables back. */
export function setEnvironment(host: Pick<NodeJS.Process, 'env'>, values: Environment): () => void {
  const undoers = Object.entries(values).map(([name, value]) => {
    const member = processMemberIn(name);
    const before = (member ? (Reflect.get(host, member) as string) : host.env[name]) ?? null;
    const set = (text: string | null): void => {
      if (member) Object.defineProperty(host, member, { value: text });
      else if (text === null) Reflect.deleteProperty(host.env, name);
      else host.env[name] = text;
    };
    set(value);
    return () => set(before);
  });
  return () => undoers.forEach((undo) => undo());
}

/** The `arch` of `process.arch`. Nothing for a variable of `process.env`. */
export function processMemberIn(name: string): string | undefined {
  return /^process\.(\w+)$/.exec(name)?.[1];
}
