import crest from '../../examples/crest.inp';
import dynamics from '../../examples/dynamics.inp';
import ethanol from '../../examples/ethanol.xyz';
import faulty from '../../examples/faulty.inp';
import job from '../../examples/job.sh';
import scan from '../../examples/scan.inp';
import type { Link } from './link';

export const MOLECULE: string = ethanol;

const example = (name: string, text: string, command: string): Link & { name: string } => ({ name, text, command, target: '' });

export const FIRST = example('Four common slips', faulty, 'xtb ethanol.xyz --opt --input faulty.inp');

export const EXAMPLES = [
  FIRST,
  example('A scan', scan, 'xtb ethanol.xyz --opt --input scan.inp'),
  example('Slips in the command', scan, 'xtb ethanol.xyz --opt --hess --chrg=-2 --input scan.inp'),
  example('Dynamics with wrong numbers', dynamics, 'xtb ethanol.xyz --md --input dynamics.inp'),
  example('A job script', job, ''),
  example('A CREST job', crest, 'crest ethanol.xyz --gfn2 --cinp crest.inp'),
];
