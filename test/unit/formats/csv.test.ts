import { describe, expect, it } from 'vitest';
import { checkQueries } from '../../support/check-queries.js';
import { Seeded, seeds } from '../../support/seeded.js';
import { cutAt, documentOf, errorOf, loadPieces, type Options } from './loading.js';

/** The records as `name=value|…`, without the names of fields that have none. */
function tableOf(pieces: string | readonly string[], options: Options = {}) {
  const { resources, warnings } = loadPieces([pieces].flat(), { path: 'a.csv', ...options });
  const records = documentOf(resources[0]).children()[0].children();
  const fieldsOf = (record) =>
    record
      .children()
      .map((field) => `${field.name.local}=${field.stringValue()}`.replace(/^entry=/, ''));
  return { rows: records.map((record) => fieldsOf(record).join('|')), warnings };
}

const FRUIT = ['name=fig|price=2', 'name=pear|price=3'];

describe('A clean CSV file', () => {
  it.each([
    ['name,price\nfig,2\npear,3\n', FRUIT],
    ['name;price\r\nfig;2\r\npear;3\r\n\r\n', FRUIT],
    ['"name"|"price"\n"fig"|2\n"pear"|3', FRUIT],
    ['name\tprice\nfig\t2\npear\t3', FRUIT],
    ['name,city\nAnn,Oslo\n', ['name=Ann|city=Oslo']],
    ['who,where\nAnn,Oslo\nBo,Rome\n', ['who=Ann|where=Oslo', 'who=Bo|where=Rome']],
    ['name;n\nSmith, Jo;1,5\nDoe, Al;2,5\n', ['name=Smith, Jo|n=1,5', 'name=Doe, Al|n=2,5']],
    ['id,tags\n1,a;b;c\n2,d;e;f\n', ['id=1|tags=a;b;c', 'id=2|tags=d;e;f']],
    ['id,at\n1,"Elm 1\nOslo, NO"\n', ['id=1|at=Elm 1\nOslo, NO']],
    ['id;at\n1;"a,b\nc,d\ne,f"\n', ['id=1|at=a,b\nc,d\ne,f']],
    ['id,path\n1,"C:\\new\\"\n2,C:\\tmp\n', ['id=1|path=C:\\new\\', 'id=2|path=C:\\tmp']],
    ['path,id\nC:\\new\\,1\n', ['path=C:\\new\\|id=1']],
    ['id,size\n1,12" pipe\n2,"a ""b"""\n', ['id=1|size=12" pipe', 'id=2|size=a "b"']],
    ['code,name\n#f00,red\n#0f0,green\n', ['code=#f00|name=red', 'code=#0f0|name=green']],
    ['name,price\nfig,2\npear,3\nTotal Recall,4\n', [...FRUIT, 'name=Total Recall|price=4']],
    ['#,name\n1,fig\n', ['_=1|name=fig']],
    ['#chrom\tstart\nchr1\t5\n', ['_chrom=chr1|start=5']],
    [',a\n0,x\n1,y\n', ['_=0|a=x', '_=1|a=y']],
    ['land,2019,2020\nUK,1,2\n', ['land=UK|_2019=1|_2020=2']],
    ['sku,2024-01-01\nfig,5\n', ['sku=fig|_2024-01-01=5']],
    ['name\n"Doe, Al"\nBo\n', ['name=Doe, Al', 'name=Bo']],
    ['name,b,c,d\nfig,,,\npear,x,y,z\n', ['name=fig|b=|c=|d=', 'name=pear|b=x|c=y|d=z']],
  ])('gives no warning: %j', (text, rows) => {
    expect(tableOf(text)).toEqual({ rows, warnings: [] });
  });
});

describe('An untidy CSV file', () => {
  const fruit = 'name,price\nfig,2\npear,3\n';

  it.each([
    [`Stock, by shop, in May\n\n${fruit.replaceAll(',', ';')}`, FRUIT, 'skipRows'],
    [`Shop:,North\nDay:,2024-05-01\n${fruit}`, FRUIT, 'skipRows'],
    [`Shop,North\nOwner,Ann\n\n${fruit}`, FRUIT, 'skipRows'],
    [
      `Shop,N\nFloor,2\nTill,3\nOwner,Al\n\nday,name,n\n1,fig,2\n`,
      ['day=1|name=fig|n=2'],
      'skipRows',
    ],
    [`Stock\nShop,North\nday,name,n\n1,fig,2\n`, ['day=1|name=fig|n=2'], 'skipRows'],
    [`# by Ann, Bo\n# a,"b\n# c, d\n# e, f\n${fruit}`, FRUIT, 'skipRows'],
    ['name,price\nfig,2\n# sold out, sorry\npear,3\n', FRUIT, 'comment'],
    ['##v=1\n#chrom,start\nc1,5\nc2,6\n', ['_chrom=c1|start=5', '_chrom=c2|start=6'], 'skipRows'],
    ['# hues\ncode,name\n#f00,red\n', ['code=#f00|name=red'], 'skipRows'],
    ['Prices\n\nprice\n1\n2\n', ['price=1', 'price=2'], 'skipRows'],
    ['name,price,\nfig,2\npear,3\n', FRUIT, 'trailing-separator'],
    ['name,price\nfig,2,\npear,3,\n', FRUIT, 'trailing-separator'],
    ['name,price\nfig,2\n\npear,3\n', FRUIT, 'skip-empty'],
    [
      'term,meaning\nfig,a,b,c\noak,d,e,f\n',
      ['term=fig|meaning=a|b|c', 'term=oak|meaning=d|e|f'],
      'separator',
    ],
    ['name,a,b\nfig,1\npear,2\n', ['name=fig|a=1', 'name=pear|a=2'], 'separator'],
    ['name\nSmith, Jo\nDoe, Al\n', ['name=Smith, Jo', 'name=Doe, Al'], 'separator'],
    ['tags\na|b\nc\nd|e|f\ng\n', ['tags=a|b', 'tags=c', 'tags=d|e|f', 'tags=g'], 'separator'],
    ['note\nok\nlate, again\n', ['note=ok', 'note=late, again'], 'separator'],
    ['name:price\nfig:2\npear:3\n', FRUIT, 'separator'],
    ['fig,2\npear,3\n', ['fig|2', 'pear|3'], 'header'],
    ['fig,n/a\npear,3\n', ['fig|n/a', 'pear|3'], 'header'],
    ['Ann,Oslo\nBo,Rome\n', ['Ann=Bo|Oslo=Rome'], 'header'],
    ['name,price\n', [], 'header'],
    ['A:,x\nB:,y\n\nid,b,c\n#1,p,1\nx,q,2\n', ['id=#1|b=p|c=1', 'id=x|b=q|c=2'], 'skipRows'],
    ['```csv\n' + fruit + '```\n', FRUIT, 'comment'],
    ['nm,400,410,420\ns,7,2,3\n', ['nm=s|_400=7|_410=2|_420=3'], 'header'],
    [`${fruit},5\n`, [...FRUIT, 'name=|price=5'], 'skip-footer'],
    [`${fruit}Total sales,5\n`, [...FRUIT, 'name=Total sales|price=5'], 'skip-footer'],
    [`Stock, May\n\n${fruit.replace(/\w+/g, '"$&"')}`, FRUIT, 'skipRows'],
    ['country,2020\nUK,5\n', ['country=UK|_2020=5'], 'header'],
    [`Stock, May 2024\n${fruit}`, FRUIT, 'skipRows'],
    ["'name','price'\n'fig',2\n'pear',3\n", FRUIT, 'quote-character'],
    ['id,t\n1,"say \\"hi\\", then go"\n', ['id=1|t=say "hi", then go'], 'backslashes'],
    ['id,t\n1,"5\\""\n2,"C:\\data\\tmp"\n', ['id=1|t=5"', 'id=2|t=C:\\data\\tmp'], 'backslashes'],
    ['id,t\n1,a\\,b\n2,c\n', ['id=1|t=a,b', 'id=2|t=c'], 'backslashes'],
    ['id,t\n1,"say "hi", then go"\n2,b\n', ['id=1|t=say "hi", then go', 'id=2|t=b'], 'quotes'],
    ['id,t\n1,"say "hi""\n2,"b"\n', ['id=1|t=say "hi"', 'id=2|t=b'], 'quotes'],
    ['id,t\n1,"12" pipe"\n', ['id=1|t=12" pipe'], 'quotes'],
    ['id,t\n1,"A" or "B"\n2,"c,d"\n', ['id=1|t="A" or "B"', 'id=2|t=c,d'], 'quotes'],
    ['id,t\n1,"Up\n2,"a,b"\n', ['id=1|t="Up', 'id=2|t=a,b'], 'quotes'],
    ['id\tt\n1\t"Up\n2\tb\n', ['id=1|t="Up', 'id=2|t=b'], 'quotes'],
    ['id\tt\n1\t"Up\n2\t12"\n', ['id=1|t="Up', 'id=2|t=12"'], 'quotes'],
    ['id,t\n1,a\n2,"\n3,"\n', ['id=1|t=a', 'id=2|t="', 'id=3|t="'], 'quotes'],
    ['id,t\n1,"Up\n2,12"\n', ['id=1|t=Up\n2,12'], 'quotes'],
    [`${fruit}Total,5\n`, [...FRUIT, 'name=Total|price=5'], 'skip-footer'],
    [fruit.replace('\n', '\n,EUR\n'), ['name=|price=EUR', ...FRUIT], 'skip-after-header'],
  ])('is read, with a warning that names an option: %j', (text, rows, option) => {
    const table = tableOf(text);
    expect(table.rows).toEqual(rows);
    expect(table.warnings.join()).toMatch(new RegExp(`options? ${option}`));
    expect(table.warnings.filter((warning) => !warning.includes('option'))).toEqual([]);
  });

  it.each([
    [`${fruit}Total,5\nBy Ann\n`, 'skip-footer=2', FRUIT],
    [fruit.replace('\n', '\n,EUR\n'), 'skip-after-header=1', FRUIT],
    [fruit.replace('\n', '\n% a\n'), 'comment=%', FRUIT],
    ['name,n\n# a, b\nfig,2\n', 'comment=none,header=yes', ['name=# a|n= b', 'name=fig|n=2']],
    ['name,n\n,\nfig,2\n', 'skip-empty=no', ['name=|n=', 'name=fig|n=2']],
    ['name\na, b\n', 'separator=none', ['name=a, b']],
    ['id,t\n1,"A" b\n', 'quotes=yes', ['id=1|t=A b']],
    ['id,t\n1,"A" b\n', 'quotes=no', ['id=1|t="A" b']],
  ])('follows the option, without a warning: %j, %s', (text, csv, rows) => {
    expect(tableOf(text, { csv })).toEqual({ rows, warnings: [] });
  });

  it('mends quotes beyond the sample, wherever the input is cut', () => {
    const start = `id\tt\n${'1\tsome words\n'.repeat(6000)}`;
    const text = `${start}2\t"Up\n3\t12"\n4\t"A" b\n5\t"a \\"b\\""\n6\t"x\n`;
    const expected = ['id=2|t="Up', 'id=3|t=12"', 'id=4|t="A" b', 'id=5|t=a "b"', 'id=6|t="x'];
    for (let cut = start.length; cut < text.length; cut += 3) {
      const { rows, warnings } = tableOf(cutAt(text, [cut]) as string[]);
      expect(rows.slice(6000)).toEqual(expected);
      expect(warnings.join()).toContain('line 6002');
    }
  });

  it('is refused if it ends inside quotes', () => {
    expect(errorOf('id,t\n1,"cut, o', { path: 'a.csv' })).toMatchObject({ line: 2, column: 3 });
  });
});

describe('A random table in a random dialect', () => {
  const WORDS = [
    'fig',
    'Oslo',
    'Zoë',
    'a, b',
    'x;y',
    'p|q',
    '12"',
    'say "hi"',
    "it's",
    '#1',
    'C:\\x',
  ];

  /** A number that looks like a total, and escaped quotes beside commas of prose. */
  const HARD_SEEDS = [1360, 1551];

  function randomFile(random: Seeded) {
    const separator = random.pick([',', ';', '\t', '|']);
    const words = () =>
      random.some(1, 3, () => random.pick(WORDS)).join(random.pick([' ', ' ', '\n']));
    const makers = random.some(2, 6, () =>
      random.pick([
        words,
        () => (random.chance(0.3) ? '' : words()),
        () => String(random.below(1500)),
        () => `${random.below(99)}${separator === ';' ? ',' : '.'}${random.below(99)}`,
        () => `2024-0${1 + random.below(9)}-1${random.below(9)}`,
      ]),
    );
    const records = random
      .some(2, 12, () => makers.map((make) => make()))
      .filter((record) => record.some((cell) => cell !== ''));
    const names = makers.map((_, index) => ['name', 'size', 'kept', 'due', 'who', 'lot'][index]);
    const quotesAll = random.chance(0.3);
    const usesBackslashes = random.chance(0.15) && records.flat().join().includes('"');
    const field = (cell: string) => {
      const escaped = usesBackslashes ? cell.replace(/["\\]/g, '\\$&') : cell.replaceAll('"', '""');
      return quotesAll || /["\n]/.test(cell) || cell.includes(separator) ? `"${escaped}"` : escaped;
    };
    const lines = [names, ...records].map((row) => row.map(field).join(separator));
    if (random.chance(0.2)) lines.splice(2, 0, '# checked by Ann');
    const above = random.pick([
      [],
      [],
      ['Stock list'],
      ['Stock, May 2024', ''],
      [`Stock${separator.repeat(names.length - 1)}`, separator.repeat(names.length - 1)],
      ['# made by hand, in May', '# units: none'],
      [`Shop:${separator}North`, `Day:${separator}2024-05-01`, ''],
    ]);
    const text = `${[...above, ...lines].join('\n')}${random.pick(['', '\n'])}`;
    return {
      text: text.replaceAll('\n', random.pick(['\n', '\r\n'])),
      rows: records.map((row) => row.map((cell, index) => `${names[index]}=${cell}`).join('|')),
      isClean: above.length === 0 && lines.length === records.length + 1 && !usesBackslashes,
    };
  }

  it('comes back as it was, and with a warning only if it is untidy', () => {
    const failures = [];
    for (const seed of [...seeds(500), ...HARD_SEEDS]) {
      const { text, rows, isClean } = randomFile(new Seeded(seed));
      try {
        const table = tableOf(text);
        expect(table.rows).toEqual(rows);
        expect(table.warnings.length === 0, table.warnings.join()).toBe(isClean);
      } catch (error) {
        failures.push(`${seed}: ${JSON.stringify(text)}: ${String(error)}`);
      }
    }
    expect(failures).toEqual([]);
  });
});

describe('The csv method', () => {
  checkQueries('<csv><record><a>1</a><b/></record><record><a>2</a><b>x</b></record></csv>', [
    { query: 'csv:serialize(//record)', result: '1,\n2,x\n' },
    { query: `csv:serialize(//record[2], map { 'header': true() })`, result: 'a,b\n2,x\n' },
    {
      query: 'csv:serialize((<row><a>1</a><b>2</b></row>, <row><a/><b/></row>))',
      result: '1,2\n,\n',
    },
    { query: 'csv:serialize(//b)', result: '""\nx\n' },
    { query: 'csv:serialize(<csv/>)', result: '' },
    {
      query: `csv:serialize(<r><a>it's</a></r>, map { 'quote-character': "'" })`,
      result: "'it''s'\n",
    },
  ]);
});
