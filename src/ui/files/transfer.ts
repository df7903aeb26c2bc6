/** Files and the clipboard, in ways that also work on a plain-HTTP address. */

const DOWNLOAD_GRACE = 60_000;

export function download(content: Blob | string, name: string): void {
  // An address for a blob of HTML or SVG would be a page of this origin.
  const url = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), DOWNLOAD_GRACE);
}

/** Takes a promise, because Safari allows copying only while the click is being handled. */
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

export interface NamedFile {
  /** With the folders that it was chosen or dropped in. */
  readonly path: string;
  readonly file: File;
}

/** A browser may collect an input that nothing refers to while its chooser is open. */
const openInputs = new Set<HTMLInputElement>();

export function chooseFiles(
  options: Partial<Pick<HTMLInputElement, 'accept' | 'multiple' | 'webkitdirectory'>>,
): Promise<NamedFile[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file' }, options);
  openInputs.add(input);
  return new Promise<NamedFile[]>((resolve) => {
    input.oncancel = () => resolve([]);
    input.onchange = () => {
      const files = [...(input.files ?? [])];
      resolve(files.map((file) => ({ file, path: file.webkitRelativePath || file.name })));
    };
    input.click();
  }).finally(() => openInputs.delete(input));
}

/** The files of a drop, with those inside folders. Call it while the event is being handled. */
export async function droppedFiles(data: DataTransfer): Promise<NamedFile[]> {
  const entries = [...data.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.length === 0) return [...data.files].map((file) => ({ file, path: file.name }));
  const files: NamedFile[] = [];
  for (const entry of entries) {
    if (entry.isFile) {
      const file = await new Promise<File>((resolve, reject) =>
        (entry as FileSystemFileEntry).file(resolve, reject),
      );
      files.push({ file, path: entry.fullPath.slice(1) });
      continue;
    }
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const read = (): Promise<FileSystemEntry[]> =>
      new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    for (let batch = await read(); batch.length > 0; batch = await read()) {
      for (const inner of batch) entries.push(inner);
    }
  }
  return files;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
