import { groupBy, uniqueBy } from '../../domain/collections.js';
import type { Finding } from '../../domain/finding.js';
import { lieIn, lyingFinding, type Lie } from '../lying.js';
import { dialectOf } from '../project-dialect.js';
import { findImitations } from './imitations.js';
import type { FileDoubles } from './file-doubles.js';
import type { FakeObject } from './fake-objects.js';

const COMPILER_DIRECTIVE = /@ts-(expect-error|ignore|nocheck)/;

/** The doubles that the declared types contradict, each once. */
export async function findLies(doubles: FileDoubles, fakes: FakeObject[]): Promise<Finding[]> {
  const { file, ast } = doubles.code;
  const imitations = findImitations(doubles, fakes).filter(({ answers, namedBy }) => answers.length > 0 || namedBy);
  const silencesCompiler = ast.comments?.some(({ value }) => COMPILER_DIRECTIVE.test(value));
  if (!imitations.some(({ needsTypes }) => needsTypes || silencesCompiler)) return [];

  const [{ program }, { lookUp }] = await Promise.all([doubles.codebase.types(), import('../../types/originals.js')]);
  const checked = imitations.map((imitation) => ({
    ...imitation,
    real: lookUp(program, file, imitation.original, imitation.keys),
  }));

  // One object may stand for several types, and then needs the members of all.
  const missing = [...groupBy(checked, ({ namedBy }) => namedBy)].flatMap(([namedBy, group]) => {
    const lacking = group.find(({ real }) => real?.missingFrom);
    if (!namedBy || !lacking?.real?.missingFrom || group.some(({ real }) => real && !real.missingFrom)) return [];
    const isExport = lacking.original.kind === 'module' && lacking.keys.length === 1;
    return lyingFinding(lacking.double, missingLie(lacking.real.missingFrom, lacking.keys.at(-1) ?? '', isExport));
  });
  const wronglyAnswered = checked.flatMap(({ double, answers, real }) =>
    answers.flatMap((answer) => {
      const lie = real?.allowed && lieIn(answer, real.allowed, dialectOf(doubles.codebase.project).write);
      return lie ? lyingFinding(double, lie) : [];
    }),
  );
  return uniqueBy([...missing, ...wronglyAnswered], ({ double }) => double.id);
}

function missingLie(holder: string, key: string, isExport: boolean): Lie {
  return {
    message: `${holder} has no ${isExport ? 'export' : 'member'} named ${key}, but the mock does.`,
    advice: `Remove ${key} from the mock, or give it the name that the real one has.`,
  };
}
