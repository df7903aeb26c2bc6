import type { Queryable, TransformOptions, TransformOutput } from './types.js';

const QUERY = `xslt:transform-all($source, $stylesheet, $params, $options)`;

/** The extension `xslt` does the work, as a query, whose permission and timeout it so obeys. */
export async function transform(
  queries: Pick<Queryable, 'query'>,
  database: string,
  paths: readonly [source: string, stylesheet: string],
  { params = {}, initialTemplate, initialMode, baseOutputUri, ...rest }: TransformOptions = {},
): Promise<TransformOutput> {
  const [source, stylesheet] = paths.map((path) =>
    path.startsWith('/') ? path : `/${database}/${path}`,
  );
  const options = {
    'initial-template': initialTemplate,
    'initial-mode': initialMode,
    'base-output-uri': baseOutputUri,
  };
  const [result] = await queries.query(QUERY, {
    ...rest,
    variables: { source, stylesheet, params, options },
  });
  return result as unknown as TransformOutput;
}
