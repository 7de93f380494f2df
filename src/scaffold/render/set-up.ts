import type { Container } from '../model/containers.js';
import { uniqueBy } from '../../domain/collections.js';
import type { Subject } from '../model/classes.js';
import type { Slot } from '../model/slots.js';
import { isBuiltAsync, type Wiring } from '../model/wiring.js';
import type { Exploration, FakeCall, Value } from '../explore/plan.js';
import type { FakeWriter } from '../fakes/fake-writer.js';
import { supportFile } from '../fakes/support-file.js';
import type { Templates } from '../templates/templates.js';
import { linesOrNull } from '../templates/variables.js';
import { asCommentText } from './comments.js';
import { Arranger } from './arrange.js';
import { partsOfValue } from './builders.js';
import type { ValueWriter } from './values.js';

export interface SetUp {
  declarations: string[];
  /** What it returns, beside the subject. */
  provides: Set<string>;
  /** The paths of the loggers' functions, which it lets take any call. */
  allows: Set<string>;
}

/** The one function that builds the subject for every test. */
export function renderSetUp(
  subject: Subject,
  wiring: Wiring,
  { slots: usual, cases }: Exploration,
  values: ValueWriter,
  templates: Templates,
): SetUp {
  const { slots, variable } = subject;
  const slotNames = slots.map(({ name }) => name);
  const arranger = new Arranger(values, new Set(slotNames), variable);
  arranger.declare(usual.flatMap(partsOfValue));
  const inner = arranger.lines.splice(0);

  const calls = cases.flatMap((seen) => seen.calls);
  const whileBuilding = uniqueBy(
    calls.filter(({ isSetUp }) => isSetUp),
    ({ path, args }) => JSON.stringify([path, args]),
  );
  arranger.arrange(whileBuilding, true);
  const isAllowed = (call: FakeCall): boolean =>
    call.isQuiet &&
    call.isCommand &&
    !call.isSetUp &&
    !('message' in call.reply) &&
    arranger.declared.has(call.path.replace(/[?.[].*/, ''));
  const logging = uniqueBy(calls.filter(isAllowed), ({ path }) => path);
  arranger.arrange(logging.filter(({ path }) => !whileBuilding.some((call) => call.path === path)));

  const returned = [
    variable,
    ...(slots.length > 0 ? ['...dependencies'] : []),
    ...[...arranger.declared].filter((name) => !slotNames.includes(name)),
  ];
  const setUp = templates.render('set-up', {
    isAsync: isBuiltAsync(wiring),
    fakes: linesOrNull(inner),
    dependencies: slots.map((slot, index) => ({
      name: slot.name,
      value: values.define(usual[index] as Value),
      comment: commentOn(slot),
    })),
    arrange: linesOrNull(arranger.lines),
    build: renderBuild(wiring, variable, values.fakes).join('\n'),
    returned,
  });
  // A project's own template may name the type without the prefix.
  const typeName = setUp.includes('IDependencies') ? 'IDependencies' : 'Dependencies';
  const type = `interface ${typeName} {\n${slots.map(({ name, type: text }) => `${name}: ${values.typeOf(name, text)};`).join('\n')}\n}`;
  return {
    declarations: [...(slots.length > 0 ? [type] : []), setUp],
    provides: arranger.declared,
    allows: new Set(logging.map(({ path }) => path)),
  };
}

/** The statements that make the subject from variables named after its slots, as often and as quickly as a search needs. */
export function renderWiring(wiring: Wiring, variable: string, fakes: FakeWriter = supportFile): string[] {
  const { container } = wiring;
  if (container?.kind === 'testing-module') return renderDirectly(wiring, variable, fakes);
  const reset = container?.kind === 'test-bed' ? [`${container.api[0]}.resetTestingModule();`] : [];
  return [...reset, ...renderBuild(wiring, variable, fakes)];
}

/** The same as the project's own tests would write it. */
function renderBuild(wiring: Wiring, variable: string, fakes: FakeWriter): string[] {
  const { container, callee } = wiring;
  if (!container) return renderDirectly(wiring, variable, fakes);
  const [api, runIn] = container.api;
  const providers = providersOf(container);
  if (container.kind === 'testing-module') {
    return [
      `const moduleRef = await ${api}.createTestingModule({ providers: [${[callee, ...providers].join(', ')}] }).compile();`,
      `const ${variable} = moduleRef.get(${callee});`,
    ];
  }
  const options = `{ providers: [${providers.join(', ')}] }`;
  return container.kind === 'test-bed'
    ? [
        `${api}.configureTestingModule(${options});`,
        ...renderDirectly(wiring, variable, fakes, (made) => `${api}.runInInjectionContext(() => ${made})`),
      ]
    : renderDirectly(wiring, variable, fakes, (made) => `${runIn}(${api}.create(${options}), () => ${made})`);
}

function providersOf({ providers }: Container): string[] {
  return providers.map(({ token, slot }) => `{ provide: ${token}, useValue: ${slot} }`);
}

function renderDirectly(
  { callee, typeArguments, how, args, members, properties, exposed }: Wiring,
  variable: string,
  fakes: FakeWriter,
  inContext = (made: string): string => made,
): string[] {
  const entry = ({ member, name }: Slot): string => (member === name ? name : `${member}: ${name}`);
  const list = args.map((arg) => (Array.isArray(arg) ? `{ ${arg.map(entry).join(', ')} }` : arg.name)).join(', ');
  const generic = typeArguments.length > 0 ? `${callee}<${typeArguments.join(', ')}>` : callee;
  const fields = members.map(({ member, name }) => `${member} = ${name};`);
  const opened = exposed.map(
    (name) => `\noverride ${name}(...args: Parameters<${generic}['${name}']>) {\nreturn super.${name}(...args);\n}`,
  );
  const made = {
    new: [`const ${variable} = ${inContext(`new ${generic}(${list})`)};`],
    factory: [`const ${variable} = ${inContext(`${callee}(${list})`)};`],
    'async-factory': [`const ${variable} = await ${inContext(`${callee}(${list})`)};`],
    subclass: [
      `class Test${callee} extends ${generic} {`,
      ...fields,
      ...(list === '' && members.length === 0 ? [] : [`\nconstructor() {\nsuper(${list});\n}`]),
      ...opened,
      '}',
      `const ${variable} = ${inContext(`new Test${callee}()`)};`,
    ],
    mixin: ['class Host {', ...fields, '}', `const ${variable} = new (${callee}(Host))();`],
  }[how];
  return [...made, ...properties.map(({ member, name }) => fakes.setMember(variable, member, name))];
}

function commentOn({ choice }: Slot): string | null {
  return choice ? `${choice.isReal ? 'Real' : 'Fake'}: ${asCommentText(choice.why)}.` : null;
}
