import * as z from 'zod/mini';
import { described, names, optional, section, text } from './fields.ts';

const files = z.union([text(), z.array(text()).check(z.minLength(1))], 'a file name or a list of file names');
const date = z.union([z.string(), z.int()], 'a date such as 2020, 2020-01 or 2020-01-31');

/** `market.history`: price files, alone or with the options of `conelq estimate`. */
export const historySchema = z.union(
  [
    files,
    section({
      files: described('A price file, or a list of them, relative to the problem file.', files),
      assets: optional('The assets to keep, in this order.', names()),
      from: optional('The first date to use.', date),
      to: optional('The last date to use.', date),
      covariance: optional(
        'The estimator of the covariance. Default: ledoit-wolf.',
        z.enum(['sample', 'ledoit-wolf'], '"sample" or "ledoit-wolf"'),
      ),
    }),
  ],
  'a file name, a list of file names, or a map with the key files',
);
