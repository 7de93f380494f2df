#!/usr/bin/env node
import module from 'node:module';

// Node 22 and later can keep what they compile. The imports after this call gain from it.
module.enableCompileCache?.();

const [command, ...args] = process.argv.slice(2);
if (command === 'audit' && !args.includes('--help') && !args.includes('-h')) {
  const { launchAudit } = await import('../dist/launch/launch.js');
  await launchAudit(args);
} else {
  const { execute } = await import('@oclif/core');
  await execute({ dir: import.meta.url });
}
