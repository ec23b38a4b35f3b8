import { buffer } from 'node:stream/consumers';
import { extract, pack } from 'tar-stream';
import type { Job } from './job.js';

export function archive(files: Job['files']): Promise<Buffer> {
  const tar = pack();
  for (const [name, content] of files) tar.entry({ name }, Buffer.from(content));
  tar.finalize();
  return buffer(tar);
}

/** The files of an archive, or none if it was cut short. */
export async function unarchive(bytes: Buffer): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  const tar = extract();
  tar.end(bytes);
  try {
    for await (const entry of tar) {
      const content = await buffer(entry);
      if (entry.header.type === 'file') files.set(entry.header.name.replace(/^\.\//, ''), content);
    }
  } catch {
    files.clear();
  }
  return files;
}
