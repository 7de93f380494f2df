// The compiler never removes the output of a source file that is gone, and the tests and the package would use it.
import fs from 'node:fs';

fs.rmSync(new URL('../dist', import.meta.url), { recursive: true, force: true });
