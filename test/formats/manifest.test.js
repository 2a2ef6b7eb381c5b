import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parseBed } from '../../src/formats/text/bed.js';
import { messageLog, newFile, textsIn } from '../support/workspace.js';

const HEAD = '[Header]\nCustomer Name\tLab\nTarget Plexity\t2\n\n';
const TRUSEQ = `${HEAD}[Probes]
Target Region Name\tTarget ID\tChromosome\tStart Position\tEnd Position\tULSO Sequence\tDLSO Sequence
gene\tamp 1\tchr1\t123\t206\tTCCAGCAGTTCGTTTGTCATCA\tTCATACAGGCAATCACACTTCTGA
[Targets]
TargetA\tTargetB\tTarget Number\tChromosome\tStart Position\tEnd Position\tProbe Strand
amp 1\tamp 1\t1\tchr1\t101\t230\t-
amp 1\tamp 1\t2\tchr7\t501\t630\t+
[Intervals]
amp 1\tamp 1\t1\tchr1\t150\t160
`;
const regions = (titles) => `${HEAD}[Regions]\nName\tChromosome\t${titles}\namp 1\tchr1\t101\t230\n`;

/** The BED that the command in `message` makes. */
function followed(message, file) {
  execFileSync('sh', ['-c', /`(awk .*)`/.exec(message)[1]], { cwd: dirname(file) });
  return readFileSync(join(dirname(file), 'amplicons.bed'), 'utf8');
}

function refusalOf(text, file) {
  try {
    return parseBed(text, file, (name) => name === 'chr1', messageLog());
  } catch (error) {
    return error.message;
  }
}

test.each([
  ['TruSeq', TRUSEQ],
  ['TruSeq saved as CSV', TRUSEQ.replaceAll('\t', ',').replaceAll('\n', ',,\r\n')],
  ['Nextera', regions('Amplicon Start\tAmplicon End').replaceAll('\n', '\r\n')],
])('a manifest of %s is named, with a command that makes its BED', (_, text) => {
  const file = newFile("Ann's manifest.txt", text);
  const message = refusalOf(text, file);
  expect(message).toMatch(/is an Illumina manifest.*--primer-length/);
  expect(followed(message, file)).toBe('chr1\t100\t230\tamp 1\n');
});

test('a manifest that reads as a titled BED draws a warning with that command', () => {
  const [text, log] = [regions('Start\tEnd'), messageLog()];
  const file = newFile('manifest.txt', text);
  expect(parseBed(text, file, (name) => name === 'chr1', log)).toHaveLength(1);
  const [warning] = textsIn(log).warnings;
  expect(warning).toContain('is an Illumina manifest');
  expect(followed(warning, file)).toBe('chr1\t100\t230\tamp 1\n');
});

test("an array's manifest is named", () => {
  const text = 'Illumina, Inc.\n[Heading]\nLoci Count,1\n[Assay]\nIlmnID,Name,CHR,MAPINFO\ncg01,cg01,1,111\n';
  expect(refusalOf(text, 'epic.csv')).toMatch(/an Illumina manifest. It lists an array's probes/);
});
