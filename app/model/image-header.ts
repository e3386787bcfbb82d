// How a line of a MetaImage or NRRD header is read, for the readers and for whoever must know which files they open.

/** Readers look no further for a header's end. */
export const LONGEST_HEADER = 2 ** 22;

/** A `key: value` or `key = value` line, with its key in lower case. */
export function headerField(line: string): [key: string, value: string] | undefined {
  const match = /^(\w[\w ]{0,63})[:=]+ *(.*)$/.exec(line.trim().slice(0, 1000));
  return match ? [match[1].trimEnd().toLowerCase(), match[2]] : undefined;
}

/** Whether a data file's name stands for several files, which a list or a pattern names. */
export const namesSeveralFiles = (dataFile: string): boolean => /^LIST\b|%/.test(dataFile);

/** Every file that a reader might take the voxels from, given a file's first `LONGEST_HEADER` bytes as text. */
export const dataFilesIn = (header: string): string[] =>
  header.split('\n').flatMap((line) => {
    const [key, value] = headerField(line) ?? ['', ''];
    return /^(elementdatafile|data ?file)$/.test(key) && !/^local$/i.test(value) ? [value] : [];
  });
