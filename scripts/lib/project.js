import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const projectRoot = resolve(import.meta.dirname, '../..');

export const manifest = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));

/** Runs a program in the project's root, with its output shown, and returns whether it succeeded. */
export function run(program, programArguments, environment = {}) {
  const { status } = spawnSync(program, programArguments, {
    cwd: projectRoot,
    stdio: 'inherit',
    env: { ...process.env, ...environment },
    // Windows has npm only as a batch file.
    shell: process.platform === 'win32' && program === 'npm',
  });
  return status === 0;
}

/** Runs the script of an installed package, such as `vitest/vitest.mjs`. */
export function runTool(script, scriptArguments) {
  return run(process.execPath, [join(projectRoot, 'node_modules', script), ...scriptArguments]);
}
