/** Text that cannot end the `//` comment in which it stands. */
export function asCommentText(text: string): string {
  return text.replace(/[\r\n\u2028\u2029]+/g, ' ');
}
