import { describe, expect, test } from 'vitest';
import { testProgram } from '../../../scripts/lib/test-programs.js';
import { OUTPUTS, runBoth } from './docbook.js';

const xsltproc = testProgram('xsltproc');

describe.skipIf(!xsltproc || !testProgram('docbook-xsl'))("Debian's DocBook stylesheets", () => {
  test.each(OUTPUTS)(
    '%s gives what xsltproc gives',
    (output) => {
      const { ours, theirs } = runBoth(output, xsltproc!);
      expect(Object.values(theirs).join('').length).toBeGreaterThan(1000);
      expect(ours).toEqual(theirs);
    },
    120_000,
  );
});
