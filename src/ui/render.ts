export { type HtmlOptions, toHTML } from './html/to-html.js';
