/** Media types, each with the file name extensions that suggest it. */
const EXTENSIONS = `
  application/atom+xml atom; application/epub+zip epub; application/gzip gz;
  application/javascript js mjs; application/json json; application/msword doc;
  application/pdf pdf; application/rdf+xml rdf; application/rss+xml rss; application/rtf rtf;
  application/vnd.ms-excel xls; application/vnd.oasis.opendocument.spreadsheet ods;
  application/vnd.oasis.opendocument.text odt;
  application/vnd.openxmlformats-officedocument.presentationml.presentation pptx;
  application/vnd.openxmlformats-officedocument.spreadsheetml.sheet xlsx;
  application/vnd.openxmlformats-officedocument.wordprocessingml.document docx;
  application/wasm wasm; application/x-tar tar; application/xhtml+xml xhtml;
  application/xml xml; application/xml-dtd dtd;
  application/xquery xq xql xqm xqu xquery xqy; application/xslt+xml xslt;
  application/zip zip xar; audio/mpeg mp3; audio/ogg ogg oga; audio/wav wav;
  font/otf otf; font/ttf ttf; font/woff woff; font/woff2 woff2;
  image/avif avif; image/bmp bmp; image/gif gif; image/jpeg jpeg jpg jpe; image/png png;
  image/svg+xml svg; image/tiff tif tiff; image/webp webp; image/x-icon ico;
  text/calendar ics; text/css css; text/csv csv; text/html htm html; text/markdown md;
  text/plain txt text log bxs; text/xml xsd xsl; text/tab-separated-values tsv;
  video/mp4 mp4; video/mpeg mpeg mpg; video/quicktime mov; video/webm webm`;

let typesByExtension: Map<string, string> | undefined;

export function contentTypeOf(path: string): string {
  typesByExtension ??= new Map(
    EXTENSIONS.split(';').flatMap((line) => {
      const [type, ...extensions] = line.trim().split(' ');
      return extensions.map((extension) => [extension, type] as const);
    }),
  );
  const extension = /\.([^./]+)$/.exec(path)?.[1].toLowerCase() ?? '';
  return typesByExtension.get(extension) ?? 'application/octet-stream';
}
