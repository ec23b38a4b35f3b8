// Takes the user's own proofs into a bundle. Each file gets a name space of its own, after which the
// claim is stated as impgen states it, and derived from the user's theorem.
import type { Diagnostic, Position } from '../syntax/diagnostic.js';
import type { HandPart } from '../view/backend.js';
import { CyclicImport, handFiles, unfinishedParts, wordsOf } from './hand-files.js';
import type { HandFile, Read } from './hand-files.js';
import { libraryName } from './modules.js';
import { isOutdated } from './stamp.js';
import type { HandProof, Unproved } from './types.js';
import { Writer } from './writer.js';

export interface Enclosed {
  /** For each claim, its theorem after the files that no earlier claim has brought in. */
  pieces: { text: string; at: Position }[];
  /** The generated theories that they import. */
  imports: string[];
  unproved: Unproved[];
  notes: Diagnostic[];
}

interface Setting {
  /** The bundle's own module. */
  module: string;
  /** A prover has accepted each of the proofs. */
  judged: boolean;
}

type Obstacle = Pick<Unproved, 'status' | 'message'>;

/** Stands for the user's text while a template is laid out. */
const BODY = '\uE002';

/** What the text of a proof shows to be wrong with it. */
function defectOf({ path, stamp, proverName }: HandProof, files: HandFile[]): Obstacle | undefined {
  const own = files.at(-1);
  if (!own) return { status: 'open', message: `its proof is by hand, and there is no ${path}` };
  if (isOutdated(own.text, stamp)) {
    const cure = `Once it is updated, set its stamp to "${stamp}"`;
    return { status: 'failed', message: `${path} is for an old statement. ${cure}` };
  }
  const theorem = own.parts.findLast(({ defines }) => defines.includes(proverName));
  if (!theorem) return { status: 'failed', message: `${path} has no theorem ${proverName}` };
  if (!unfinishedParts(files).has(theorem)) return undefined;
  return { status: 'open', message: `${path} is not finished` };
}

class Encloser {
  readonly enclosed: Enclosed = { pieces: [], imports: [], unproved: [], notes: [] };
  private readonly taken = new Set<string>();
  private readonly library: string;

  constructor(
    private readonly writer: Writer,
    private readonly read: Read,
    private readonly setting: Setting,
  ) {
    this.library = libraryName(writer.language);
  }

  add(proof: HandProof): void {
    const { name, at, proverName, statement } = proof;
    const files = this.filesOf(proof);
    if (!Array.isArray(files)) return void this.enclosed.unproved.push({ name, at, ...files });
    const unfinished = unfinishedParts(files);
    const fresh = files.filter(({ module }) => !this.taken.has(module));
    const texts = fresh.map((file) => this.enclose(file, proof, files, unfinished));
    const folded = files.some(({ text }) => wordsOf(text).includes(statement.name));
    const view = { name: proverName, module: proof.module, proposition: proof.proposition, folded };
    const tie = this.writer.render('hand/theorem', view).text.trimEnd();
    this.enclosed.pieces.push({ text: [...texts, tie].join('\n\n'), at });
  }

  private generatedIn({ imports }: HandFile): string[] {
    const prefix = `${this.library}.`;
    return imports.flatMap((path) => (path.startsWith(prefix) ? path.slice(prefix.length) : []));
  }

  private modulesFor({ statement }: HandProof): string[] {
    return [statement.module, ...this.writer.metatheory.theories.map(({ plan }) => plan.module)];
  }

  private filesOf(proof: HandProof): HandFile[] | Obstacle {
    const { library, writer, setting } = this;
    let files: HandFile[];
    try {
      files = handFiles(proof, { target: writer.backend.target, library }, this.read);
    } catch (error) {
      if (error instanceof CyclicImport) return { status: 'failed', message: error.message };
      throw error;
    }
    for (const file of files) {
      const foreign = this.generatedIn(file).find((one) => !this.modulesFor(proof).includes(one));
      const loads = file.parts.some(({ code }) => /\b(Load|S?ML_file\w*)\s/.test(code));
      const outside = foreign ? `imports ${foreign}` : loads && 'loads a file';
      if (outside)
        return { status: 'failed', message: `${file.path} ${outside}, which is not in the bundle` };
    }
    return (setting.judged ? undefined : defectOf(proof, files)) ?? files;
  }

  private enclose(
    file: HandFile,
    proof: HandProof,
    files: HandFile[],
    unfinished: Set<HandPart>,
  ): string {
    const { writer, enclosed, library } = this;
    const { acceptsUnfinished } = writer.backend;
    this.taken.add(file.module);
    enclosed.imports.push(...this.generatedIn(file));
    const spare = file.parts.filter((part) => unfinished.has(part));
    if (spare.length > 0) {
      const names = spare.flatMap(({ defines }) => defines).join(', ') || 'a lemma';
      const fate = acceptsUnfinished ? 'stays in' : 'is left out of';
      const message = `${file.path} leaves ${names} unfinished, which ${fate} the bundle`;
      enclosed.notes.push({ at: proof.at, message });
    }
    const kept = file.parts.filter((part) => acceptsUnfinished || !unfinished.has(part));
    const qualifier = `(?<![\\w'.])(${library}\\.)?(${this.modulesFor(proof).join('|')})\\.(?=\\w)`;
    const body = kept.map(({ text }) => text).join('');
    const isShared = (path: string): boolean => files.some(({ module }) => module === path);
    const libraries = file.imports
      .filter((path) => !isShared(path) && !path.startsWith(`${library}.`))
      .map((path) => ({ root: /^(\w+)\./.exec(path)?.[1], name: path.replace(/^\w+\./, '') }));
    const view = {
      module: file.module,
      shared: file.imports.filter(isShared),
      libraries,
      body: BODY,
    };
    const { text } = writer.render('hand/file', view);
    const own = body.trim().replace(new RegExp(qualifier, 'g'), `${this.setting.module}.`);
    return text.trimEnd().replace(BODY, () => own);
  }
}

export function enclose(
  writer: Writer,
  proofs: HandProof[],
  read: Read,
  setting: Setting,
): Enclosed {
  const encloser = new Encloser(writer, read, setting);
  for (const proof of proofs) encloser.add(proof);
  return encloser.enclosed;
}
