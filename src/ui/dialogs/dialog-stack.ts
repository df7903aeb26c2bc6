import { html } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { define } from '../controls/define.js';
import { Lazy } from '../controls/lazy.js';
import { Panel } from '../panel/panel.js';
import type { Dialog } from '../state/dialogs.js';
import { Watch } from '../model/model.js';
import './help-dialog.js';
import './import-dialog.js';
import './question-dialog.js';
import './share-dialog.js';

const databaseDialog = new Lazy(() => import('./database-dialog.js'));
const galleryDialog = new Lazy(() => import('./gallery-dialog.js'));
const nodeDialog = new Lazy(() => import('./node-dialog.js'));

/** Shows the workbench's open dialogs. */
class DialogStack extends Panel {
  constructor() {
    super();
    new Watch(this, () => [this.workbench.dialogs]);
  }

  override render(): unknown {
    return repeat(
      this.workbench.dialogs.open,
      (dialog) => dialog,
      (dialog) => this.#renderDialog(dialog),
    );
  }

  #renderDialog(dialog: Dialog): unknown {
    const { workbench } = this;
    const closed = ({ detail }: CustomEvent<string | null>): void => {
      workbench.dialogs.close(dialog);
      if (dialog.kind === 'question') dialog.answer(detail ?? undefined);
    };
    switch (dialog.kind) {
      case 'question':
        return html`<xylite-question-dialog
          .workbench=${workbench}
          .question=${dialog.question}
          @closed=${closed}
        ></xylite-question-dialog>`;
      case 'import':
        return html`<xylite-import-dialog
          .workbench=${workbench}
          .job=${dialog.job}
          @closed=${closed}
        ></xylite-import-dialog>`;
      case 'database':
        return databaseDialog.render(
          this,
          () =>
            html`<xylite-database-dialog
              .workbench=${workbench}
              .name=${dialog.name}
              @closed=${closed}
            ></xylite-database-dialog>`,
        );
      case 'node':
        return nodeDialog.render(
          this,
          () =>
            html`<xylite-node-dialog
              .workbench=${workbench}
              .action=${dialog.action}
              .target=${dialog.target}
              @closed=${closed}
            ></xylite-node-dialog>`,
        );
      case 'gallery':
        return galleryDialog.render(
          this,
          () =>
            html`<xylite-gallery-dialog
              .workbench=${workbench}
              @closed=${closed}
            ></xylite-gallery-dialog>`,
        );
      case 'share':
        return html`<xylite-share-dialog
          .workbench=${workbench}
          @closed=${closed}
        ></xylite-share-dialog>`;
      case 'help':
        return html`<xylite-help-dialog
          .workbench=${workbench}
          @closed=${closed}
        ></xylite-help-dialog>`;
    }
  }
}

define('xylite-dialog-stack', DialogStack);
