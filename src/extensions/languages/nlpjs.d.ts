declare module '@nlpjs/*' {
  export default class SnowballStemmer {
    setCurrent(word: string): void;
    innerStem(): boolean;
    getCurrent(): string;
  }
}
