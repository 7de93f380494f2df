import type { Double, Finding, RuleName } from '../../domain/finding.js';

export function ruleFinding(rule: RuleName, double: Double, text: Pick<Finding, 'message' | 'advice'>): Finding {
  return {
    kind: 'rule',
    rule,
    severity: 'warn',
    confidence: 'likely',
    quiet: false,
    double,
    mutantIds: [],
    ...text,
    evidence: [],
  };
}
