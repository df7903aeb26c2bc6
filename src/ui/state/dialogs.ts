import type { EditTarget } from '../../index.js';
import type { Import } from './import.js';
import { Model } from '../model/model.js';

export interface Question {
  readonly title: string;
  readonly message?: string;
  /** What the button that agrees says. */
  readonly action: string;
  readonly destructive?: boolean;
  /** Asks for a text as well. */
  readonly field?: { readonly label: string; readonly value: string };
}

export type NodeDialogKind = 'insert' | 'rename' | 'set';

export type Dialog =
  | { readonly kind: 'node'; readonly action: NodeDialogKind; readonly target: EditTarget }
  | { readonly kind: 'question'; readonly question: Question; answer(text?: string): void }
  | { readonly kind: 'import'; readonly job: Import }
  | { readonly kind: 'database'; readonly name: string }
  | { readonly kind: 'gallery' | 'share' | 'help' };

/** The open dialogs, the last on top. */
export class Dialogs extends Model {
  open: readonly Dialog[] = [];

  show(dialog: Dialog): void {
    this.open = [...this.open, dialog];
    this.changed();
  }

  close(dialog: Dialog): void {
    this.open = this.open.filter((other) => other !== dialog);
    this.changed();
  }

  /** Gives the field's text, or nothing if the user declines. */
  ask(question: Question): Promise<string | undefined> {
    return new Promise((answer) => this.show({ kind: 'question', question, answer }));
  }

  async confirm(title: string, message: string, action: string): Promise<boolean> {
    return (await this.ask({ title, message, action, destructive: true })) !== undefined;
  }
}
