// Runs both main commands on the bundled example. It writes nothing.
import { fileURLToPath } from 'node:url';
import { execaNode } from 'execa';

const cli = new URL('../bin/run.js', import.meta.url);
const options = {
  cwd: fileURLToPath(new URL('../examples/importer', import.meta.url)),
  stdio: 'inherit',
  reject: false,
};

// The example's tests are weak on purpose, so the audit is meant to fail its gate.
for (const [args, expectedExit] of [
  [['audit', '--mutants'], 1],
  [['scaffold', 'src/importer.ts', '--dry-run'], 0],
]) {
  console.log(`\n$ tdd ${args.join(' ')}`);
  const { exitCode } = await execaNode(cli, args, options);
  if (exitCode !== expectedExit) process.exitCode = 1;
}
