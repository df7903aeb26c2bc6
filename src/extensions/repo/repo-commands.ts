import type { Command } from '../../interface/index.js';
import { deletePackage, installPackage, listPackages, packageDetails } from './repository.js';

export const repoCommands: Command[] = [
  {
    syntax: 'REPO INSTALL [path...]',
    permission: 'create',
    summary: 'Installs the module or the `.xar` package at an address.',
    run: (context, { path }) =>
      context.read(({ systemFiles, resolver }) => installPackage(systemFiles, resolver, path)),
  },
  {
    syntax: 'REPO DELETE [name]',
    permission: 'create',
    summary: 'Deletes a module by its namespace, or a package by its name.',
    run: (context, { name }) => context.read(({ systemFiles }) => deletePackage(systemFiles, name)),
  },
  {
    syntax: 'REPO LIST',
    permission: 'read',
    summary: 'Lists the installed modules and packages.',
    run: (context) =>
      context.read(({ systemFiles }) =>
        context.report(
          ['Name', 'Version', 'Type', 'Path'],
          listPackages(systemFiles).map(packageDetails),
          'package',
        ),
      ),
  },
];
