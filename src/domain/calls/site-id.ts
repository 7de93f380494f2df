import { digest } from '../collections.js';

/** A call goes by where its callee's last name ends. Lines count from 1 and columns from 0. */
export function callSiteId(file: string, line: number, column: number): string {
  return digest(`${file}:${line}:${column}`, 10);
}
