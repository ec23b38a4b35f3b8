import { blocksOf } from '../../model/code/linking.js';
import {
  EXEC,
  FLAG,
  GO_BACK,
  GO_SUB,
  JMP,
  JMPND,
  LOAD,
  LOADI,
  OFFSET,
  STORE,
} from '../../model/code/opcode.js';
import type { Effect, Opcode } from '../../model/code/opcode.js';
import { operatorCode } from '../../model/code/operator.js';
import { schemeOf } from '../../model/code/scheme.js';
import { remembersState } from '../../model/frames.js';
import { variablesOf } from '../../model/occurrences.js';
import type { Piece } from '../../model/occurrences.js';
import { commandsUsedBy } from '../../model/shape.js';
import { CURRENT, typeOf } from '../../syntax/formula.js';
import type { Term } from '../../syntax/term.js';
import { binderOf } from '../../view/forms.js';
import type { CommandView, LanguageView } from '../../view/language.js';
import { ruleName } from '../../view/names.js';
import type { OperatorView } from '../../view/operators.js';
import { hasRulesAlone, needsBigSteps, needsSyntax } from '../theory.js';
import type { TheoryPlan } from '../theory.js';
import { partCode, schemeCode } from './code.js';
import type { Code, SchemeCode } from './code.js';
import { derivationOf, layoutRule, rulesIn, takesTruths } from './layout.js';
import type { Derivation, LayoutRule } from './layout.js';
import { routinesView } from './routines.js';

function opcodesOf({ language, procedures }: LanguageView): Opcode[] {
  const ofOperators = language.operators
    .map(operatorCode)
    .flatMap((code) => (code.kind === 'strict' ? [code.last.opcode] : []));
  const ofCommands = language.commands
    .flatMap((command) => blocksOf(language, command))
    .flatMap((block) => ('opcode' in block && block.opcode) || []);
  const ofCalls = procedures ? [GO_SUB, GO_BACK] : [];
  return [...new Set([LOADI, LOAD, STORE, JMP, JMPND, ...ofOperators, ...ofCalls, ...ofCommands])];
}

function effectView(opcode: Opcode, effect: Effect): object {
  const { pops, guards, pushes, state } = effect;
  const pieces: Piece[] = [...pops, ...guards, ...pushes, state];
  const given = [...opcode.parameters.map(({ name }) => name), CURRENT.name];
  const locals = variablesOf(...pieces).filter(({ name }) => !given.includes(name));
  return {
    ...effect,
    name: ruleName(effect, 'M'),
    opcode,
    locals: locals.map(binderOf),
    pushed: pushes.toReversed().map((formula) => ({ formula, truth: typeOf(formula) === 'truth' })),
    popped: pops.toReversed().map(({ name, type }) => ({ name, truth: type === 'truth' })),
  };
}

function operatorScheme(operator: OperatorView, mutual: boolean): object {
  const code = operatorCode(operator.form);
  const { sort } = operator.form;
  const inductive = operator.parameters
    .filter((operand) => operand.sort === sort || (mutual && /^[ab]exp$/.test(operand.sort)))
    .map(({ name }) => name);
  /** Which induction hypotheses speak of the given operands, counting from 1. */
  const places = (...terms: Term[]): number[] =>
    terms.map((term) => inductive.indexOf(term.kind === 'meta' ? term.name : '') + 1);
  const details = (): object => {
    if (code.kind === 'negation') return { places: places(code.operand) };
    if (code.kind === 'shortcut') return { places: places(code.first, code.second) };
    if (code.kind === 'constant') return {};
    const jump = sort === 'bexp' ? [FLAG, OFFSET] : [];
    const last = partCode(code.last, ...jump.map(({ name }) => ({ variable: name })));
    return { parts: [...code.operands.map((term) => partCode({ kind: 'operand', term })), last] };
  };
  return { ...operator, inductive, code: { ...code, ...details() } };
}

interface CommandScheme extends CommandView, SchemeCode {
  /** Each block with the names of the positions where it starts and ends. */
  placed: { block: Code; number: number; from: string; to: string }[];
  derivation: Derivation;
  /** The derivation has to check where jumps land. */
  offsets: boolean;
  layout?: LayoutRule;
}

function commandScheme(command: CommandView): CommandScheme {
  const scheme = schemeOf(command.form);
  const code = schemeCode(scheme.blocks);
  const last = code.blocks.length - 1;
  return {
    ...command,
    ...code,
    placed: code.blocks.map((block, index) => ({
      block,
      number: index + 1,
      from: index === 0 ? 'i' : `p${index}`,
      to: index === last ? 'p' : `p${index + 1}`,
    })),
    derivation: derivationOf(command.form, scheme),
    offsets: scheme.blocks.some(
      (block) =>
        block.kind === 'test' || (block.kind === 'instruction' && block.targets.length > 0),
    ),
    layout: command.unfolding ? undefined : layoutRule(command),
  };
}

function schemesView(shared: LanguageView): object {
  const commands = shared.commands.map(commandScheme);
  const used = new Set(commands.flatMap(({ derivation }) => rulesIn(derivation)));
  return {
    commands,
    primitives: commands.filter(({ layout }) => layout),
    // What the language needs, so that no lemma goes unused.
    tests: commands.some(({ layout }) => layout?.kind === 'test'),
    empties: used.has('goes_nil'),
    unfolds: used.has('by_unfolding'),
    loops: used.has('by_jump'),
    nested: used.has('further_out'),
    interprets: used.has('by_exec'),
    calls: used.has('by_call'),
  };
}

function view(shared: LanguageView): object {
  const opcodes = opcodesOf(shared);
  return {
    aexps: shared.aexps.map((operator) => operatorScheme(operator, shared.mutual)),
    bexps: shared.bexps.map((operator) => operatorScheme(operator, shared.mutual)),
    opcodes,
    choosing: opcodes.filter(({ plain }) => !plain),
    effects: opcodes.flatMap((opcode) => opcode.effects.map((one) => effectView(opcode, one))),
    truths: opcodes.some(takesTruths),
    shortcuts: shared.bexps.some(({ form }) => operatorCode(form).kind === 'shortcut'),
    ...(shared.framed ? routinesView(shared) : schemesView(shared)),
  };
}

const ADVICE =
  'for plain code, keep what changes in a location and pass the same arguments each time';

export const compiler: TheoryPlan = {
  module: 'Compiler',
  imports: ['Unfolding'],
  obstacle: (language) => needsBigSteps(language) ?? needsSyntax(language),
  yieldsIn: hasRulesAlone,
  notes: (language) =>
    language.commands
      .filter((command) =>
        blocksOf(language, command).some(
          (block) => block.kind === 'instruction' && block.opcode.name === EXEC.name,
        ),
      )
      .map((command) => {
        const { name, at } = command;
        const [cause, advice] = [command, ...commandsUsedBy(command)].some(remembersState)
          ? [
              'remembers or chooses a whole state',
              'for plain code, name the locations that it keeps',
            ]
          : ['unfolds to ever new phrases, or to too many', ADVICE];
        return {
          at,
          message: `${name} ${cause}, so its code is one EXEC instruction, which interprets it; ${advice}`,
        };
      }),
  view,
};
