import './components/playground-element.js';
import './components/query-element.js';
import './components/view-element.js';

export type * from './components/types.js';
