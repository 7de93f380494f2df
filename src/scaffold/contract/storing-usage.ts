import { ts } from '@ts-morph/common';
import type { Program } from '../../types/program.js';
import { Usage } from '../model/usage.js';

/** A store keeps fields that it never reads, so a contract counts each plain field as used. */
export class StoringUsage extends Usage {
  private readonly types: ts.TypeChecker;

  constructor(program: Program, code: readonly ts.Node[]) {
    super(program, code);
    this.types = program.checker;
  }

  override uses(member: ts.Symbol): boolean {
    const type = this.types.getTypeOfSymbol(member).getNonNullableType();
    return super.uses(member) || !(type.flags & ts.TypeFlags.Object) || type.symbol?.name === 'Date';
  }
}
