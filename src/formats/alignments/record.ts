import { LIMITS } from '../../base/limits.js';
import { grouped } from '../../base/text.js';
import { Fault } from '../../kernel/layout/interface.js';

export const CIGAR_OPERATIONS = 'MIDNSHP=X';

/** A record that breaks the format. Whoever knows the file and the place turns it into a `DataError`. */
export class RecordFault extends Error {}

/** Throws the fault that the kernel has found. */
export function refuseRecord(fault: Fault, given: number, expected: number): never {
  const causes: Record<Fault, string> = {
    [Fault.Size]: `its length is given as ${given} bytes, outside 32 to ${grouped(LIMITS.recordBytes)}`,
    [Fault.SequenceLength]: 'the length of its sequence runs past its end',
    [Fault.FieldLengths]: 'the lengths of its fields run past its end',
    [Fault.OpenName]: 'its name is not terminated',
    [Fault.UnknownContig]: 'it names a contig that the header lacks',
    [Fault.NegativePosition]: 'its position is negative',
    [Fault.OpenTag]: 'a tag runs past its end',
    [Fault.UnknownTagType]: 'a tag has an unknown type',
    [Fault.UnknownOperation]: 'its CIGAR holds an unknown operation',
    [Fault.CigarCover]: `its CIGAR covers ${given} bases but its sequence has ${expected}`,
    [Fault.EndOutOfRange]: 'its alignment ends past the largest possible position',
    [Fault.LongAlignment]: `its alignment is over the limit of ${grouped(LIMITS.spanBases)} bases`,
  };
  throw new RecordFault(causes[fault]);
}

/** Orders positions as a sorted file does: by contig, then coordinate, with unplaced reads last. */
export const sortKey = (contig: number, position: number): number =>
  contig < 0 ? Infinity : contig * 2 ** 32 + position;
