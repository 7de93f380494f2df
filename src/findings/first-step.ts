import type { Function as FunctionNode } from '@babel/types';
import { quote } from '../domain/calls/render.js';

/** What has to be done before a test can name a double. */
export type FirstStep =
  | { is: 'move'; variable: string }
  | { is: 'export'; variable: string; file: string }
  /** `module` is a specifier or a project file. The advice spells it out only if it `isNamed`. */
  | { is: 'import'; local: string; name: string; module: string; isNamed?: boolean }
  | { is: 'return'; variable: string; setUpName: string; setUp: FunctionNode }
  | { is: 'take'; variable: string; setUpName: string };

export function describeStep(step: FirstStep): string {
  switch (step.is) {
    case 'move':
      return `move ${step.variable} into the test's scope`;
    case 'export':
      return `export ${step.variable} from ${step.file}, import it`;
    case 'import':
      return `import ${step.local}${step.isNamed ? ` from ${quote(step.module)}` : ''}`;
    case 'return':
    case 'take':
      return `${step.is} ${step.variable} from ${step.setUpName}()`;
  }
}
