import './ui/components/playground-element.js';
import './ui/components/query-element.js';
import './ui/components/view-element.js';

export type * from './ui/components/types.js';
