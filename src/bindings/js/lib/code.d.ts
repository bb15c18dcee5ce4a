/** The WebAssembly module gzipped and in base64, so that no bundler needs to know of a second file. */
export const code: string;
