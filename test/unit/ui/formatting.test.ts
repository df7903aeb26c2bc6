import { afterAll, expect, it } from 'vitest';
import { open } from '../../../src/index.js';
import { format } from '../../../src/ui/editor/format/format.js';
import { layOutXQuery } from '../../../src/ui/editor/format/xquery.js';
import type { EditorLanguage } from '../../../src/ui/editor/languages.js';
import { GALLERY } from '../../../src/ui/samples/gallery.js';

const store = await open({ storage: 'memory' });
const views = store.views();
afterAll(() => store.close());

const formatted = (text: string, language: EditorLanguage = 'xquery') =>
  format(text, language, (request) => views.request('check', request));

it('lays out declarations, clauses, branches and constructors', async () => {
  const query =
    'declare function local:f($a,$b){if($a>1)then for $x in $a let $y:=$x*2 order by $y descending,$x ' +
    'return <r><m>{for $z in 1 to $y return $z}</m></r> else switch($b) case 1 return "a" default return ()};' +
    'let $s:=for $t in 1 to 3 return $t (: kept :) return local:f( $s[1] ,map{"a":1}?a )';
  expect(await formatted(query)).toBe(`declare function local:f($a, $b) {
  if ($a > 1) then
    for $x in $a
    let $y := $x * 2
    order by $y descending, $x
    return <r>
      <m>{
        for $z in 1 to $y
        return $z
      }</m>
    </r>
  else switch ($b)
    case 1 return "a"
    default return ()
};

let $s :=
  for $t in 1 to 3
  return $t (: kept :)
return local:f($s[1], map { "a": 1 }?a)
`);
});

it.each([
  `let $a:="x ,  y{" return $a||'  it''s'`,
  '<p>a  <b>c</b>\n{1,2}  </p>',
  '<p a="{1,2}  x"> <![CDATA[ ]]> <b/>\n</p>',
  '<p>\n<b/>&#32;\n<b/></p>',
  'declare boundary-space preserve;<p>\n<b/>\n      <b/></p>',
  'let $x:=1 return ``[a ,`{ $x,2 }`  b]``',
  'let $x:=1 return `a ,{$x}  ``b`',
  '( #a )=>string()',
  '(# db:chop  false #){1,2}',
  'let $a:=1,$b:=2 return($a<$b,$b>$a,$a -$b,-$a)',
  '<r><for>1</for><let>2</let><return>3</return></r>!(for<let,return,let*return)',
  'map{"a":1}?*+1,<!-- a,b -->,<?p a,b?>',
  'for member $m in[1,(2,3)] return $m ->count(.)',
])('keeps the value of %s, and is done after once', async (query) => {
  const once = await formatted(query);
  const options = { serialization: { indent: false } };
  expect(await store.serialize(once, options)).toBe(await store.serialize(query, options));
  expect(await formatted(once)).toBe(once);
});

it('can format every query of the gallery', async () => {
  for (const { text } of GALLERY.filter(({ language }) => !language)) {
    expect((await formatted(text)).replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
  }
});

it.each([
  '"a|b"',
  '<a>|</a>',
  '<a b="|"/>',
  '<a><![CDATA[|]]></a>',
  '<!--|-->',
  '<?p |?>',
  '``[|]``',
  '`|`',
  '(# p:q | #) {1}',
])('would notice a change of whitespace in %s', async (query) => {
  const probe = layOutXQuery('1\n\n').proof.slice(2);
  const parse = (text: string) =>
    views.request('check', { text, language: 'xquery', syntaxOnly: true });
  await parse(query + probe);
  await expect(parse(query.replace('|', probe))).rejects.toMatchObject({ code: 'XPST0003' });
});

it('refuses what does not parse, and says where', async () => {
  await expect(formatted('1,\n(2')).rejects.toMatchObject({ code: 'XPST0003', line: 2 });
  await expect(formatted('<a>\n<b></a>', 'xml')).rejects.toMatchObject({ line: 2 });
});

it('indents XML, and leaves its tags, references and DOCTYPE as they are written', async () => {
  const doctype = `<!DOCTYPE r [<!ENTITY x "]>"><!-- it's -->]>`;
  const xml = `<?xml version="1.0"?>${doctype}<r><k a='>'  b="/>"><n> &x; </n><!--c--><e> </e></k>\n\n<e/></r>`;
  expect(await formatted(xml, 'xml')).toBe(`<?xml version="1.0"?>
${doctype}
<r>
  <k a='>'  b="/>">
    <n> &x; </n>
    <!--c-->
    <e> </e>
  </k>

  <e/>
</r>
`);
});

it.each([
  '<q>text <z><y/></z></q>',
  '<q><given>A</given> <family>B</family></q>',
  '<p><x>a</x><y>b</y></p>',
  '<q><b>a</b><i>b</i></q>',
  '<q xml:space="preserve"><z><y/></z></q>',
  '<q><![CDATA[ ]]><z/></q>',
  '<q>&#32;<z/></q>',
])('adds no whitespace to %s', async (part) => {
  expect(await formatted(`<r>${part}</r>`, 'xml')).toBe(`<r>\n  ${part}\n</r>\n`);
});

it('takes an element for prose if one of its name has text', async () => {
  const xml = '<r><q>a<z/></q><q><y>a</y><y>b</y></q></r>';
  expect(await formatted(xml, 'xml')).toContain('\n  <q><y>a</y><y>b</y></q>\n');
});
