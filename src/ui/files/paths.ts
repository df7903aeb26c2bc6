export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The name of the file at an address. */
export function fileNameOf({ pathname, protocol }: URL): string {
  const name = (protocol.startsWith('http') && baseName(pathname)) || 'document.xml';
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
