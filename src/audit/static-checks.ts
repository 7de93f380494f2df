import fs from 'node:fs';
import path from 'node:path';
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { messageOf } from '../domain/errors.js';
import type { Finding } from '../domain/finding.js';
import { checkTestCode } from '../findings/check-test-code.js';
import type { Codebase, TestCode } from '../findings/codebase.js';
import { findDoubleSites } from '../syntax/double-sites.js';
import { parseCode } from '../syntax/tree.js';
import type { Project } from '../project/project.js';
import { FILE_SIZE_LIMIT, readText } from '../project/text.js';

/** Checks the doubles in `files` by reading them. */
export async function runStaticChecks(
  codebase: Codebase,
  files: string[],
  signal?: AbortSignal,
): Promise<{ findings: Finding[]; notices: string[] }> {
  const findings: Finding[] = [];
  const notices: string[] = [];
  for (const file of files) {
    await yieldToEvents(undefined, { signal });
    const code = parseTestCode(codebase.project, file);
    if (typeof code === 'string') notices.push(`${file} was not read: ${code}`);
    else findings.push(...(await checkTestCode(code, codebase)));
  }
  return { findings, notices };
}

/** The file's syntax, or why there is none. */
function parseTestCode({ root }: Project, file: string): TestCode | string {
  if (fs.statSync(path.join(root, file)).size > FILE_SIZE_LIMIT) return `it is over ${FILE_SIZE_LIMIT / 1024} KiB.`;
  const text = readText(path.join(root, file));
  try {
    const ast = parseCode(file, text);
    return { file, text, ast, sites: findDoubleSites(file, ast) };
  } catch (error) {
    return messageOf(error);
  }
}
