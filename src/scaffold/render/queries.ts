// What the calls on a query builder do, in the words of a title.
import { isObjectPattern } from '../../domain/calls/pattern.js';
import type { Case, FakeCall } from '../explore/plan.js';
import { singularOf, wordsOf } from '../model/words.js';

const FILTER = /^((and|or)Where|where)\w*$/;
const JOIN = /^((left|right|inner|full)Join\w*|join)$/;
const ORDER = /^(orderBy|addOrderBy|sort)$/;
const TABLE = /^(createQueryBuilder|from|into|table|selectFrom|insertInto|updateTable|deleteFrom|db|knex|trx)$/;
const WRITE = /^(insert|update|delete|del)(?:Into|Table|From)?$/;
/** Steps that every query has, and that tell nothing about this one. */
const PLUMBING =
  /^(select|addSelect|selectAll|values|set|returning|execute\w*|exec|first|get(Raw)?(One|Many)\w*|lean|then)$/;

/** Whether the call is a step of a query, or the one that ends it. */
export function isQueryStep(call: FakeCall, { calls }: Case): boolean {
  const isQuery = calls.some(
    (other) => FILTER.test(methodOf(other)) || /^(orderBy|createQueryBuilder|returning)$/.test(methodOf(other)),
  );
  const kinds = [FILTER, JOIN, ORDER, TABLE, WRITE, PLUMBING, /^(limit|take|offset|skip|groupBy)$/];
  const [holder] = call.path.split('.');
  const isOnBuilder = (other: FakeCall): boolean =>
    other.path.split('.')[0] === holder &&
    [FILTER, ORDER, TABLE, /^returning$/].some((kind) => kind.test(methodOf(other)));
  return isQuery && calls.some(isOnBuilder) && kinds.some((kind) => kind.test(methodOf(call)));
}

/** Nothing for a step that is not worth a word. */
export function describeQueryStep(call: FakeCall, seen: Case): { verb: string; object: string } | undefined {
  const method = methodOf(call);
  const [first] = call.args;
  const column = columnOf(call);
  const written = WRITE.exec(method)?.[1];
  if (written) return { verb: written === 'del' ? 'delete' : written, object: `the ${tableOf(seen) ?? 'row'}` };
  if (FILTER.test(method)) return { verb: 'filter', object: column ? `by ${column}` : 'the rows' };
  if (ORDER.test(method)) return { verb: 'sort', object: column ? `by ${column}` : 'the rows' };
  if (JOIN.test(method) && column) return { verb: 'join', object: `the ${column}` };
  if (typeof first !== 'number') return undefined;
  if (/^(limit|take)$/.test(method)) return { verb: 'limit', object: `the rows to ${first}` };
  return /^(offset|skip)$/.test(method) ? { verb: 'start', object: `at offset ${first}` } : undefined;
}

/** What one row of the query is: `db('users')` gives `user`. */
export function tableOf({ calls }: Case): string | undefined {
  const name = calls.find((call) => TABLE.test(methodOf(call)) && typeof call.args[0] === 'string')?.args[0];
  // An alias such as `u` is no noun.
  return typeof name === 'string' && /^\w{3,}$/.test(name) ? singularOf(wordsOf(name).join(' ')) : undefined;
}

export function methodOf({ path }: FakeCall): string {
  return path.replace(/.*\./, '');
}

/** `'user.createdAt > :since'` and `{ createdAt }` give `created at`. */
function columnOf({ args: [first] }: FakeCall): string | undefined {
  const text = isObjectPattern(first) ? Object.keys(first.fields)[0] : first;
  const name = typeof text === 'string' ? /^(?:\w+\.)?([a-z]\w*)(?:\s|$)/i.exec(text)?.[1] : undefined;
  return name && wordsOf(name).join(' ');
}
