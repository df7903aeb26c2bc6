import { typeToString } from '../../../interface/index.js';
import { escaped } from '../http/markup.js';
import type { Endpoint } from './endpoint.js';

const STYLES: Readonly<Record<string, string | undefined>> = {
  path: 'template',
  query: 'query',
  form: 'query',
  header: 'header',
  cookie: 'header',
};

function describeParameters({ bindings, declared }: Endpoint): string[] {
  return bindings.flatMap((binding, index) => {
    const style = STYLES[binding.source];
    const { name: variable, type } = declared.parameters[index];
    const name = escaped('name' in binding ? binding.name : String(variable));
    const attributes = `name="${name}" style="${style}" type="${escaped(typeToString(type))}"`;
    return style ? `<wadl:param ${attributes}/>` : [];
  });
}

function describeEndpoint(endpoint: Endpoint): string {
  const { path, methods, produces, declared } = endpoint;
  const types = produces.length > 0 ? produces.map(({ name }) => name) : ['application/xml'];
  const content = [
    declared.documentation ? `<wadl:doc>${escaped(declared.documentation)}</wadl:doc>` : '',
    `<wadl:request>${describeParameters(endpoint).join('')}</wadl:request>`,
    '<wadl:response>',
    ...types.map((type) => `<wadl:representation mediaType="${escaped(type)}"/>`),
    '</wadl:response>',
  ];
  const method = `<wadl:method name="${escaped([...methods].join(' '))}">${content.join('')}</wadl:method>`;
  return `<wadl:resource path="${escaped(path?.written ?? '')}">${method}</wadl:resource>`;
}

/** The application in WADL, for `rest:wadl`. */
export function describeEndpoints(endpoints: readonly Endpoint[], baseUri: string): string {
  const resources = endpoints.filter(({ path }) => path).map(describeEndpoint);
  return (
    '<wadl:application xmlns:wadl="http://wadl.dev.java.net/2009/02">' +
    `<wadl:resources base="${escaped(baseUri)}">${resources.join('')}</wadl:resources>` +
    '</wadl:application>'
  );
}
