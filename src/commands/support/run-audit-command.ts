// The entry of the bundle: `tdd audit` alone, without oclif's search for the command.
import { fileURLToPath } from 'node:url';
import { flush, handle } from '@oclif/core';
import Audit from '../audit.js';

export async function runAuditCommand(args: string[]): Promise<void> {
  try {
    await Audit.run(args, fileURLToPath(new URL('../../..', import.meta.url)));
    await flush();
  } catch (error) {
    await handle(error as Error);
  }
}
