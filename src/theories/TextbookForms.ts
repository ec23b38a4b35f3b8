import { assetPath } from '../assets.js';
import type { Language } from '../syntax/language.js';
import type { TheoryPlan } from './theory.js';

/** It is the language of the theories Natural and Transition: the five commands of `imp`, over functions. */
function isTheirs({ commands, expressions, outcomes }: Language): boolean {
  const inherited = commands.every(({ at }) => at.file === assetPath('languages', 'imp.lang'));
  return expressions === 'functions' && outcomes.length === 0 && commands.length === 5 && inherited;
}

export const textbookForms: TheoryPlan = {
  module: 'TextbookForms',
  imports: ['SmallStep'],
  yields: true,
  appliesTo: isTheirs,
};
