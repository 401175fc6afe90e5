import crest from '../../examples/crest.inp';
import dynamics from '../../examples/dynamics.inp';
import ethanol from '../../examples/ethanol.xyz';
import faulty from '../../examples/faulty.inp';
import job from '../../examples/job.sh';
import scan from '../../examples/scan.inp';

export const FIRST_TEXT: string = faulty;

export const EXAMPLES: { name: string; text: string; geometry?: string }[] = [
  { name: 'Four common slips', text: faulty },
  { name: 'A scan, with its molecule', text: scan, geometry: ethanol },
  { name: 'Dynamics with wrong numbers', text: dynamics },
  { name: 'A job script', text: job },
  { name: 'Constraints for CREST', text: crest },
];
