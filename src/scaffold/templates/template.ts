// One Liquid template. This is the only module that knows LiquidJS.
import { Liquid, LiquidError, Tokenizer, TypeGuards, type Template as Parsed } from 'liquidjs';
import { InputError } from '../../domain/errors.js';
import { parseCode } from '../../syntax/tree.js';

const liquid = new Liquid({
  strictVariables: true,
  strictFilters: true,
  // A tag on a line of its own leaves no blank line.
  trimTagRight: true,
  greedy: false,
  // With no partials to look up, `include` and `render` cannot read files.
  templates: {},
  // A runaway loop ends in an error.
  memoryLimit: 1e8,
});

/** A private-use character, put on both sides of a line number to trace output back to the template. */
const LINE_MARK = '\uE000';

export class Template {
  private readonly source: string;
  private readonly parsed: Parsed[];

  /** `file` is what errors call the template. */
  constructor(
    private readonly file: string,
    source: string,
  ) {
    this.source = source.replaceAll('\r\n', '\n');
    this.parsed = this.reportingErrors(() => liquid.parse(this.source));
  }

  render(variables: object): string {
    return this.reportingErrors(() => String(liquid.renderSync(this.parsed, variables))).trim();
  }

  /** Renders, and refuses output that does not parse. */
  renderChecked(variables: object): string {
    const code = this.render(variables);
    const error = syntaxErrorIn(code);
    if (!error) return code;
    throw this.errorAt(this.lineOfInvalidCode(variables), `its output is not valid code: ${error.message}`);
  }

  /** Refuses any other variable, even in a branch that is seldom taken. */
  checkVariables(known: string[], common: string[] = []): void {
    const { globals } = this.reportingErrors(() => liquid.analyzeSync(this.parsed, { partials: false }));
    for (const [name, [use]] of Object.entries(globals)) {
      if (known.includes(name) || common.includes(name)) continue;
      throw this.errorAt(use?.location.row ?? 1, `undefined variable: ${name}. It has ${known.join(', ')}`);
    }
  }

  /** Renders again with line numbers in the text, and takes the last one before the syntax error. */
  private lineOfInvalidCode(variables: object): number {
    const pieces = String(liquid.parseAndRenderSync(withLineMarks(this.source), variables)).split(LINE_MARK);
    const starts: { offset: number; line: number }[] = [];
    let code = '';
    for (const [index, piece] of pieces.entries()) {
      if (index % 2 === 0) code += piece;
      else starts.push({ offset: code.length, line: Number(piece) });
    }
    const position = Math.min(syntaxErrorIn(code)?.position ?? 0, code.trimEnd().length - 1);
    return starts.findLast(({ offset }) => offset <= position)?.line ?? 1;
  }

  private reportingErrors<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof LiquidError)) throw error;
      throw this.errorAt(error.token.getPosition()[0] ?? 1, error.message.replace(/, line:\d+, col:\d+$/, ''));
    }
  }

  private errorAt(line: number, problem: string): InputError {
    return new InputError(`The template ${this.file}:${line} is broken: ${problem}.`);
  }
}

function withLineMarks(source: string): string {
  const tokens = new Tokenizer(source).readTopLevelTokens(liquid.options);
  const marked = tokens.map((token) => {
    if (!TypeGuards.isHTMLToken(token)) return token.getText();
    const [firstLine = 1] = token.getPosition();
    const lines = token.getText().split('\n');
    return lines.map((line, index) => `${LINE_MARK}${firstLine + index}${LINE_MARK}${line}`).join('\n');
  });
  return marked.join('');
}

function syntaxErrorIn(code: string): { message: string; position: number } | undefined {
  try {
    parseCode('output.ts', code);
    return undefined;
  } catch (error) {
    const { message, pos = 0 } = error as SyntaxError & { pos?: number };
    return { message: message.replace(/\.? \(\d+:\d+\)$/, ''), position: pos };
  }
}
