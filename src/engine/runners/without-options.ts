/** Takes options out of a command line. `flags` and `valued` match their names, without dashes in front. */
export function withoutOptions(args: string[], flags: RegExp, valued: RegExp): string[] {
  const nameOf = (arg = ''): string => /^--?(?:no-)?([^=]+)/.exec(arg)?.[1] ?? '';
  return args.filter((arg, index) => {
    if (arg.startsWith('-')) return arg !== '--' && !flags.test(nameOf(arg)) && !valued.test(nameOf(arg));
    const before = args[index - 1] ?? '';
    if (before.includes('=')) return true;
    return !valued.test(nameOf(before)) && !(flags.test(nameOf(before)) && /^(true|false)$/.test(arg));
  });
}
