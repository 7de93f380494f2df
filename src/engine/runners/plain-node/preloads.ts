import path from 'node:path';
import { filesNamedIn } from '../config-files.js';

const PRELOAD = /^(?:--import|--require|-r)(?:=(.*))?$/s;

/**
 * Takes the project's own files out of Node's `--import` and `--require`. They may load source, which has to wait until
 * a run has switched its mutant on, so the worker loads them in each run. Their paths are absolute.
 */
export function splitPreloads(nodeFlags: string[], root: string): { flags: string[]; preloads: string[] } {
  const flags: string[] = [];
  const preloads: string[] = [];
  for (let index = 0; index < nodeFlags.length; index++) {
    const flag = nodeFlags[index] as string;
    const match = PRELOAD.exec(flag);
    const name = match && (match[1] ?? nodeFlags[index + 1]);
    const [file] = filesNamedIn([name], process.cwd(), root);
    if (file === undefined) flags.push(flag);
    else preloads.push(path.join(root, file));
    if (file !== undefined && match?.[1] === undefined) index++;
  }
  return { flags, preloads };
}
