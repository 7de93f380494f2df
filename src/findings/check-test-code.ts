import type { Finding } from '../domain/finding.js';
import type { Codebase, TestCode } from './codebase.js';
import { assertsOwnStub } from './rules/asserts-own-stub.js';
import { needlessMock } from './rules/needless-mock.js';
import { onlyAssertsCalled } from './rules/only-asserts-called.js';
import { subjectMocked } from './rules/subject-mocked.js';
import { unresolvedMock } from './rules/unresolved-mock.js';
import { findLies } from './static/lies.js';
import { Mocks } from './static/file-doubles.js';
import { findStandIns } from './static/fake-objects.js';
import { findTestCases } from './static/test-cases.js';

/** The lies that the types show in one file of test code, and the rules that it breaks, each as a warning. */
export async function checkTestCode(code: TestCode, codebase: Codebase): Promise<Finding[]> {
  const mocks = new Mocks(code, codebase);
  const standIns = findStandIns(mocks);
  const tests = findTestCases(mocks);
  return [
    ...(await findLies(mocks, standIns)),
    ...subjectMocked(mocks, tests),
    ...assertsOwnStub(mocks, tests),
    ...onlyAssertsCalled(mocks, tests),
    ...(await needlessMock(mocks, standIns)),
    ...unresolvedMock(mocks),
  ];
}
