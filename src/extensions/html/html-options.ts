import type { OptionReader } from '../../interface/index.js';

export interface HtmlOptions {
  /** Whether elements get no namespace, which is the default. */
  readonly nons?: boolean;
  readonly encoding?: string;
  /** As for XML. */
  readonly stripWhitespace?: boolean;
  readonly chop?: boolean;
  /** Whether `<script/>` is empty, where in a browser it holds the rest of the page. */
  readonly closesEmptyTags?: boolean;
  /** Hears of markup that a browser has to mend. */
  readonly onError?: (problem: string) => void;
  /** Hears of each different name, and of the one that it is stored under. */
  readonly onName?: (written: string, stored: string) => void;
}

/** They steer repairs that HTML5 has settled, so they are accepted and have no effect. */
const TAGSOUP_OPTIONS =
  'any doctype-public doctype-system emptybogons html ignorable lexical method ncdata nobogons ' +
  'nocdata nocolons nodefaults norestart norootbogons omit-xml-declaration';

export function readHtmlOptions(reader: OptionReader): HtmlOptions {
  const options = { nons: reader.flag('nons'), encoding: reader.text('encoding') };
  for (const name of TAGSOUP_OPTIONS.split(' ')) reader.text(name);
  reader.rejectOthers('HTML');
  return options;
}
