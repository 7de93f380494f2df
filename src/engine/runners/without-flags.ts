/** The script's own arguments, without those that would watch, write or report. */
export function withoutFlags(args: string[], bare: RegExp, withValue: RegExp): string[] {
  return args.filter((arg, index) => {
    const name = arg.replace(/=.*/s, '');
    const isValueOfDropped = !arg.startsWith('-') && withValue.test(args[index - 1] ?? '');
    return !bare.test(name) && !withValue.test(name) && !isValueOfDropped;
  });
}
