export { bindField } from './binding/bound-field.js';
export { bindValue } from './binding/bound-value.js';
export type * from './binding/types.js';
