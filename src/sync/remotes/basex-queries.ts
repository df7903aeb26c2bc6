/**
 * BaseX's REST has no ETags, but a query holds the database's lock. So a version is a hash of the
 * content, and one updating query compares and writes. `$input` is JSON, and so is each result.
 */

export interface Dialect {
  /** BaseX 10 renamed the `db` functions. */
  readonly hasNewNames: boolean;
  readonly hasHashModule: boolean;
}

export const DIALECT_QUERY = `
  serialize(map {
    'hasNewNames': exists(function-lookup(xs:QName('db:get'), 2)),
    'hasHashModule': exists(function-lookup(QName('http://basex.org/modules/hash', 'md5'), 1))
  }, map { 'method': 'json' })`;

export interface Queries {
  readonly list: string;
  readonly read: string;
  readonly write: string;
  readonly create: string;
}

export function queriesFor({ hasNewNames, hasHashModule }: Dialect): Queries {
  const [get, getBinary] = hasNewNames ? ['db:get', 'db:get-binary'] : ['db:open', 'db:retrieve'];
  const putXml = hasNewNames ? 'db:put($db, $content, $path)' : 'db:replace($db, $path, $content)';
  const putBinary = hasNewNames
    ? 'db:put-binary($db, $content, $path)'
    : 'db:store($db, $path, $content)';
  const isBinary = hasNewNames ? "db:type($db, $path) = 'binary'" : 'db:is-raw($db, $path)';
  const prolog = `
    declare variable $db as xs:string external;
    declare variable $input as xs:string external;
    declare function local:json($value) { serialize($value, map { 'method': 'json' }) };
    declare function local:text($document) {
      serialize($document, map { 'method': 'xml', 'indent': false(), 'omit-xml-declaration': true() })
    };
    declare function local:content($path) {
      if (not(db:exists($db) and db:exists($db, $path))) then ()
      else if (${isBinary}) then ${getBinary}($db, $path)
      else ${get}($db, $path)[db:path(.) = $path][1]
    };
    declare function local:version($content) {
      $content ! string(xs:hexBinary(${hasHashModule ? 'hash:md5' : 'hash'}(
        if (. instance of node()) then local:text(.) else .
      )))
    };`;
  return {
    list: `${prolog}
      local:json(array {
        for $prefix in parse-json($input)[db:exists($db)]
        return (
          reverse(${get}($db, $prefix)) ! [db:path(.), local:version(.)],
          for $path in db:list($db, $prefix)
          where ${isBinary}
          return [$path, local:version(${getBinary}($db, $path))]
        )
      })`,
    read: `${prolog}
      local:json(array {
        for $path in parse-json($input)?*
        let $content := local:content($path)
        return map {
          'version': local:version($content),
          if ($content instance of node()) then 'xml' else 'base64':
            $content ! (if (. instance of node()) then local:text(.) else string(.))
        }
      })`,
    create: `${prolog}
      if (db:exists($db)) then () else db:create($db), update:output('[]')`,
    write: `${prolog}
      let $writes := (
        for $write in parse-json($input)?*
        let $present := local:content($write?path)
        let $content := try {
          $write?xml ! parse-xml(.), $write?base64 ! xs:base64Binary(.)
        } catch * { map { 'reason': $err:description } }
        let $isFolder := exists(db:list($db, $write?path || '/')[starts-with(., $write?path || '/')])
        let $outcome :=
          if (string(local:version($present)) != string($write?ifVersion))
          then map { 'status': 'stale' }
          else if ($content instance of map(*)) then map:put($content, 'status', 'refused')
          else if ($isFolder) then map { 'status': 'refused', 'reason': 'A folder has that path' }
          else map { 'status': 'stored', 'version': local:version($content) }
        let $types := distinct-values(($present, $content) ! (. instance of node()))
        let $changesType := $outcome?status = 'stored' and count($types) = 2
        (: A deletion would take the new resource too, so that comes with the next attempt. :)
        return map {
          'path': $write?path,
          'isDue': $outcome?status = 'stored',
          'content': $content[not($changesType)],
          'outcome': if ($changesType) then map { 'status': 'stale' } else $outcome
        }
      )
      return (
        for $write in $writes[?isDue]
        let $path := $write?path
        let $content := $write?content
        return
          if (empty($content)) then db:delete($db, $path)
          else if ($content instance of node()) then ${putXml}
          else ${putBinary},
        update:output(local:json(array { $writes?outcome }))
      )`,
  };
}
