/** Exchanges signatures between a real worker and Debian's xmlsec1. */
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { testProgram } from '../../../scripts/lib/test-programs.js';
import { useEveryBrowser } from '../../support/every-browser.js';
import { temporaryFolder } from '../../support/run-folder.js';
import { AWKWARD_DOCUMENT, newRsaKey } from '../../support/signing.js';

const xmlsec = testProgram('xmlsec1');
const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
const C14N = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315';
const EXCLUSIVE = 'http://www.w3.org/2001/10/xml-exc-c14n#';
const FORMS = [
  C14N,
  `${C14N}#WithComments`,
  EXCLUSIVE,
  `${EXCLUSIVE}WithComments`,
  'http://www.w3.org/2006/12/xml-c14n11',
];
const METHODS = [
  [`${DSIG}rsa-sha1`, `${DSIG}sha1`],
  ['http://www.w3.org/2001/04/xmldsig-more#rsa-sha256', 'http://www.w3.org/2001/04/xmlenc#sha256'],
];

const transform = (uri: string, content = '') =>
  `<ds:Transform Algorithm="${uri}">${content}</ds:Transform>`;
const ENVELOPED = transform(`${DSIG}enveloped-signature`);

function template(
  form: string,
  [method, digest]: string[],
  uri: string,
  transforms: string,
  object = '',
) {
  return `<ds:Signature xmlns:ds="${DSIG}"><ds:SignedInfo><!--note-->
    <ds:CanonicalizationMethod Algorithm="${form}"/><ds:SignatureMethod Algorithm="${method}"/>
    <ds:Reference URI="${uri}"><ds:Transforms>${transforms}</ds:Transforms><ds:DigestMethod Algorithm="${digest}"/><ds:DigestValue/></ds:Reference>
    </ds:SignedInfo><ds:SignatureValue/><ds:KeyInfo><ds:KeyValue/></ds:KeyInfo>${object}</ds:Signature>`;
}

const before = (endTag: string, signature: string) =>
  AWKWARD_DOCUMENT.replace(endTag, signature + endTag);

/** Each with the path of the node that it signs. */
function templates(): [string, string][] {
  const byForm = FORMS.flatMap((form, index): [string, string][] => {
    const method = METHODS[index % 2];
    const object = `<ds:Object Id="o">${AWKWARD_DOCUMENT}</ds:Object>`;
    return [
      [
        before(
          '</bill>',
          template(form, method, index % 2 ? '#xpointer(/)' : '', ENVELOPED + transform(form)),
        ),
        '.',
      ],
      [before('</a:sum>', template(form, method, '#sum', ENVELOPED + transform(form))), '*/*:sum'],
      [template(form, method, '#o', transform(form), object), '.'],
    ];
  });
  const filter = 'http://www.w3.org/2002/06/xmldsig-filter2';
  const others = [
    ENVELOPED +
      transform(
        EXCLUSIVE,
        `<InclusiveNamespaces xmlns="${EXCLUSIVE}" PrefixList="unused #default"/>`,
      ),
    transform(
      'http://www.w3.org/TR/1999/REC-xpath-19991116',
      '<ds:XPath>not(ancestor-or-self::ds:Signature)</ds:XPath>',
    ),
    transform(
      filter,
      `<XPath xmlns="${filter}" Filter="subtract">here()/ancestor::ds:Signature[1]</XPath>`,
    ),
  ];
  return [
    ...byForm,
    ...others.map((each): [string, string] => [
      before('</bill>', template(C14N, METHODS[1], '', each)),
      '.',
    ]),
  ];
}

describe.skipIf(!xmlsec)('XML signatures', () => {
  const browser = useEveryBrowser();
  const { pem, publicPem } = newRsaKey();
  let folder: string;

  beforeAll(() => {
    folder = temporaryFolder('xmlsec');
    writeFileSync(join(folder, 'key.pem'), pem);
    writeFileSync(join(folder, 'public.pem'), publicPem);
  });

  async function query(text: string, variables: object) {
    const page = await browser.openTab();
    return page.evaluate(
      async ({ text, variables }) => {
        const { crypto } = await importModule('/xylite/extensions/crypto.js');
        const store = await xylite.open({ storage: 'memory', extensions: [crypto] });
        return store.query<any>(text, { variables: variables as never });
      },
      { text, variables },
    );
  }

  test('of ours are verified by xmlsec1, and not once they are changed', async () => {
    const signed = await query(
      `for $form at $index in ('inclusive', 'inclusive-with-comments', 'exclusive', 'exclusive-with-comments')
      for $type in ('enveloped', 'enveloping'), $hash in ('SHA1', 'SHA256')
      let $prefix := if ($hash = 'SHA1') then '' else 'ds'
      let $input := if ($index = 1) then <a><b>40</b></a> else parse-xml($document)
      let $xpath := if ($index = 3) then 'not(self::empty)' else ''
      return serialize(crypto:generate-signature($input, $form, $hash, 'RSA_' || $hash, $prefix, $type, $xpath, $pem))`,
      { document: AWKWARD_DOCUMENT, pem },
    );
    const verifies = (text: string) => {
      writeFileSync(join(folder, 'ours.xml'), text);
      const keys = ['--pubkey-pem', 'public.pem', '--enabled-key-data', 'rsa,key-name'];
      return spawnSync(xmlsec, ['--verify', ...keys, 'ours.xml'], { cwd: folder }).status === 0;
    };
    expect(signed).toHaveLength(16);
    expect(signed.filter((text) => !verifies(text))).toEqual([]);
    expect(
      [signed[0], signed[15]].filter((text) => verifies(text.replace('>40<', '>41<'))),
    ).toEqual([]);
  });

  test("of xmlsec1's are verified, and not once they are changed or wrapped", async () => {
    const cases = templates().map(([text, path]) => {
      writeFileSync(join(folder, 'template.xml'), text);
      const options = [
        '--sign',
        '--privkey-pem',
        'key.pem',
        '--id-attr:Id',
        'urn:b:sum',
        'template.xml',
      ];
      return { path, text: execFileSync(xmlsec, options, { cwd: folder, encoding: 'utf8' }) };
    });
    const verdicts = await query(
      `for $case in $cases
      let $signed := function($text) { xquery:eval($case?path, map { '': parse-xml($text) }) }
      let $node := $signed($case?text)
      return string-join((
        crypto:validate-signature($node),
        crypto:validate-signature($node, $publicPem),
        crypto:validate-signature($signed(replace($case?text, '>40<', '>41<')), $publicPem),
        crypto:validate-signature(<bill><sum>1</sum>{ $node }</bill>, $publicPem)), ' ')`,
      { cases, publicPem },
    );
    expect(verdicts).toEqual(cases.map(() => 'true true false false'));
  });
});
