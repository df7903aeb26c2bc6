/** The updates behind the views' edits. What the user typed reaches them only as variables. */
import type { NodeEdit, QueryRequest } from '../../interface/index.js';

const PROLOG = `
  declare function local:name($name as xs:string, $near as node(), $is-attribute as xs:boolean) {
    let $scope := $near/ancestor-or-self::*[1]
    return if (empty($scope) or $is-attribute and not(contains($name, ':')))
      then QName('', $name) else resolve-QName($name, $scope)
  };
  declare function local:parse($xml as xs:string, $parent as node()) {
    let $declarations :=
      for $prefix in $parent/self::* ! in-scope-prefixes(.)
      let $uri := string-to-codepoints(namespace-uri-for-prefix($prefix, $parent))
      return ' xmlns' || (':' || $prefix)[$prefix] || '="' || string-join($uri ! ('&amp;#' || . || ';')) || '"'
    return parse-xml('<new' || string-join($declarations) || '>' || $xml || '</new>')/*/node()
  };`;

const NEW_NODES = {
  element: 'element { local:name($name, $parent, false()) } { $value }',
  attribute: 'attribute { local:name($name, $parent, true()) } { $value }',
  text: 'text { $value }',
  comment: 'comment { $value }',
  xml: 'local:parse($value, $parent)',
};

const PLACES = { first: 'as first into', last: 'as last into', before: 'before', after: 'after' };

const RENAME = `
  for $node in $nodes
  return rename node $node as (
    if ($node instance of processing-instruction()) then $name
    else local:name($name, $node, $node instance of attribute())
  )`;

const SET = `
  let $node := $nodes[1]
  let $names := array:flatten($names) ! local:name(., $node, true())
  let $values := array:flatten($values)
  return (
    delete node $node/@*[not(node-name() = $names)],
    for $name at $position in $names
    let $present := $node/@*[node-name() = $name][index-of($names, $name)[1] = $position]
    return if (empty($present)) then insert node attribute { $name } { $values[$position] } into $node
      else if ($present = $values[$position]) then ()
      else replace value of node $present with $values[$position],
    for $position at $index in array:flatten($positions) ! xs:integer(.)
    let $field := $node/*[$position]
    let $new := array:flatten($fields)[$index]
    where string($field) != $new
    return replace value of node $field with $new,
    if (exists($text) and string($node) != $text) then replace value of node $node with $text else ()
  )`;

export function queryFor(edit: NodeEdit): Pick<QueryRequest, 'text' | 'variables'> {
  switch (edit.action) {
    case 'delete':
      return { text: 'delete node $nodes', variables: {} };
    case 'rename':
      return { text: PROLOG + RENAME, variables: { name: edit.name } };
    case 'set': {
      const names = edit.attributes.map(({ name }) => name);
      const values = edit.attributes.map(({ value }) => value);
      const positions = edit.fields?.map(({ position }) => position) ?? [];
      const fields = edit.fields?.map(({ value }) => value) ?? [];
      const variables = { names, values, positions, fields, text: edit.text ?? null };
      return { text: PROLOG + SET, variables };
    }
    case 'insert': {
      const { kind, name, value } = edit;
      const place = kind === 'attribute' ? 'last' : edit.place;
      const parent = place === 'first' || place === 'last' ? '$node' : '$node/..';
      const text = `${PROLOG}
        for $node in $nodes
        let $parent := (${parent}, $node)[1]
        return insert node ${NEW_NODES[kind]} ${PLACES[place]} $node`;
      return { text, variables: { name, value } };
    }
  }
}
