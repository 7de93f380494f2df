import path from 'node:path';
import picomatch from 'picomatch';
import { memoize, sortBy, uniqueBy } from '../domain/collections.js';
import { identityOf, worstFirst, type Finding } from '../domain/finding.js';
import { findIgnores, type Ignore } from '../findings/ignores.js';
import { isQuietName, type IsQuiet } from '../domain/quiet-names.js';
import { parseCode } from '../syntax/tree.js';
import type { Config } from '../project/config.js';
import { readText } from '../project/text.js';

/** Loggers and their like are quiet, and the config has the last word. */
export function quietNamesFor({ quiet = [] }: Config): IsQuiet {
  const patterns = quiet.map((pattern) => ({ isLoud: pattern.startsWith('!'), glob: pattern.replace(/^!/, '') }));
  return (name, isAnswerUsed) => {
    const last = patterns.findLast(({ glob }) => glob !== '' && picomatch.isMatch(name, [glob, `${glob}.*`]));
    return last ? !last.isLoud : isQuietName(name, isAnswerUsed);
  };
}

export interface Filtered {
  findings: Finding[];
  ignored: Finding[];
  notices: string[];
}

/** Applies the config's rules and the `tdd-ignore` comments, and drops what was found twice. */
export function filterFindings(all: Finding[], root: string, config: Config): Filtered {
  const isQuiet = quietNamesFor(config);
  const ignoresIn = memoize((file: string): Ignore[] => {
    const text = readText(path.join(root, file));
    return text.includes('tdd-ignore') ? findIgnores(parseCode(file, text), text) : [];
  });
  const filtered: Filtered = { findings: [], ignored: [], notices: [] };
  // A lie that was read may be harmless or deep, where the same double was seen to tell a worse one.
  const ranked = sortBy(
    all,
    ({ kind, quiet }) => kind === 'lying' && quiet,
    ({ deep = false }) => deep,
  );
  for (const found of worstFirst(uniqueBy(ranked, identityOf).flatMap(configured))) {
    // A bug in the code can also be silenced at the line that breaks.
    const { file, line } = found.breakage && ignoreAt(found.breakage.at) ? found.breakage.at : found.double;
    const ignore = ignoreAt({ file, line });
    if (ignore?.reason) filtered.ignored.push({ ...found, ignoredBecause: ignore.reason });
    else filtered.findings.push(found);
    if (ignore?.reason === '')
      filtered.notices.push(`${file}:${ignore.line} silences nothing until it gives a reason: // tdd-ignore: reason`);
  }
  return { ...filtered, notices: [...new Set(filtered.notices)] };

  function ignoreAt({ file, line }: { file: string; line: number }): Ignore | undefined {
    return ignoresIn(file).findLast(({ firstLine, lastLine }) => firstLine <= line && line <= lastLine);
  }

  function configured(finding: Finding): Finding[] {
    if (finding.kind === 'lying') return [{ ...finding, quiet: finding.quiet || isQuiet(finding.double.name) }];
    if (finding.kind === 'unhandled') return [{ ...finding, severity: config.failOnUnhandled ? 'error' : 'warn' }];
    const severity = finding.rule && (config.rules?.[finding.rule] ?? 'warn');
    return severity === 'off' ? [] : [severity ? { ...finding, severity } : finding];
  }
}
