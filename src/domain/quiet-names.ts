const QUIET_HOLDER = /logg(er|ing)|^(mock(ed)?|fake|_)?log(mock)?$|console|metric|telemetry|statsd|tracer|^debug$/i;
const QUIET_METHOD = /^(debug|trace|verbose|silly|log)$/;
/** These name no query, so they count even where the code returns their answer in order to leave early. */
const LOG_AT_LEVEL = /^log(Debug|Info|Warn|Warning|Error)$/;
/** `toast.error` is behaviour. These count only on their own, or on GitHub Actions' `core`. */
const LEVEL = /^(core\.)?(info|notice|warn|warning|error|startGroup|endGroup)$/;
/** Whole names only: `contactTracing`, `span` and `report` may be a domain's own. */
const MONITOR =
  /^_?(mock(ed)?|fake)?_?(tracing|instrumentation|(crash|error|exception)Report(er|ing)|sentry|bugsnag|rollbar|crashlytics|newrelic|otel|apm)(Service|Client|Provider)?(Mock)?$/i;
const MONITOR_CALL =
  /(^|\.)(start(Active|Inactive)Span|(capture|record)Exception|span\.(setAttributes|setTag))$|^(startSpan|withSpan)$/;
/** Tests mock these because jsdom has no layout, and check what is shown in the page. */
const ANIMATION = /^(gsap|Tween(Max|Lite)|lottie)\./;

export type IsQuiet = (name: string, isAnswerUsed?: boolean) => boolean;

/** Whether a dotted name belongs to a logger, a console, or a client for metrics, traces, crashes or animations. Nobody uses a logger's answer, unlike `git.log`'s. */
export function isQuietName(name: string, isAnswerUsed = false): boolean {
  const words = name.split('.');
  return (
    (QUIET_METHOD.test(words.at(-1) ?? '') && !isAnswerUsed) ||
    LOG_AT_LEVEL.test(words.at(-1) ?? '') ||
    LEVEL.test(name) ||
    MONITOR_CALL.test(name) ||
    ANIMATION.test(name) ||
    words.slice(0, -1).some((word) => MONITOR.test(word.replace(/^#/, ''))) ||
    (words.length > 1 ? words.slice(0, -1) : words).some((word) => QUIET_HOLDER.test(word.replace(/^#/, '')))
  );
}
