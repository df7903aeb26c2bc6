import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensurePackages } from './lib/install.js';
import { run } from './lib/project.js';
import { installTestPrograms } from './lib/test-programs.js';

const STATIC_CHECKS = ['lint', 'format:check', 'typecheck'];

/** Counts tests. A run that fails outside any test, as when a file cannot load, is one failure. */
function runTests() {
  const folder = mkdtempSync(join(tmpdir(), 'xylite-ci-'));
  const reportFile = join(folder, 'report.json');
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${reportFile}`];
  const succeeded = run('npm', ['test', '--', ...reporters], { CI: 'true' });
  const report = existsSync(reportFile) ? JSON.parse(readFileSync(reportFile, 'utf8')) : {};
  rmSync(folder, { recursive: true });
  return {
    passed: report.numPassedTests ?? 0,
    failed: Math.max(report.numFailedTests ?? 0, succeeded ? 0 : 1),
  };
}

ensurePackages();
installTestPrograms();
const failedChecks = STATIC_CHECKS.filter((script) => !run('npm', ['run', script]));
const tests = runTests();
const failed = tests.failed + failedChecks.length;

for (const script of failedChecks) console.log(`Failed: npm run ${script}`);
console.log(`${tests.passed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
