import type { Theory, Unit } from '../../project/types.js';
import { linesWith, type Goal, type HandGoal, type TheoremGoal } from '../goals.js';
import type { Context } from '../prover.js';

/** Writes the steps that `templates/audit/Impgen.thy` follows, and the texts that they name. */
export class Planner {
  readonly files = new Map<string, string | Uint8Array>();
  /** By the number that events give them. */
  readonly goals: Goal[] = [];

  constructor(
    private readonly unit: Unit,
    private readonly limits: Context['limits'],
  ) {}

  /** Reads a theory, with these of its claims in their order. Those in `lemmas` stay in it. */
  theory(theory: Theory, claims: TheoremGoal[] = [], lemmas: TheoremGoal[] = []): string[] {
    const lines = linesWith(
      theory,
      claims.map(({ obligation }) => obligation),
    );
    const cut = (from: number, to: number): string =>
      this.text(lines.slice(from - 1, to).join('\n'));
    const name = this.longName(theory.module);
    const steps = [step('open', name, cut(1, (claims[0]?.obligation.from ?? Infinity) - 1))];
    let next = 1;
    for (const goal of claims) {
      const { from, to, proverName } = goal.obligation;
      steps.push(
        step('text', cut(next, from - 1), next, this.limits.command),
        step(
          'claim',
          this.id(goal),
          proverName,
          cut(from, to),
          from,
          this.limits.claim,
          lemmas.includes(goal),
        ),
      );
      next = to + 1;
    }
    return [
      ...steps,
      step('text', cut(next, Infinity), next, this.limits.command),
      step('close', name),
    ];
  }

  audit(goal: TheoremGoal): string {
    const theory = this.longName(goal.theory.module);
    return step('audit', this.id(goal), goal.obligation.proverName, theory, this.limits.command);
  }

  hand(goal: HandGoal): string {
    const { module, proverName, statement, without } = goal.proof;
    const home = this.longName(statement.module);
    const files = goal.files.flatMap((file) => [`Proofs.${file.module}`, this.text(file.text)]);
    const claim = [proverName, `Proofs.${module}`, home, statement.name, without.join(' ')];
    return step('hand', this.id(goal), ...claim, this.limits.claim, ...files);
  }

  /** Keeps a theory of claims out of the heap. */
  forget(theory: Theory): string {
    return step('forget', this.longName(theory.module));
  }

  private longName(module: string): string {
    return `${this.unit.library}.${module}`;
  }

  /** Adds a file, and gives its name. */
  private text(content: string): string {
    const name = `texts/${this.files.size}`;
    this.files.set(name, content);
    return name;
  }

  private id(goal: Goal): number {
    return this.goals.push(goal) - 1;
  }
}

function step(...fields: (string | number | boolean)[]): string {
  return fields.join('\t');
}
