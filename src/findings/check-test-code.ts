import type { Finding } from '../domain/finding.js';
import type { Codebase, TestCode } from './codebase.js';
import { assertsOwnStub } from './rules/asserts-own-stub.js';
import { needlessMock } from './rules/needless-mock.js';
import { onlyAssertsCalled } from './rules/only-asserts-called.js';
import { subjectMocked } from './rules/subject-mocked.js';
import { unresolvedMock } from './rules/unresolved-mock.js';
import { findLies } from './static/lies.js';
import { FileDoubles } from './static/file-doubles.js';
import { findFakeObjects } from './static/fake-objects.js';
import { findTestCases } from './static/test-cases.js';

/** The lies that the types show in one file of test code, and the rules that it breaks, each as a warning. */
export async function checkTestCode(code: TestCode, codebase: Codebase): Promise<Finding[]> {
  const doubles = new FileDoubles(code, codebase);
  const fakes = findFakeObjects(doubles);
  const tests = findTestCases(doubles);
  return [
    ...(await findLies(doubles, fakes, tests)),
    ...subjectMocked(doubles, tests),
    ...assertsOwnStub(doubles, tests),
    ...onlyAssertsCalled(doubles, tests),
    ...(await needlessMock(doubles, fakes)),
    ...unresolvedMock(doubles),
  ];
}
