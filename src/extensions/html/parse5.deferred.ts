// Here too, because parse5 has the same table of entities.
import { decodeHTMLStrict } from 'entities/decode';
import { defaultTreeAdapter, Parser } from 'parse5';

const parse5 = { decodeHTMLStrict, defaultTreeAdapter, Parser };

export default (): typeof parse5 => parse5;
