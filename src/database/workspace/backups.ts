/** A backup is a full copy of a database, kept in the catalog under a name that no user can give. */
import { XyliteError } from '../../errors/xylite-error.js';
import type { BackupSummary } from '../../catalog/databases.js';
import type { Database } from '../model/database.js';
import type { Workspace } from './workspace.js';

const PREFIX = '.backup/';

export function catalogName(backup: BackupSummary): string {
  return PREFIX + backup.name;
}

/** Oldest first. */
export function listBackups(workspace: Workspace): BackupSummary[] {
  return workspace
    .entries()
    .flatMap(({ name, backup, bytes }) =>
      backup ? { ...backup, name: name.slice(PREFIX.length), bytes } : [],
    )
    .sort((left, right) => left.created - right.created);
}

/** The backup with this name, or else those of the database with this name, oldest first. */
export function findBackups(workspace: Workspace, name: string): BackupSummary[] {
  const backups = listBackups(workspace);
  const named = backups.filter((backup) => backup.name === name);
  return named.length > 0 ? named : backups.filter(({ database }) => database === name);
}

export function latestBackup(workspace: Workspace, name: string): BackupSummary {
  const backup = findBackups(workspace, name).at(-1);
  if (!backup) throw noBackup(name);
  return backup;
}

export function noBackup(name: string): XyliteError {
  return new XyliteError('db:no-backup', `There is no backup of '${name}'.`);
}

export function createBackup(workspace: Workspace, source: Database, comment: string): void {
  // Names tell the second only, and a later backup must sort after an earlier one.
  const latest = listBackups(workspace).findLast(({ database }) => database === source.name);
  const created = Math.max(Date.now(), latest ? nextSecond(latest.created) : 0);
  const editor = workspace.create(PREFIX + backupName(source.name, created));
  editor.copyFrom(source);
  editor.database.backup = { database: source.name, created, comment };
}

/** Makes it a backup of the database `target`. */
export function reassignBackup(workspace: Workspace, backup: BackupSummary, target: string): void {
  let { created } = backup;
  while (workspace.entry(PREFIX + backupName(target, created))) created = nextSecond(created);
  const renamed = workspace.rename(catalogName(backup), PREFIX + backupName(target, created));
  renamed.backup = { database: target, created, comment: backup.comment };
}

function backupName(database: string, time: number): string {
  return `${database}-${new Date(time).toISOString().slice(0, 19).replace(/[T:]/g, '-')}`;
}

function nextSecond(time: number): number {
  return time - (time % 1000) + 1000;
}
