import Catalan from '@nlpjs/lang-ca/src/stemmer-ca.js';
import Czech from '@nlpjs/lang-cs/src/stemmer-cs.js';
import { stemmer as bulgarian } from '@orama/stemmers/bulgarian';
import { stemmer as greek } from '@orama/stemmers/greek';
import { stemmer as hindi } from '@orama/stemmers/indian';
import { stemmer as indonesian } from '@orama/stemmers/indonesian';
import { stemmer as lithuanian } from '@orama/stemmers/lithuanian';
import type { Stemmer } from '../fulltext/extension.js';

/** Its own `stemWord` would remember every word for ever. */
function stemming(snowball: Catalan): Stemmer {
  return (word) => {
    snowball.setCurrent(word);
    snowball.innerStem();
    return snowball.getCurrent();
  };
}

const STEMMERS: ReadonlyMap<string, Stemmer> = new Map([
  ['bg', bulgarian],
  ['ca', stemming(new Catalan())],
  ['cs', stemming(new Czech())],
  ['el', greek],
  ['hi', hindi],
  ['id', indonesian],
  ['lt', lithuanian],
]);

export default (): typeof STEMMERS => STEMMERS;
