import { groupBy, uniqueBy } from '../../domain/collections.js';
import type { Finding } from '../../domain/finding.js';
import { lieIn, lyingFinding, type Lie } from '../lying.js';
import { dialectOf } from '../project-dialect.js';
import { findClaims } from './imitations.js';
import type { Mocks } from './file-doubles.js';
import type { StandIn } from './fake-objects.js';

const COMPILER_DIRECTIVE = /@ts-(expect-error|ignore|nocheck)/;

/** The doubles that the declared types contradict, each once. */
export async function findLies(mocks: Mocks, standIns: StandIn[]): Promise<Finding[]> {
  const { file, ast } = mocks.code;
  const claims = findClaims(mocks, standIns).filter(({ answers, namedBy }) => answers.length > 0 || namedBy);
  const silencesCompiler = ast.comments?.some(({ value }) => COMPILER_DIRECTIVE.test(value));
  if (!claims.some(({ isOpen }) => isOpen || silencesCompiler)) return [];

  const [{ program }, { lookUp }] = await Promise.all([mocks.codebase.types(), import('../../types/originals.js')]);
  const checked = claims.map((claim) => ({ ...claim, real: lookUp(program, file, claim.original, claim.keys) }));

  // One object may stand for several types, and then needs the members of all.
  const missing = [...groupBy(checked, ({ namedBy }) => namedBy)].flatMap(([namedBy, group]) => {
    const lacking = group.find(({ real }) => real?.missingFrom);
    if (!namedBy || !lacking?.real?.missingFrom || group.some(({ real }) => real && !real.missingFrom)) return [];
    const isExport = lacking.original.kind === 'module' && lacking.keys.length === 1;
    return lyingFinding(lacking.double, missingLie(lacking.real.missingFrom, lacking.keys.at(-1) ?? '', isExport));
  });
  const misanswered = checked.flatMap(({ double, answers, real }) =>
    answers.flatMap((answer) => {
      const lie = real?.honesty && lieIn(answer, real.honesty, dialectOf(mocks.codebase.project).write);
      return lie ? lyingFinding(double, lie) : [];
    }),
  );
  return uniqueBy([...missing, ...misanswered], ({ double }) => double.id);
}

function missingLie(holder: string, key: string, isExport: boolean): Lie {
  return {
    message: `${holder} has no ${isExport ? 'export' : 'member'} named ${key}, but the mock does.`,
    advice: `Remove ${key} from the mock, or give it the name that the real one has.`,
  };
}
