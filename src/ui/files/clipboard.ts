/**
 * Takes a promise, because Safari allows copying only while the click is being handled. It also
 * works on a plain-HTTP address, which has no clipboard API.
 */
export async function copy(content: string | Promise<Blob>): Promise<void> {
  const blob = Promise.resolve(content).then((part) => new Blob([part], { type: 'text/plain' }));
  if (navigator.clipboard && typeof ClipboardItem !== 'undefined') {
    return navigator.clipboard.write([new ClipboardItem({ 'text/plain': blob })]);
  }
  const text = await (await blob).text();
  const supply = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', supply, { capture: true });
  const copied = document.execCommand('copy');
  document.removeEventListener('copy', supply, { capture: true });
  if (!copied) throw new Error('The browser did not allow copying. Download the text instead.');
}
