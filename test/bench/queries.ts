/**
 * Everyday queries of the kinds that XMark lacks. Each gives one element, or JSON, in a defined
 * order, so that the engines' answers can be compared.
 */

export interface BenchQuery {
  name: string;
  text: string;
  /** By default the context is the XMark document. See small-documents.ts for the other. */
  data?: 'small documents';
  /** Saxon-HE 9.9 has no function items. */
  isHigherOrder?: boolean;
}

const OUTPUT = `declare namespace output = 'http://www.w3.org/2010/xslt-xquery-serialization';`;

export const OTHER_QUERIES: BenchQuery[] = [
  {
    name: 'group-countries',
    text: `<countries>{
      for $person in /site/people/person[address]
      group by $country := string($person/address/country)
      order by $country
      return <country name="{$country}" people="{count($person)}"
        cities="{count(distinct-values($person/address/city))}"/>
    }</countries>`,
  },
  {
    name: 'group-sales',
    text: `<sales>{
      for $sale in /site/closed_auctions/closed_auction
      let $price := xs:decimal($sale/price)
      group by $year := substring($sale/date, 7), $type := string($sale/type)
      order by $year, $type
      return <total year="{$year}" type="{$type}" sum="{sum($price)}" top="{max($price)}"/>
    }</sales>`,
  },
  {
    name: 'word-counts',
    text: `<words>{
      (for $word in /site/regions/europe/item/description ! tokenize(.)
       let $key := lower-case($word)
       group by $key
       order by count($word) descending, $key
       return <word count="{count($word)}">{$key}</word>)[position() le 50]
    }</words>`,
  },
  {
    name: 'regex-filter',
    text: `<found>{
      count(//mail/text[matches(., 'king\\s+\\w+(ed|ing)\\s')])
    }</found>`,
  },
  {
    name: 'regex-replace',
    text: `<senders>{
      for $from in //mail/from
      return <sender host="{replace($from, '^.*@([^.]+)\\..*$', '$1')}">{
        replace($from, '^(\\S+) (\\S+) .*$', '$2, $1')
      }</sender>
    }</senders>`,
  },
  {
    name: 'string-slugs',
    text: `<slugs>{
      string-join(
        for $item in /site/regions/*/item
        let $slug := translate(normalize-space($item/name), ' ', '-')
        return upper-case(substring($item/location, 1, 2)) || '/' || $slug || '/'
          || string-length($item/description),
        ' ')
    }</slugs>`,
  },
  {
    name: 'ancestors',
    text: `<depths items="{count(//keyword/ancestor::item)}">{
      for $keyword in //listitem//keyword
      group by $depth := count($keyword/ancestor::*)
      order by $depth
      return <depth of="{$depth}">{count($keyword)}</depth>
    }</depths>`,
  },
  {
    name: 'previous-sibling',
    text: `<raises>{
      count(/site/open_auctions/open_auction/bidder[
        number(increase) > number(preceding-sibling::bidder[1]/increase)])
    }</raises>`,
  },
  {
    name: 'following-siblings',
    text: `<repeated>{
      for $bid in //bidder
      where $bid/date = $bid/following-sibling::bidder/date
      return <bid auction="{$bid/../@id}">{$bid/date/text()}</bid>
    }</repeated>`,
  },
  {
    name: 'recursive-depth',
    text: `
      declare function local:depth($element as element()) as xs:integer {
        1 + max((0, for $child in $element/* return local:depth($child)))
      };
      <depth>{local:depth(/site/regions)}</depth>`,
  },
  {
    name: 'recursive-numbers',
    text: `
      declare function local:fibonacci($n as xs:integer) as xs:integer {
        if ($n lt 2) then $n else local:fibonacci($n - 1) + local:fibonacci($n - 2)
      };
      <number>{local:fibonacci(22 + count(/site/regions/*) idiv 2)}</number>`,
  },
  {
    name: 'rewrite-to-html',
    text: `
      declare function local:html($nodes as node()*) as node()* {
        for $node in $nodes
        return typeswitch ($node)
          case element(parlist) return <ul>{local:html($node/node())}</ul>
          case element(listitem) return <li>{local:html($node/node())}</li>
          case element(text) return <p>{local:html($node/node())}</p>
          case element(bold) return <b>{local:html($node/node())}</b>
          case element(emph) return <em>{local:html($node/node())}</em>
          case element() return <span class="{name($node)}">{local:html($node/node())}</span>
          default return $node
      };
      <body>{local:html(/site/regions/asia/item/description)}</body>`,
  },
  {
    name: 'rewrite-redact',
    text: `
      declare function local:redact($node as node()) as node()? {
        typeswitch ($node)
          case element(creditcard) return ()
          case element() return element { node-name($node) } {
            $node/@* except $node/@income, $node/node() ! local:redact(.)
          }
          default return $node
      };
      local:redact(/site/people)`,
  },
  {
    name: 'sort-people',
    text: `<people>{
      for $person in /site/people/person
      order by substring-after($person/name, ' '), number($person/profile/@income) descending,
        string($person/@id)
      return <person id="{$person/@id}">{$person/name/text()}</person>
    }</people>`,
  },
  {
    name: 'top-ten',
    text: `<top>{
      subsequence(
        for $bid in //bidder
        stable order by xs:decimal($bid/increase) descending
        return <bid by="{$bid/personref/@person}">{string($bid/increase)}</bid>,
        1, 10)
    }</top>`,
  },
  {
    name: 'tumbling-window',
    text: `<pages>{
      for tumbling window $page in /site/regions/*/item
        start $first at $position when $position mod 25 = 1
      return <page from="{$first/@id}" quantity="{sum($page/quantity ! xs:integer(.))}"/>
    }</pages>`,
  },
  {
    name: 'sliding-window',
    text: `<peak>{
      max(
        for sliding window $prices in /site/closed_auctions/closed_auction/price ! xs:decimal(.)
          start at $start when true()
          only end at $end when $end - $start eq 9
        return sum($prices))
    }</peak>`,
  },
  {
    name: 'map-lookup',
    text: `
      declare namespace map = 'http://www.w3.org/2005/xpath-functions/map';
      let $names := map:merge(/site/people/person ! map:entry(string(@id), string(name)))
      return <bidders>{
        for $auction in /site/open_auctions/open_auction
        return <auction>{
          string-join($auction/bidder/personref/@person ! $names(string(.)), ', ')
        }</auction>
      }</bidders>`,
  },
  {
    name: 'fold-map',
    isHigherOrder: true,
    text: `
      declare namespace map = 'http://www.w3.org/2005/xpath-functions/map';
      let $counts := fold-left(//incategory/@category, map {}, function($counts, $category) {
        map:put($counts, string($category), ($counts(string($category)), 0)[1] + 1)
      })
      return <categories>{
        for $key in map:keys($counts)
        order by $key
        return <category id="{$key}" items="{$counts($key)}"/>
      }</categories>`,
  },
  {
    name: 'fold-totals',
    isHigherOrder: true,
    text: `<totals>{
      fold-left(/site/closed_auctions/closed_auction/price, 0, function($totals, $price) {
        $totals, $totals[last()] + xs:decimal($price)
      })[position() mod 100 = 0]
    }</totals>`,
  },
  {
    name: 'json-output',
    text: `${OUTPUT}
      declare option output:method 'json';
      array {
        for $person in /site/people/person
        return map {
          'id': string($person/@id),
          'name': string($person/name),
          'city': $person/address/city/string(),
          'watches': array { $person/watches/watch/@open_auction/string() }
        }
      }`,
  },
  {
    name: 'indented-output',
    text: `${OUTPUT}
      declare option output:method 'xml';
      declare option output:indent 'yes';
      <people>{
        for $person in /site/people/person
        return <person id="{$person/@id}">{$person/name, $person/emailaddress}</person>
      }</people>`,
  },
  {
    name: 'any-namespace',
    text: `<ul xmlns="http://www.w3.org/1999/xhtml">{
      for $person in //*:person
      return <li><b>{string($person/*:name)}</b>{string($person/*:phone)}</li>
    }</ul>`,
  },
  {
    name: 'all-elements',
    text: `<elements leaves="{count(//*[not(*)])}"
      styled="{count(//*[self::bold or self::emph])}"/>`,
  },
  {
    name: 'number-loop',
    text: `<sum>{
      xs:integer(sum(for $n in 1 to 300000 return ($n mod 1000) div 8e0 + 0.5e0))
    }</sum>`,
  },
  {
    name: 'lookup-loop',
    text: `<names>{
      for $number in 0 to 499
      let $id := 'item' || $number
      return /site/regions/*/item[@id = $id]/name
    }</names>`,
  },
  {
    name: 'price-range',
    text: `<auctions>{
      for $auction in //open_auction[current >= 100 and current < 110]
      return <auction>{$auction/@id, $auction/current/text()}</auction>
    }</auctions>`,
  },
  {
    name: 'dates',
    text: `<days>{
      sum(
        for $interval in /site/open_auctions/open_auction/interval
        let $dates :=
          for $text in ($interval/start, $interval/end)
          let $parts := tokenize($text, '/')
          return xs:date(string-join(($parts[3], $parts[1], $parts[2]), '-'))
        return days-from-duration($dates[2] - $dates[1]))
    }</days>`,
  },
  {
    name: 'documents-find',
    data: 'small documents',
    text: `<orders>{
      for $order in collection()/order[customer = 'customer-42']
      order by string($order/@id)
      return $order
    }</orders>`,
  },
  {
    name: 'documents-report',
    data: 'small documents',
    text: `<report>{
      for $line in collection()/order[@status != 'cancelled']/line
      group by $product := string($line/@product)
      order by $product
      return <product id="{$product}">{
        sum($line ! (xs:integer(@quantity) * xs:decimal(@price)))
      }</product>
    }</report>`,
  },
];
