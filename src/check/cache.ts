import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

const SEAL_LENGTH = 32;
const CAPACITY = 1024 ** 3;

/** A key that differs whenever one of the parts does. */
export function digest(...parts: (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${Buffer.byteLength(part)}:`).update(part);
  return hash.digest('hex');
}

function seal(key: string, content: Uint8Array): Buffer {
  return createHash('sha256').update(key).update(content).digest();
}

/**
 * A folder of entries named by digests. Each is written atomically and sealed with a checksum, so
 * runs may share the folder, and an entry that is damaged or cannot be written is merely absent.
 */
export class Cache {
  private prepared?: Promise<void>;

  constructor(private readonly folder: string) {}

  async read(key: string): Promise<Buffer | undefined> {
    const path = join(this.folder, key);
    const entry = await readFile(path).catch(() => undefined);
    if (!entry) return undefined;
    const content = entry.subarray(SEAL_LENGTH);
    if (!seal(key, content).equals(entry.subarray(0, SEAL_LENGTH))) return undefined;
    const now = new Date();
    await utimes(path, now, now).catch(() => undefined);
    return content;
  }

  async write(key: string, content: Uint8Array): Promise<void> {
    const draft = join(this.folder, `${randomUUID()}.part`);
    try {
      await (this.prepared ??= this.prepare());
      await writeFile(draft, [seal(key, content), content]);
      await rename(draft, join(this.folder, key));
    } catch {
      await rm(draft, { force: true }).catch(() => undefined);
    }
  }

  async readJson<T>(key: string): Promise<T | undefined> {
    const content = await this.read(key);
    return content && (JSON.parse(content.toString()) as T);
  }

  writeJson(key: string, value: unknown): Promise<void> {
    return this.write(key, Buffer.from(JSON.stringify(value)));
  }

  /** After a run that added entries, drops the least recently used ones beyond the capacity. */
  async prune(capacity = CAPACITY): Promise<void> {
    if (!this.prepared) return;
    try {
      const names = (await readdir(this.folder)).filter((name) =>
        /^[0-9a-f]{64}$|\.part$/.test(name),
      );
      const paths = names.map((name) => join(this.folder, name));
      const entries = await Promise.all(
        paths.map(async (path) => ({ path, stats: await stat(path) })),
      );
      let size = 0;
      for (const { path, stats } of entries.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)) {
        size += stats.size;
        if (size > capacity) await rm(path, { force: true });
      }
    } catch {
      // Another run is changing the folder, and will prune it in turn.
    }
  }

  private async prepare(): Promise<void> {
    await mkdir(this.folder, { recursive: true });
    await writeFile(join(this.folder, '.gitignore'), '*\n');
  }
}
