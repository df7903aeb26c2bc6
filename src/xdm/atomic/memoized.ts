const MOST_ENTRIES = 200;

/** Remembers the results for some recent texts. Users supply the texts, so it is bounded. */
export function memoized<Result>(compute: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  return (text) => {
    const known = results.get(text);
    if (known !== undefined || results.has(text)) return known as Result;
    const result = compute(text);
    if (results.size === MOST_ENTRIES) results.clear();
    results.set(text, result);
    return result;
  };
}
