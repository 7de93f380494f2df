// The runner knows only output, and the rest of tdd only source. Paths change sides here.
import { isTypeScript } from '../../project/build.js';
import type { RealCode, Recipe } from '../../domain/real-code.js';
import type { Crash, RunRequest, RunResult, TestFile } from '../../runtime/protocol.js';
import type { Suite } from '../runners/host-protocol.js';
import type { Host } from '../runners/host.js';
import { Lane } from '../runners/lane.js';
import type { CompiledOutput } from './compiled-output.js';

/** A test file that the runner knows by another path. */
type CompiledTest = TestFile & { output?: string };

export function suiteOfSources(suite: Suite, output: CompiledOutput): Suite {
  const toSource = (file: string): string => output.sourceOf(file) ?? file;
  const asTest = (file: TestFile): CompiledTest => {
    const source = output.sourceOf(file.path);
    return source ? { ...file, path: source, output: file.path } : file;
  };
  return {
    ...suite,
    testFiles: suite.testFiles.filter(({ path }) => !output.isLeftOver(path)).map(asTest),
    setupFiles: suite.setupFiles.map(toSource),
    globalSetupFiles: suite.globalSetupFiles.map(toSource),
    configFiles: suite.configFiles.map(toSource),
  };
}

/** Takes requests and gives results in terms of source. */
export class OutputLane extends Lane {
  constructor(
    host: Host,
    common: () => Partial<RunRequest>,
    private readonly output: CompiledOutput,
  ) {
    super(host, common);
  }

  override warmUp(file: TestFile): void {
    super.warmUp(asRun(file));
  }

  override async run(request: RunRequest, limitMs?: number): Promise<RunResult> {
    const file = asRun(request.file);
    let { experiment } = request;
    // A runner that loads a test's TypeScript loads the real code's too.
    if (experiment?.kind === 'call-through' && !isTypeScript(file.path)) {
      const toOutput = (source: string): string => this.output.outputOf(source, file.path) ?? source;
      const real = Object.entries(experiment.real).map(([call, code]) => [call, withFiles(code, toOutput)] as const);
      experiment = { ...experiment, real: Object.fromEntries(real) };
    }
    const result = await super.run({ ...request, file, experiment }, limitMs);
    for (const crash of [...(result.crashes ?? []), ...result.tests.flatMap((test) => test.crash ?? [])])
      this.moveToSource(crash);
    return result;
  }

  private moveToSource(crash: Crash): void {
    const root = `${this.output.snapshot.root.replaceAll('\\', '/')}/`;
    const file = crash.frame?.split(root)[1]?.split(/[:?]/)[0];
    const source = file && this.output.sourceOf(file);
    if (source) crash.frame = crash.frame?.replace(`${root}${file}`, () => `${root}${source}`);
  }
}

function asRun({ output, ...file }: CompiledTest): TestFile {
  return { ...file, path: output ?? file.path };
}

function withFiles(real: RealCode, map: (file: string) => string): RealCode {
  const inRecipe = (recipe: Recipe): Recipe => ({ ...recipe, file: map(recipe.file), args: recipe.args.map(inRecipe) });
  if (real.kind === 'original') return real;
  return real.kind === 'method' ? { ...real, of: inRecipe(real.of) } : { ...real, file: map(real.file) };
}
