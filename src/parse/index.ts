import { dirname, isAbsolute, join, resolve } from 'node:path';
import { assetPath } from '../assets.js';
import { InputError } from '../syntax/diagnostic.js';
import type { Position } from '../syntax/diagnostic.js';
import type { Language } from '../syntax/language.js';
import type { Source } from '../syntax/source.js';
import type { Reference } from './language/declarations.js';
import { readLanguage } from './language/index.js';
import { withPlainErrors } from './language/misreadings.js';
import { Reader } from './reader/index.js';
import { readSource } from './source/index.js';
import { MissingForm } from './terms/sorts.js';
import { decode } from './text/decode.js';
import { attempted } from './text/expectations.js';
import { Text } from './text/text.js';

export interface SourceOptions {
  /** The language of a file that names none: a built-in one, or a path. */
  language?: string;
  /** Indentation marks blocks. */
  layout?: boolean;
}

/** Reads languages and sources, each language once. Bad input throws an `InputError`. */
export interface Loader {
  /** A built-in language, or the one in a file. A path is relative to the file of `from`, if any. */
  language(nameOrPath: string, from?: Position): Language;
  source(path: string, options?: SourceOptions): Source;
  /** The decoded text of a file that has been read. */
  text(path: string): string | undefined;
  /** Every path that it tried to read. */
  files(): string[];
}

/** The language in a file with this text, if it is known without reading it. */
type StoredLanguage = (path: string, text: string) => Language | undefined;

/** These give way to a file of the same name, which is what the name meant before they were built in. */
const YIELDING = ['scopes', 'control', 'procedures', 'parallel'];
const BUILT_IN = ['imp', 'choice', 'extended', 'naturals', ...YIELDING];
/** What a source that names no language is tried in, in order. */
const FALLBACKS = ['imp', 'choice', 'extended', 'scopes', 'control', 'procedures', 'parallel'];
const MAX_EXTENSIONS = 100;

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

function reasonFor(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

/** Of the failures to read a file in each built-in language, the one that says most about it. */
function mostTelling(failures: InputError[]): InputError {
  const real = failures.filter((failure) => !(failure instanceof MissingForm));
  const furthest = (real.length > 0 ? real : failures).reduce((best, next) =>
    (next.at.line - best.at.line || next.at.column - best.at.column) > 0 ? next : best,
  );
  if (real.length > 0) return furthest;
  const cure = 'declare what it uses in a language file, and name that with `language "my.lang"`';
  return new InputError(
    furthest.at,
    `${furthest.message}. No built-in language reads this file: ${cure}`,
  );
}

class FileLoader implements Loader {
  private readonly texts = new Map<string, string>();
  private readonly tried = new Set<string>();
  private readonly languages = new Map<string, Language>();
  private readonly loading: string[] = [];

  constructor(
    private readonly read: (path: string) => Uint8Array,
    private readonly stored?: StoredLanguage,
  ) {}

  text(path: string): string | undefined {
    return this.texts.get(resolve(path));
  }

  files(): string[] {
    return [...this.tried];
  }

  language(nameOrPath: string, from?: Position): Language {
    return this.named(nameOrPath, !/^[\w-]+$/.test(nameOrPath), from);
  }

  source(path: string, { language, layout = false }: SourceOptions = {}): Source {
    const text = this.open(path);
    const header = /^\s*language\b/i.test(text.code) ? new Reader(text).read('Header') : null;
    if (header) return readSource(text, this.referredTo(text, header), layout);
    if (language !== undefined) return readSource(text, this.language(language), layout);
    const failures: InputError[] = [];
    for (const name of FALLBACKS) {
      const source = attempted(() => readSource(text, this.language(name), layout));
      if (!(source instanceof InputError)) return source;
      failures.push(source);
    }
    throw mostTelling(failures);
  }

  private open(path: string, from?: Position, advice = ''): Text {
    this.tried.add(path);
    let bytes;
    try {
      bytes = this.read(path);
    } catch (error) {
      const at = from ?? { file: path, line: 1, column: 1 };
      throw new InputError(at, `cannot read ${path}: ${reasonFor(error)}${advice}`);
    }
    const decoded = decode(path, bytes);
    this.texts.set(resolve(path), decoded);
    return new Text(path, decoded);
  }

  private referredTo(text: Text, { name, quoted, at }: Reference): Language {
    return this.named(name.replaceAll('\\', '/'), quoted || /[./]/.test(name), text.position(at));
  }

  /** A name is a built-in language, or else a `.lang` file beside the file that uses the name. */
  private named(name: string, isPath: boolean, from?: Position): Language {
    const beside = (file: string): string =>
      from && !isAbsolute(file) ? join(dirname(from.file), file) : file;
    if (isPath) return this.inFile(beside(name), from);
    if (
      BUILT_IN.includes(name) &&
      !(YIELDING.includes(name) && this.isOther(beside(`${name}.lang`)))
    ) {
      return this.inFile(assetPath('languages', `${name}.lang`));
    }
    const advice = `; \`${name}\` is not a built-in language (${BUILT_IN.join(', ')}) either`;
    return this.inFile(beside(`${name}.lang`), from, advice);
  }

  /** Whether there is such a file, other than one that is being read. */
  private isOther(path: string): boolean {
    this.tried.add(path);
    try {
      this.read(path);
    } catch {
      return false;
    }
    return !this.loading.some((other) => resolve(other) === resolve(path));
  }

  private inFile(path: string, from?: Position, advice?: string): Language {
    const key = resolve(path);
    const known = this.languages.get(key);
    if (known) return known;
    const start = this.loading.findIndex((other) => resolve(other) === key);
    if (from && (start >= 0 || this.loading.length > MAX_EXTENSIONS)) {
      const cycle = [...this.loading.slice(start), path].join(' extends ');
      throw new InputError(from, `a language cannot extend itself, but here is a cycle: ${cycle}`);
    }
    const text = this.open(path, from, advice);
    this.loading.push(path);
    try {
      const language =
        this.stored?.(path, this.text(path) ?? '') ??
        withPlainErrors(text, () => readLanguage(text, (base) => this.referredTo(text, base)));
      this.languages.set(key, language);
      return language;
    } finally {
      this.loading.pop();
    }
  }
}

/** `read` returns the bytes of a file or throws. The loader has no access to files of its own. */
export function createLoader(read: (path: string) => Uint8Array, stored?: StoredLanguage): Loader {
  return new FileLoader(read, stored);
}
