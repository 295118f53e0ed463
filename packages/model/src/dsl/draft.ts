import { snapshot } from '../file/snapshot.ts';
import { fieldError } from '../messages/messages.ts';

/** What a builder has been told so far: the fields of a problem file, and its blocks of constraints. */
export class Draft {
  readonly fields: Readonly<Record<string, unknown>>;
  private readonly blocks: readonly object[];

  constructor(fields: Record<string, unknown>, blocks: readonly object[] = []) {
    this.fields = fields;
    this.blocks = blocks;
  }

  with(fields: Record<string, unknown>): Draft {
    return new Draft({ ...this.fields, ...snapshot(fields) }, this.blocks);
  }

  /** Adds to a section's keys, so that a second call changes only what it names. */
  merged(key: string, section: object): Draft {
    const isSection = typeof section === 'object' && !Array.isArray(section);
    return this.with({ [key]: isSection ? { ...(this.fields[key] as object), ...section } : section });
  }

  constrained(...blocks: object[]): Draft {
    return new Draft(this.fields, [...this.blocks, ...snapshot(blocks)]);
  }

  /** The content of the equivalent problem file, once a step from each list has been called. */
  content(needs: readonly (readonly string[])[]): Record<string, unknown> {
    const missing = needs.find((steps) => !steps.some((step) => step in this.fields))?.[0];
    if (missing) throw fieldError('MISSING_FIELD', missing, `is missing: call .${missing}() before .build().`);
    const { fields, blocks } = this;
    return { ...fields, constraints: blocks.length > 1 ? blocks : blocks[0] };
  }
}
