import type { WorkerExtension } from '../../interface/index.js';
import { viewReaders, type ViewReaders } from '../results/extension.js';
import { facetsOf } from './facets.js';
import { folderOf } from './folder.js';
import { propertiesOf, queryInfo } from './info.js';
import { layOutPlot, recordsIn } from './plot.js';
import { resourceRows } from './resource-tree.js';
import { tableCsv, tablePage } from './table.js';
import { layOutTree } from './tree.js';
import { layOutTreemap } from './treemap.js';

export { isTemporal, numberScale, scaleOf } from './axis.js';
export type { Field } from './field.js';
export type { Rows } from './records.js';
export { rowsOf } from './result-rows.js';

const readers: ViewReaders = {
  info: ({ state: { result } }) => result?.evaluation.query && queryInfo(result.evaluation.query),
  properties: ({ database, scene }) => propertiesOf(database, scene),
  treemap: ({ scene }, request) => layOutTreemap(scene, request),
  tree: ({ scene }, request) => layOutTree(scene, request),
  folder: ({ scene }, request) => folderOf(scene).page(request),
  table: ({ scene, state }, request) => tablePage(scene, state, request),
  tableCsv: ({ scene, state }, request) => tableCsv(scene, state, request),
  plot: ({ scene }, request) => layOutPlot(scene, request),
  selectInPlot({ state, scene }, request) {
    scene.select(recordsIn(scene, request, request.region));
    return state.status();
  },
  facets: ({ scene }, request) => facetsOf(scene, request),
  resources: ({ database }, request) => resourceRows(database, request),
};

export default {
  name: 'views',
  provides: [viewReaders.provide(readers)],
} satisfies WorkerExtension;
