/** The numbers that zip's reader and writer share. */

export const LOCAL_HEADER = 0x04034b50;
export const DATA_DESCRIPTOR = 0x08074b50;
export const DIRECTORY_HEADER = 0x02014b50;
export const DIRECTORY_END = 0x06054b50;
export const DIRECTORY_END_64 = 0x06064b50;
export const DIRECTORY_END_64_LOCATOR = 0x07064b50;

export const STORED = 0;
export const DEFLATED = 8;

export const ENCRYPTED_FLAG = 0x1;
export const DESCRIPTOR_FLAG = 0x8;
export const UTF8_FLAG = 0x800;

/** In a 32-bit field, it says that the value is in a 64-bit one. */
export const OVERFLOW = 0xffffffff;
