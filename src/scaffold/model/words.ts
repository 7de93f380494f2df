// Turns the names in code into English.

const VERBS = new Set(
  `abort accept acknowledge activate add append apply approve archive assign attach authenticate authorize ban block
  broadcast build cache calculate cancel capture change charge check clean clear close commit compare complete compute
  configure confirm connect convert copy create deactivate decode decrement decrypt delete deliver deploy deposit
  deregister destroy detach disable disconnect dispatch dispose download drop emit enable encode encrypt end enqueue
  ensure evict expire export extract fetch filter find finish flush format generate get grant hash hide import increment
  initialize insert install invalidate invite issue kill list load lock map mark merge migrate move normalize notify open
  parse patch pause pay persist prepare print publish purge push put queue read record refresh refund register reject
  release reload remove rename render renew replace report request reserve reset resolve restart restore resume retrieve
  retry revoke rotate save schedule search select send serialize set show sign sort start stop store submit subscribe sync
  terminate toggle track transfer transform trigger unlink unlock unregister unsubscribe update upload upsert validate
  verify withdraw write`.split(/\s+/),
);
const ACRONYMS = /^(api|csv|html|http|id|ip|json|jwt|sms|sql|uri|url|uuid|xml)$/;
const SHORT_FORMS: Record<string, string> = {
  req: 'request',
  res: 'response',
  err: 'error',
  ctx: 'context',
  msg: 'message',
  repo: 'repository',
  opts: 'options',
  db: 'database',
};
/** Holders that only carry their fields, which say enough by themselves. */
const CARRIER =
  /^(this|args?|params?|props|options|opts|input|data|dto|payload|command|query|body|req|request|ctx|result|value)$/i;
const SIDE_NOTE = /^(by|for|from|to|with|in|into|on|of|if|and|or|as|at|async|sync)$/;

/** `findUserById` gives `find user by ID`. */
export function wordsOf(name: string): string[] {
  return (name.match(/(?:[A-Z]|\b[a-z])\d\d[a-z](?![a-z])|[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? [name])
    .map((word) => word.toLowerCase())
    .map(
      (word) =>
        (ACRONYMS.test(word) ? word.toUpperCase() : Object.hasOwn(SHORT_FORMS, word) ? SHORT_FORMS[word] : word) ??
        word,
    );
}

/** The verb that a function's name starts with, and what it acts on: `sendReceiptToBuyer` gives `send` and `receipt`. */
export function actionOf(name: string): { verb: string; noun: string } | undefined {
  const [verb = '', ...rest] = wordsOf(name);
  // "Sign in" and "clean up" mean something else than their first word.
  if (!VERBS.has(verb) || /^(in|out|up|down|off)$/.test(rest[0] ?? '')) return undefined;
  const end = rest.findIndex((word) => SIDE_NOTE.test(word));
  const noun = (end < 0 ? rest : rest.slice(0, end)).filter((word) => !/^(one|many|all|first|unique)$/.test(word));
  return { verb, noun: noun.join(' ') };
}

/** The name that says what a method is for. `GetUserHandler.execute` gives `GetUser`. */
export function purposeOf(method: string, className: string | undefined): string {
  const isBare = /^(execute|exec|handle|run|perform|invoke|call)$/.test(method);
  return (isBare ? (className ?? method) : method).replace(
    /(?<=.)(UseCase|Usecase|Handler|Controller|Service|Command|Query)+$/,
    (role) => (isBare || /^Use|Controller/.test(role) ? '' : role),
  );
}

/** `args.user.roles[0]` gives `the first role`, and `order.total` gives `the order's total`. */
export function nounOfPath(path: string): string {
  const names = path.replace(/\[["']([^\]]*)["']\]/g, '.$1').split(/[?!]?\.|'s /);
  const [, last = '', index] = /^(.*?)(?:\[(\d+)\])*\??$/s.exec(names.at(-1) ?? '') ?? [];
  const noun = wordsOf(last).join(' ');
  if (index !== undefined) return `the ${ordinal(Number(index) + 1)} ${singularOf(noun)}`;
  const holder = names.at(-2) ?? 'this';
  if (last.length === 1 && names.length === 1) return last;
  if (holder === 'env') return last;
  if (holder === 'headers') return `the ${last} header`;
  if (holder.length === 1 || CARRIER.test(holder) || /(Options|Config|Settings)$/.test(holder)) return `the ${noun}`;
  const owner = nounOfPath(holder);
  return noun.includes(owner.slice('the '.length))
    ? `the ${noun}`
    : `${owner}${owner.endsWith('s') ? "'" : "'s"} ${noun}`;
}

/** The path with its verb: `the roles are`. */
export function pathIs(path: string): string {
  const noun = nounOfPath(path);
  return `${noun} ${isPlural(noun) ? 'are' : 'is'}`;
}

/** A flag in words, if its name reads as one: `user.isActive` gives `the user is active`. */
export function flagOf(path: string, holds: boolean): string | undefined {
  const names = path.split(/\??\./);
  const words = wordsOf(names.pop() ?? '');
  const [first = '', ...rest] = words;
  const holder = names.at(-1) ?? 'this';
  const owner = holder.length === 1 || CARRIER.test(holder) ? 'it' : nounOfPath(holder);
  const not = holds ? '' : 'not ';
  if (rest.length === 0) return /[^e]ed$|^(active|valid|ok)$/.test(first) ? `${owner} is ${not}${first}` : undefined;
  if (first === 'is') return `${owner} is ${not}${rest.join(' ')}`;
  if (first === 'has') return `${owner} ${holds ? 'has' : 'lacks'} the ${rest.join(' ')}`;
  if (first === 'can') return `${owner} ${holds ? 'can' : 'cannot'} ${rest.join(' ')}`;
  if (words.at(-1) === 'matches') return `the ${words.slice(0, -1).join(' ')} ${holds ? 'matches' : 'does not match'}`;
  if (words.at(-1) !== 'exists') return undefined;
  return `the ${words.slice(0, -1).join(' ')} ${holds ? 'exists' : 'does not exist'}`;
}

/** What a collaborator looks after: `accountRepository` gives `account`. */
export function chargeOf(holder: string): string | undefined {
  const words = wordsOf(holder);
  const keepsThings = /^(repository|store|dao|model|service|factory|table|collection)$/.test(words.at(-1) ?? '');
  return keepsThings && words.length > 1 ? singularOf(words.slice(0, -1).join(' ')) : undefined;
}

/** `IUserDto` gives `user`. */
export function nounOfType(type: string | undefined): string | undefined {
  const name = type
    ?.match(/^\w+$/)?.[0]
    .replace(/^I(?=[A-Z][a-z])|(?<=.)(Interface|Dto|DTO|Entity|Model|Type|Impl\w*)$/g, '');
  return name && name !== 'Object' ? wordsOf(name).join(' ') : undefined;
}

export function thirdPerson(verb: string): string {
  return /(s|sh|ch|x|z)$/.test(verb) ? `${verb}es` : `${verb.replace(/(?<![aeiou])y$/, 'ie')}s`;
}

export function isPlural(noun: string): boolean {
  return /[^sui']s$/.test(noun);
}

export function singularOf(noun: string): string {
  return isPlural(noun) ? noun.replace(/ies$/, 'ys').replace(/(?<=ss|sh|ch|x)es$|s$/, '') : noun;
}

export function ordinal(position: number): string {
  return ['first', 'second', 'third', 'fourth', 'fifth', 'sixth'][position - 1] ?? 'last';
}

export function withArticle(noun: string): string {
  return `${/^([aeio]|un(?!i))/i.test(noun) ? 'an' : 'a'} ${noun}`;
}

export function list(words: string[]): string {
  return words.length < 2 ? (words[0] ?? '') : `${words.slice(0, -1).join(', ')} and ${words.at(-1)}`;
}
