import './elements/standard-stores.js';
import './playground/playground-element.js';
import './components/query-element.js';
import './components/view-element.js';

export type * from './model/element-types.js';
