import { changeGuards, type WorkerExtension } from '../../interface/index.js';
import { evaluators, viewHandlers, type ViewHandlers } from '../results/extension.js';
import { editNodes, targetOf } from './node-edits.js';
import { historyOf, notePlanned, recordedJob } from './recording.js';
import { undo } from './undo.js';

const handlers: ViewHandlers = {
  editTarget: ({ read }) => read(({ database, scene }) => database && targetOf(database, scene)),
  edit: (asked, { target, edit }) => editNodes(asked, target, edit),
  updates: ({ read, state }) => read(() => historyOf(state).report()),
  undo: (asked, { id }) => undo(asked, id),
};

export default {
  name: 'editing',
  provides: [
    viewHandlers.provide(handlers),
    changeGuards.provide(notePlanned),
    evaluators.provide((host, state) => ({
      evaluate: (request, control, finish, hooks) =>
        host.submit(request, recordedJob(host, state, { request, control, finish, hooks })),
    })),
  ],
} satisfies WorkerExtension;
