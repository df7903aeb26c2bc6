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
      files.push({
        file: await fileOf(entry as FileSystemFileEntry),
        path: entry.fullPath.slice(1),
      });
    } else {
      for (const inner of await entriesIn(entry as FileSystemDirectoryEntry)) entries.push(inner);
    }
  }
  return files;
}

function fileOf(entry: FileSystemFileEntry): Promise<File> {
  return new Promise((resolve, reject) => entry.file(resolve, reject));
}

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  for (;;) {
    // A reader gives a folder's entries in batches.
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return entries;
    for (const entry of batch) entries.push(entry);
  }
}
