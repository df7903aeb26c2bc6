// Here too, because parse5 has the same table of entities.
import { decodeHTMLStrict } from 'entities/decode';
import { defaultTreeAdapter, Parser, Token, TokenizerMode } from 'parse5';

const parse5 = {
  decodeHTMLStrict,
  defaultTreeAdapter,
  Parser,
  END_TAG: Token.TokenType.END_TAG,
  // Its own type is an enum that parse5 does not export.
  DATA: TokenizerMode.DATA as number,
} as const;

export default (): typeof parse5 => parse5;
