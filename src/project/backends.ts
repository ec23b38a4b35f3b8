import { coq } from '../coq/index.js';
import { isabelle } from '../isabelle/index.js';
import type { Backend, Target } from '../view/backend.js';

export const BACKENDS: Record<Target, Backend> = { coq, isabelle };
