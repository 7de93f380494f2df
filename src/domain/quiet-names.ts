const QUIET_HOLDER = /logg(er|ing)|^(mock(ed)?|fake|_)?log(mock)?$|console|metric|telemetry|statsd|tracer|^debug$/i;
const QUIET_METHOD = /^(debug|trace|verbose|silly|log|log(Debug|Info|Warn|Warning|Error))$/;
/** `toast.error` is behaviour. These count only on their own, or on GitHub Actions' `core`. */
const LEVEL = /^(core\.)?(info|notice|warn|warning|error|startGroup|endGroup)$/;

export type IsQuiet = (name: string, isAnswerUsed?: boolean) => boolean;

/** Whether a dotted name belongs to a logger, a console or a metrics client. Nobody uses a logger's answer, unlike `git.log`'s. */
export function isQuietName(name: string, isAnswerUsed = false): boolean {
  const words = name.split('.');
  return (
    (QUIET_METHOD.test(words.at(-1) ?? '') && !isAnswerUsed) ||
    LEVEL.test(name) ||
    (words.length > 1 ? words.slice(0, -1) : words).some((word) => QUIET_HOLDER.test(word.replace(/^#/, '')))
  );
}
