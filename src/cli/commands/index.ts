import type { Command } from '../command.js';
import { compareCommand } from './compare.js';
import { estimateCommand } from './estimate.js';
import { evaluateCommand } from './evaluate.js';
import { explainCommand } from './explain.js';
import { extractCommand } from './extract.js';
import { mergeCommand } from './merge.js';
import { reportCommand } from './report.js';
import { runCommand } from './run.js';
import { samplesCommand } from './samples.js';
import { simulateCommand } from './simulate.js';
import { studyCommand } from './study.js';

export const COMMANDS: Command[] = [
  runCommand,
  studyCommand,
  extractCommand,
  estimateCommand,
  mergeCommand,
  compareCommand,
  reportCommand,
  simulateCommand,
  evaluateCommand,
  samplesCommand,
  explainCommand,
];
