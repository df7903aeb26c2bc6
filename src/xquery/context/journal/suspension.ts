/**
 * Abandons an attempt at a query that needs something from outside. Whoever runs the query starts
 * it again after `until`. It is no `Error`, so no query catches it.
 */
export class Suspension {
  /** @param until It never rejects. */
  constructor(readonly until: Promise<unknown>) {}
}
