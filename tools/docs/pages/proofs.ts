import { verifyRandomModels } from '@conelq/api/verify';
import { NOTATION, PROOFS, type Proof } from '@conelq/verify';
import { anchor, paragraphs, referencePage, table, template, type Generated } from '../markdown.ts';

const result = ({ kind, sizes }: Proof): string => `${kind === 'theorem' ? 'proved' : 'refuted'} (${sizes})`;
const display = (latex: string): string => `$$\n${latex}\n$$`;
const title = ({ name }: Proof): string =>
  name
    .replace(/^[^:]*: /, '')
    .replace(/^[a-z]/, (c) => c.toUpperCase())
    .replaceAll('*', '\\*');

/** Throws unless the algebra system accepts each proof here and now. */
async function requireProved(): Promise<void> {
  const { checks } = await verifyRandomModels({ suites: ['proofs'] });
  for (const { name } of PROOFS) {
    const check = checks.find((own) => own.name === name);
    if (check?.status !== 'passed') throw new Error(`${name} did not pass. ${check?.detail ?? 'It was not run.'}`);
  }
}

const heading = (proof: Proof): string => (proof.kind === 'misprint' ? `Misprint: ${title(proof)}` : title(proof));

function section(proof: Proof): string {
  const { summary, printed, statement, steps } = proof;
  return paragraphs(
    `### ${heading(proof)}`,
    summary,
    printed && paragraphs('The paper prints', display(printed), 'and the right form is'),
    display(statement),
    ...steps.map(({ text, latex }, i) => paragraphs(`**Step ${i + 1}.** ${text}`, display(latex))),
    `**Result:** ${result(proof)}.`,
  );
}

export async function proofsPage(): Promise<Generated> {
  await requireProved();
  const part = (kind: Proof['kind']): string => {
    const proofs = PROOFS.filter((proof) => proof.kind === kind);
    const rows = proofs.map((proof) => [`[${title(proof)}](#${anchor(heading(proof))})`, result(proof)]);
    return paragraphs(table([kind === 'theorem' ? 'Claim' : 'Place', 'Result'], rows), ...proofs.map(section));
  };
  const values = { notation: NOTATION, theorems: part('theorem'), misprints: part('misprint') };
  return referencePage('proofs', template('proofs', values));
}
