import type { Example } from './example.js';
import { PROJECT_EXAMPLES } from './projects.js';
import { WELCOME_QUERY } from './welcome.js';

/** Every example runs with the sample database open. */
export const GALLERY: readonly Example[] = [
  {
    topic: 'Paths',
    title: 'Find by name',
    summary: 'Steps go down the tree, and a predicate keeps what matches.',
    text: `//family[@name = 'Pine']/tree/latin\n`,
  },
  {
    topic: 'Paths',
    title: 'Compare numbers',
    summary: 'Woods that sink in water, or nearly.',
    text: `//tree[density > 900]\n`,
  },
  {
    topic: 'Paths',
    title: 'Go up and sideways',
    summary: 'Axes lead to parents and siblings too.',
    text: `(: The relatives of the baobab :)
//tree[@name = 'Baobab']
  /(preceding-sibling::tree | following-sibling::tree)
`,
  },
  {
    topic: 'FLWOR',
    title: 'Filter and sort',
    summary: 'Tall trees that live for a thousand years.',
    text: WELCOME_QUERY,
  },
  {
    topic: 'FLWOR',
    title: 'Group and count',
    summary: 'One new element for each region. The table shows them too.',
    text: `for $tree in //tree
group by $region := $tree/region
order by count($tree) descending
return <region name="{ $region }"
               trees="{ count($tree) }"
               tallest="{ max($tree/height) }"/>
`,
  },
  {
    topic: 'FLWOR',
    title: 'Write a function',
    summary: 'What does a plank of each wood weigh?',
    text: `declare function local:plank-weight($tree as element(tree)) as xs:double {
  let $cubic-metres := 2 * 0.2 * 0.025
  return round($tree/density * $cubic-metres, 1)
};

for $tree in //tree[use = 'boats']
let $weight := local:plank-weight($tree)
order by $weight
return $tree/@name || ': ' || $weight || ' kg'
`,
  },
  {
    topic: 'Windows',
    title: 'Tumbling window',
    summary: 'Cut a ranking into classes of ten.',
    text: `let $by-height := sort(//tree, (), function($tree) { -$tree/height })
for tumbling window $class in $by-height
  start at $first when true()
  end at $last when $last - $first = 9
return <class ranks="{ $first }-{ $last }"
              average-height="{ round(avg($class/height), 1) }"/>
`,
  },
  {
    topic: 'Windows',
    title: 'Sliding window',
    summary: 'Compare each tree with the next oldest.',
    text: `let $by-age := sort(//tree, (), function($tree) { -$tree/lifespan })
for sliding window $pair in subsequence($by-age, 1, 6)
  start $older at $first when true()
  only end $younger at $last when $last = $first + 1
let $years := $older/lifespan - $younger/lifespan
return $older/@name || ' outlives ' || $younger/@name || ' by ' || $years || ' years'
`,
  },
  {
    topic: 'Full text',
    title: 'Search the prose',
    summary: 'Words and phrases, whatever their case.',
    text: `//note[text() contains text 'fire' ftor 'rain forest']\n`,
  },
  {
    topic: 'Full text',
    title: 'Stems and typos',
    summary: 'Find "violins" by "violin", and "mountain" by "montain".',
    text: `//note[text() contains text 'violin' using stemming],
//note[text() contains text 'montain' using fuzzy]
`,
  },
  {
    topic: 'Full text',
    title: 'Rank by relevance',
    summary: 'A score orders the matches.',
    text: `for $note score $score in //note[text() contains text { 'wood', 'water' } all]
order by $score descending
return $note
`,
  },
  {
    topic: 'Updates',
    title: 'Change a copy',
    summary: 'Try an update while the database stays as it is.',
    text: `copy $tree := //tree[@name = 'Balsa']
modify (
  delete node $tree/(use | note),
  rename node $tree/latin as 'species',
  insert node attribute floats { 'yes' } into $tree
)
return $tree
`,
  },
  {
    topic: 'Updates',
    title: 'Plant a tree',
    summary: 'Insert a node. It is stored before the query ends.',
    updates: true,
    text: `insert node
  <tree name="Hazel" leaves="deciduous">
    <latin>Corylus avellana</latin>
    <region>Europe</region>
    <height>10</height>
    <lifespan>80</lifespan>
  </tree>
into //family[@name = 'Birch']
`,
  },
  {
    topic: 'Updates',
    title: 'Update many nodes',
    summary: 'All the changes of a query happen together, or none does.',
    updates: true,
    text: `for $tree in //tree[lifespan >= 2000][not(@ancient)]
return insert node attribute ancient { 'yes' } into $tree
`,
  },
  {
    topic: 'JSON',
    title: 'XML to JSON',
    summary: 'Maps and arrays, written out as JSON.',
    text: `declare option output:method 'json';
declare option output:indent 'yes';

array {
  for $tree in //tree[region = 'Africa']
  return map {
    'name': string($tree/@name),
    'height': number($tree/height),
    'uses': array { $tree/use/string() }
  }
}
`,
  },
  {
    topic: 'JSON',
    title: 'Join JSON with XML',
    summary: 'Parse an order, and look its woods up.',
    text: `let $order := parse-json('[
  { "wood": "Teak", "litres": 40 },
  { "wood": "Balsa", "litres": 250 }
]')
for $line in $order?*
let $tree := //tree[@name = $line?wood]
let $kg := $line?litres * $tree/density div 1000
return map { 'wood': $line?wood, 'kg': xs:integer(round($kg)) }
`,
  },
  {
    topic: 'CSV',
    title: 'XML to CSV',
    summary: 'A file for a spreadsheet, ready to download.',
    text: `declare option output:method 'csv';
declare option output:csv 'header=yes';

<csv>{
  for $tree in //tree[use = 'instruments']
  return <record>
    <name>{ string($tree/@name) }</name>
    { $tree/(region, density) }
  </record>
}</csv>
`,
  },
  {
    topic: 'CSV',
    title: 'Read CSV',
    summary: 'Each line becomes a record.',
    text: `let $planted := csv:parse('name,year
Rowan,2011
Hornbeam,1987
Pear,2003', map { 'header': true() })
for $record in $planted//record
order by $record/year
return //tree[@name = $record/name]
`,
  },
  {
    topic: 'XQuery 4.0',
    title: 'Templates and pipelines',
    summary: 'Short functions, named arguments, and text with values in it.',
    text: `highest(//tree, key := fn { number(lifespan) })
-> \`{ @name } lives for { lifespan } years.\`
`,
  },
  {
    topic: 'XQuery 4.0',
    title: 'Records and maps',
    summary: 'A type of your own, and a loop over the entries of a map.',
    text: `declare record local:region(name as xs:string, tallest as xs:string);

for key $name value $trees in map:build(//tree, fn { region ! string() })
let $tallest := head(highest($trees, key := fn { height }))
return local:region($name, $tallest/@name otherwise 'none')
`,
  },
  {
    topic: 'Commands',
    title: 'Run a script',
    summary: 'The commands of BaseX, one a line.',
    language: 'commands',
    text: `LIST
XQUERY count(//tree) || ' trees'
INFO DB
`,
  },
  ...PROJECT_EXAMPLES,
];
