/** What the HTML and XHTML output methods need to know about names, all in lower case. */

export const XHTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';

/** HTML5 knows elements of these namespaces only without a prefix. */
export const UNPREFIXED_NAMESPACES: ReadonlySet<string> = new Set([
  XHTML_NAMESPACE,
  'http://www.w3.org/2000/svg',
  'http://www.w3.org/1998/Math/MathML',
]);

const words = (text: string): ReadonlySet<string> => new Set(text.split(' '));

const ALWAYS_EMPTY = 'area base br col embed hr img input link meta param';
export const EMPTY_IN_HTML4 = words(`${ALWAYS_EMPTY} basefont frame isindex`);
export const EMPTY_IN_HTML5 = words(`${ALWAYS_EMPTY} keygen source track wbr`);

/** Whitespace beside these does not show. Any other element counts as inline. */
export const BLOCK_ELEMENTS = words(
  'address article aside base blockquote body caption center col colgroup dd details dialog dir ' +
    'div dl dt fieldset figcaption figure footer form frame frameset h1 h2 h3 h4 h5 h6 head ' +
    'header hgroup hr html legend li link main menu meta nav noframes ol optgroup option p pre ' +
    'section style summary table tbody td tfoot th thead title tr ul',
);

export const FORMATTED_ELEMENTS = words('pre script style textarea title');

export const BOOLEAN_ATTRIBUTES = words(
  'allowfullscreen async autofocus autoplay checked compact controls declare default defer ' +
    'disabled formnovalidate hidden inert ismap itemscope loop multiple muted nohref nomodule ' +
    'noresize noshade novalidate nowrap open playsinline readonly required reversed scoped ' +
    'seamless selected typemustmatch',
);

/** The attributes that hold a URI, each with the elements on which it does. */
const URI_ATTRIBUTES = new Map(
  Object.entries({
    action: 'form',
    archive: 'object',
    background: 'body',
    cite: 'blockquote del ins q',
    classid: 'object',
    codebase: 'applet object',
    data: 'object',
    datasrc: 'button div input object select span table textarea',
    for: 'script',
    formaction: 'button input',
    href: 'a area base link',
    icon: 'command',
    longdesc: 'frame iframe img',
    manifest: 'html',
    name: 'a',
    poster: 'video',
    profile: 'head',
    src: 'audio embed frame iframe img input script source track video',
    usemap: 'img input object',
    // Not the `value` of `input`: a form would show and send the escapes.
  }),
);

export function isUriAttribute(element: string, attribute: string): boolean {
  return URI_ATTRIBUTES.get(attribute)?.split(' ').includes(element) ?? false;
}
