import { commandsUsedBy, shapeOf } from '../model/shape.js';
import type { Shape } from '../model/shape.js';
import { InputError, required } from '../syntax/diagnostic.js';
import { walk } from '../syntax/term.js';
import type { Apply, Term } from '../syntax/term.js';
import { applicationIn, replay } from './replay.js';
import type { Path, Values } from './replay.js';
import type { Tree } from './tree.js';

/** With no command, the execution has ended. */
export interface SmallStep {
  /** The rule that acts, then the rules of the sequences around it, innermost first. */
  rules: string[];
  command: Term | undefined;
  state: Values;
  /** Equal for equal configurations. */
  key: string;
}

/** Refuses a program that rests on a command with big steps only. */
export function requireSmallSteps(program: Term): void {
  const forms = new Set([...walk(program)].map((term) => term.kind === 'apply' && term.form));
  const commands = [...forms].flatMap((form) =>
    form && form.sort === 'com' ? [form, ...commandsUsedBy(form)] : [],
  );
  const opaque = commands.find((command) => shapeOf(command) === 'opaque');
  if (!opaque) return;
  throw new InputError(
    opaque.at,
    `the rules of ${opaque.name} do not say what its first step is, so it cannot be traced; ` +
      `add \`unfolds to\` to ${opaque.name}, or use \`impgen derive\``,
  );
}

function shapeOfTerm({ form }: Apply): Shape | undefined {
  return form.sort === 'com' ? shapeOf(form) : undefined;
}

/** The rule by which a command ends, once it has handed over. */
function ruleAfter(tree: Tree): string {
  if (tree.kind === 'either') return ruleAfter(tree.left);
  if (tree.kind === 'return') return tree.clause.rule.name;
  return ruleAfter(required('next' in tree ? tree.next : undefined, 'a conclusion'));
}

/** The small steps of an execution, as `evalc1` takes them. The last may be `blocked`. */
export function* smallSteps(path: Path): Generator<SmallStep | 'blocked'> {
  /** The sequences whose first command is running, outermost first. */
  const around: { term: Apply; rule: string }[] = [];
  const stepTo = (command: Term | undefined, state: Values, ...rules: string[]): SmallStep => {
    const outwards = around.toReversed();
    const parts = [command, ...outwards.map(({ term }) => term.args[1])];
    return {
      rules: [...rules, ...outwards.map(({ rule }) => `${rule}2`)],
      command:
        command &&
        outwards.reduce(
          (first, { term }) => ({ ...term, args: term.args.with(0, first) }),
          command,
        ),
      state,
      key: `${parts.map((part) => part && path.flow.idOf(applicationIn(part))).join()} ${state.join()}`,
    };
  };
  yield stepTo(applicationIn(path.command), path.start);
  for (const event of replay(path)) {
    const { term, states } = event.instance;
    const shape = shapeOfTerm(term);
    if (event.kind === 'blocked') yield 'blocked';
    else if (event.kind === 'call') {
      const rule = ruleAfter(event.rest);
      if (shape !== 'sequence') yield stepTo(event.command, event.state, rule);
      else if (states.length === 1) around.push({ term, rule });
    } else if (shape === 'atomic') {
      const sequence = around.pop();
      const rules = [event.conclusion.clause.rule.name, ...(sequence ? [`${sequence.rule}1`] : [])];
      yield stepTo(sequence?.term.args[1], event.state, ...rules);
    }
  }
}
