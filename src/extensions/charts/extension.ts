import type { WorkerExtension } from '../../interface/index.js';
import { viewHandlers } from '../results/extension.js';
import { rowsOf } from '../views/extension.js';
import { layOutChart } from './chart.js';

export default {
  name: 'charts',
  provides: [
    viewHandlers.provide({
      chart: ({ read }, request) => read(({ state }) => layOutChart(rowsOf(state), request)),
    }),
  ],
} satisfies WorkerExtension;
