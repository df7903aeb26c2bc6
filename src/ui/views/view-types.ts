import type { ReactiveControllerHost } from 'lit';
import { html, type StaticValue, literal } from 'lit/static-html.js';
import {
  ChartScatter,
  FileCode,
  FolderTree,
  LayoutDashboard,
  Network,
  SlidersHorizontal,
  Table,
  type IconNode,
} from 'lucide';
import { Lazy } from '../controls/lazy.js';
import type { ViewType } from '../model/element-types.js';
import type { Exploration } from '../model/exploration.js';
import './folder-view.js';
import './table-view.js';
import './text-view.js';
import './tree-view.js';
import './treemap-view.js';

interface ViewKind {
  readonly id: ViewType;
  readonly label: string;
  readonly icon: IconNode;
  readonly tag: StaticValue;
  /** For a view that few pages show. */
  readonly code?: Lazy;
}

/** A view that is listed here is a `type` of `<xylite-view>` and a tab of the playground. */
export const VIEW_TYPES: readonly ViewKind[] = [
  { id: 'treemap', label: 'Treemap', icon: LayoutDashboard, tag: literal`xylite-treemap-view` },
  { id: 'tree', label: 'Tree', icon: Network, tag: literal`xylite-tree-view` },
  { id: 'folder', label: 'Folder', icon: FolderTree, tag: literal`xylite-folder-view` },
  { id: 'table', label: 'Table', icon: Table, tag: literal`xylite-table-view` },
  {
    id: 'plot',
    label: 'Plot',
    icon: ChartScatter,
    tag: literal`xylite-plot-view`,
    code: new Lazy(() => import('./plot-view.js')),
  },
  {
    id: 'explorer',
    label: 'Explorer',
    icon: SlidersHorizontal,
    tag: literal`xylite-explorer-view`,
    code: new Lazy(() => import('./explorer-view.js')),
  },
  { id: 'text', label: 'Text', icon: FileCode, tag: literal`xylite-text-view` },
];

export function renderView(
  host: ReactiveControllerHost,
  { tag, code }: ViewKind,
  exploration: Exploration,
): unknown {
  const view = (): unknown => html`<${tag}
    part="view"
    exportparts="toolbar, canvas, list, text, footer, query, error"
    source="database"
    .exploration=${exploration}
  ></${tag}>`;
  return code ? code.render(host, view) : view();
}
