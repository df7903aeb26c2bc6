/** Milliseconds that the browser gets to start on a download. */
const DOWNLOAD_GRACE = 60_000;

export function download(content: Blob | string, name: string): void {
  // An address for a blob of HTML or SVG would be a page of this origin.
  const url = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), DOWNLOAD_GRACE);
}
