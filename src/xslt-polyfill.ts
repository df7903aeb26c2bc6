/** Installs `XSLTProcessor` where the browser has none, and styles an XML document that loads it. */
import { applyStylesheetOfDocument } from './transformer/styled-document.js';
import { XSLTProcessor } from './transformer/xslt-processor.js';

if (!('XSLTProcessor' in globalThis)) {
  const installed = { value: XSLTProcessor, writable: true, configurable: true };
  Object.defineProperty(globalThis, 'XSLTProcessor', installed);
  if ('document' in globalThis) void applyStylesheetOfDocument(document.currentScript);
}
