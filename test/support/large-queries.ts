/** Queries that are large in one way each, at any size, for testing and timing the compiler. */

export function repeat(count: number, part: (index: number) => string, separator = ' '): string {
  return Array.from({ length: count }, (_, index) => part(index)).join(separator);
}

/** Each rule of the grammar has so many tokens of its own. */
const TOKENS_PER_RULE = 6;

/** The state is the next token's code and index, the error if there is one, and then the output. */
const PARSER_RUNTIME = `
declare function p:lookahead($set as xs:integer, $input as xs:string*, $state as item()+) as item()+ {
  if ($state[1] ne 0 or $state[3]) then $state
  else
    let $code := (index-of($p:TOKENS, ($input[$state[2]], '')[1]), -1)[1]
    return ($code, $state[2], $p:EXPECTED[$set] lt 0, subsequence($state, 4))
};
declare function p:consume($code as xs:integer, $input as xs:string*, $state as item()+) as item()+ {
  if ($state[3]) then $state
  else if ($state[1] eq $code)
  then (0, $state[2] + 1, false(), subsequence($state, 4), element token { $input[$state[2]] })
  else (subsequence($state, 1, 2), true(), subsequence($state, 4))
};
declare function p:reduce($state as item()+, $name as xs:string, $count as xs:integer) as item()+ {
  subsequence($state, 1, $count), element { $name } { subsequence($state, $count + 1) }
};`;

/** `Rule ::= open (a | b Left | c Right)* mark? close`, where Left and Right are later rules. */
function parserRule(rule: number, rules: number): string {
  const [open, a, b, c, mark, close] = Array.from(
    { length: TOKENS_PER_RULE },
    (_, index) => rule * TOKENS_PER_RULE + index + 1,
  );
  const look = `let $state := p:lookahead(${rule + 1}, $input, $state) (: what may follow :)`;
  const consume = (code: number) => `let $state := p:consume(${code}, $input, $state)`;
  const descend = (child: number) =>
    child < rules
      ? `${look} let $state := if ($state[3]) then $state else p:parse-Rule${child}($input, $state)`
      : '';
  return `
(:~ The loop of Rule${rule}. :)
declare function p:parse-Rule${rule}-1($input as xs:string*, $state as item()+) as item()+ {
  if ($state[3]) then $state
  else
    ${look}
    return
      if ($state[1] != ${a} and $state[1] != ${b} and $state[1] != ${c}) then $state
      else
        let $state :=
          if ($state[3]) then $state
          else if ($state[1] = ${a}) then ${consume(a)} return $state
          else if ($state[1] = ${b}) then ${consume(b)} ${descend(2 * rule + 1)} return $state
          else ${consume(c)} ${descend(2 * rule + 2)} return $state
        return p:parse-Rule${rule}-1($input, $state)
};
(:~ Parses Rule${rule}. :)
declare function p:parse-Rule${rule}($input as xs:string*, $state as item()+) as item()+ {
  let $count := count($state)
  ${look}
  ${consume(open)}
  let $state := p:parse-Rule${rule}-1($input, $state)
  ${look}
  let $state :=
    if ($state[3]) then $state
    else if ($state[1] = ${mark}) then ${consume(mark)} return $state
    else $state
  ${look}
  ${consume(close)}
  return p:reduce($state, 'Rule${rule}', $count)
};`;
}

/**
 * The declarations of a recursive-descent parser as generators write them, with the prefix `p`:
 * long tables, and two functions for each rule that pass a state through many `let`s.
 */
export function parserDeclarations(rules: number): string {
  const tokens = repeat(rules * TOKENS_PER_RULE, (n) => `'t${n + 1}'`, ', ');
  const expected = repeat(rules * 60, (n) => String((n * 7919) % 65_521), ', ');
  return `
declare variable $p:TOKENS as xs:string+ := (${tokens});
declare variable $p:EXPECTED as xs:integer+ := (${expected});
${PARSER_RUNTIME}
${repeat(rules, (rule) => parserRule(rule, rules), '')}
declare function p:parse($text as xs:string) as item()* {
  let $state := p:parse-Rule0(tokenize($text), (0, 1, false()))
  return if ($state[3]) then <error at="{ $state[2] }"/> else subsequence($state, 4)
};`;
}

/** A sentence of `rule` that uses all the rules before `end` that it can reach. */
function sentence(rule: number, end: number): string {
  const token = (index: number) => `t${rule * TOKENS_PER_RULE + index}`;
  const branch = (index: number, child: number) =>
    child < end ? `${token(index)} ${sentence(child, end)}` : '';
  return [token(1), token(2), branch(3, 2 * rule + 1), branch(4, 2 * rule + 2), token(6)].join(' ');
}

/** A parser of about 2 kB a rule, and a call that counts the rules that its input uses. */
export function generatedParser(rules: number, used = 3): string {
  return `declare namespace p = 'urn:parser'; ${parserDeclarations(rules)}
count(p:parse('${sentence(0, used)}')/descendant-or-self::*[token])`;
}

/** By name, the query of a given size. Each gives one number or string. */
export const LARGE_QUERIES: Record<string, (size: number) => string> = {
  'lets-used-once': (size) =>
    `count(for $r in (<r><f1>1</f1></r>, <r/>) ${repeat(size, (n) => `let $v${n} := string($r/f${n})`)}
    return <row>${repeat(size, (n) => `<c>{$v${n}}</c>`, '')}</row>/c[text()])`,
  'lets-used-twice': (size) =>
    `let $v := <a/> ${repeat(size, (n) => `let $a${n} := <a/> let $b${n} := $v`)}
    return count((${repeat(size, (n) => `$a${n}, $a${n}, $b${n}`, ',')}))`,
  'lets-in-a-chain': (size) =>
    `let $v0 := count(<a/>) ${repeat(size, (n) => `let $v${n + 1} := $v${n} * 3 mod 1001`)} return $v${size}`,
  'lets-of-constants': (size) =>
    `let $v0 := 1 ${repeat(size, (n) => `let $v${n + 1} := $v${n} + 1`)} return $v${size}`,
  'lets-unused': (size) =>
    `let $v := count(<a/>) ${repeat(size, (n) => `let $w${n} := $v + ${n}`)} return $v`,
  'many-wheres': (size) =>
    `count(for $r in (<r/>, <r><f1/></r>) ${repeat(size, (n) => `where empty($r/f${n})`)} return $r)`,
  'many-grouped': (size) =>
    `sum(for $i in 1 to 4 ${repeat(size, (n) => `let $v${n} := $i + ${n}`)}
    group by $key := $i mod 2 return (${repeat(size, (n) => `count($v${n})`, ',')}))`,
  'many-functions': (size) =>
    `${repeat(size, (n) => `declare function local:f${n}($x) { if ($x) then local:f${n + 1}($x - 1) else ${n} };`)}
    declare function local:f${size}($x) { <end/> }; local:f0(20)`,
  'many-globals': (size) =>
    `${repeat(size, (n) => `declare variable $g${n} := ${n} + count(<a/>);`)}
    sum((${repeat(size, (n) => `$g${n}`, ',')}))`,
  'long-sequence': (size) => `sum((${repeat(size * 10, (n) => String(n % 97), ', ')}))`,
  'long-switch': (size) =>
    `sum(for $i in 1 to 3 return switch ($i) ${repeat(size, (n) => `case ${n} return $i * ${n}`)} default return 0)`,
  'long-map': (size) => `map:size(map { ${repeat(size, (n) => `'k${n}': [${n}, 'v']`, ', ')} })`,
};
