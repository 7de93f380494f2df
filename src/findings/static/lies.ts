import { groupBy } from '../../domain/collections.js';
import type { Finding } from '../../domain/finding.js';
import { harmful, harmless } from '../lie-harm.js';
import type { Lie } from '../lie.js';
import { liesIn, lyingFinding, worstLies } from '../lying.js';
import { dialectOf } from '../project-dialect.js';
import { findImitations, type Imitation } from './imitations.js';
import type { FileDoubles } from './file-doubles.js';
import type { FakeObject } from './fake-objects.js';
import { inFakeClasses } from './fake-classes.js';
import { inModuleMocks } from './mocked-exports.js';
import type { TestCase } from './test-cases.js';
import type { RealMember } from '../../types/originals.js';
import type { Program } from '../../types/program.js';

const COMPILER_DIRECTIVE = /@ts-(expect-error|ignore|nocheck)/;
const UNUSED = harmless('no code that these tests lead to was seen to use it');

/** The doubles that the declared types contradict, each once. */
export async function findLies(doubles: FileDoubles, fakes: FakeObject[], tests: TestCase[]): Promise<Finding[]> {
  const { code, codebase } = doubles;
  const imitations = [...inModuleMocks(doubles), ...findImitations(doubles, fakes), ...inFakeClasses(doubles)].filter(
    ({ answers, namedBy }) => answers.length > 0 || namedBy,
  );
  const silencesCompiler = code.ast.comments?.some(({ value }) => COMPILER_DIRECTIVE.test(value));
  if (!imitations.some(({ needsTypes }) => needsTypes || silencesCompiler)) return [];

  const [{ program }, { lookUp, mayBeAugmented }, { CodeUnderTest }] = await Promise.all([
    codebase.types(),
    import('../../types/originals.js'),
    import('./code-under-test.js'),
  ]);
  const tested = new CodeUnderTest(program, doubles, tests);
  const checked = imitations.map((imitation) => {
    const realIn = (types: Program): RealMember | undefined =>
      lookUp(types, code.file, imitation.original, imitation.keys);
    const real = realIn(program);
    // A plugin may add the member to a package's type, from a file that no question has touched.
    const isDoubtful = real?.missingFrom && real.type && mayBeAugmented(program, real.type);
    return { ...imitation, real: isDoubtful && !realIn(program.whole)?.missingFrom ? undefined : real };
  });

  // One object may stand for several types, and then needs the members of all.
  const missing = [...groupBy(checked, ({ namedBy }) => namedBy)].flatMap(([namedBy, group]) => {
    const lacking = group.find(({ real }) => real?.missingFrom);
    if (!namedBy || !lacking?.real?.missingFrom || group.some(({ real }) => real && !real.missingFrom)) return [];
    const place = lacking.real.type && tested.placeThatNeeds(lacking, lacking.real.type);
    if (!place && lacking.mayBeHelper) return [];
    const harm = place ? harmful(place, 'uses it') : UNUSED;
    return lyingFinding(lacking.double, missingLie(lacking, lacking.real.missingFrom), harm);
  });
  const wronglyAnswered = checked.flatMap(({ double, answers, keys, real }) => {
    const { allowed, type } = real ?? {};
    if (!allowed || !type) return [];
    const { write } = dialectOf(
      codebase.project,
      code.file,
      code.sites.find(({ id }) => double.id.startsWith(id)),
    );
    return answers.flatMap((answer) =>
      liesIn(answer, allowed, write).flatMap((lie) => {
        const harms = tested.usesAtEachCall(type, keys.at(-1), answer.at, lie.field).map(lie.harmTo);
        return (harms.length > 0 ? harms : [UNUSED]).map((harm) => lyingFinding(double, lie, harm));
      }),
    );
  });
  return worstLies([...missing, ...wronglyAnswered]);
}

function missingLie({ original, keys }: Imitation, holder: string): Pick<Lie, 'message' | 'advice'> {
  const key = keys.at(-1) ?? '';
  const isExport = original.kind === 'module' && keys.length === 1;
  return {
    message: `${holder} has no ${isExport ? 'export' : 'member'} named ${key}, but the mock does.`,
    advice: `Remove ${key} from the mock, or give it the name that the real one has.`,
  };
}
