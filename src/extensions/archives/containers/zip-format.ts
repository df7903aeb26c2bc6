/** The numbers that zip's reader and writer share. */

export const LOCAL_HEADER = 0x04034b50;
export const DATA_DESCRIPTOR = 0x08074b50;
export const DIRECTORY_HEADER = 0x02014b50;
export const DIRECTORY_END = 0x06054b50;
export const DIRECTORY_END_64 = 0x06064b50;
export const DIRECTORY_END_64_LOCATOR = 0x07064b50;

export const STORED = 0;
export const DEFLATED = 8;
export const BZIP2 = 12;

export const ENCRYPTED_FLAG = 0x1;
export const DESCRIPTOR_FLAG = 0x8;
export const UTF8_FLAG = 0x800;

/** In a 32-bit field, it says that the value is in a 64-bit one. */
export const OVERFLOW = 0xffffffff;

export const FIRST_DOS_YEAR = 1980;

/** A local time as MS-DOS packed it: the date in the upper 16 bits, and steps of two seconds. */
export function packDosTime(
  [year, month, day]: readonly [number, number, number],
  [hour, minute, second]: readonly [number, number, number],
): number {
  const date = ((year - FIRST_DOS_YEAR) << 9) | (month << 5) | day;
  const time = (hour << 11) | (minute << 5) | (second >> 1);
  return date * 0x10000 + time;
}
