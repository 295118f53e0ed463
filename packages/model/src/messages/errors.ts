/** Every error code, with the command's exit code for it and its meaning. The codes are stable. */
export const ERROR_CODES = {
  USAGE: { exit: 2, meaning: 'The command line has an unknown, missing or conflicting argument.' },
  UNREADABLE_FILE: { exit: 2, meaning: 'A file is missing, or is not in a format that can be read.' },
  UNWRITABLE_FILE: { exit: 2, meaning: 'An output file cannot be written.' },
  MISSING_FIELD: { exit: 2, meaning: 'A required field or DSL step is absent.' },
  UNKNOWN_KEY: { exit: 2, meaning: 'A key is not part of the format.' },
  UNKNOWN_NAME: { exit: 2, meaning: 'A control, asset, column or sheet of that name does not exist.' },
  INVALID_VALUE: { exit: 2, meaning: 'A value has the wrong type, is not finite or is out of range.' },
  WRONG_SHAPE: { exit: 2, meaning: 'A list or matrix has the wrong size.' },
  NOT_SYMMETRIC: { exit: 2, meaning: 'A matrix that must be symmetric is not.' },
  NOT_DEFINITE: { exit: 2, meaning: 'A matrix is indefinite, or singular where it must be definite.' },
  INVALID_EXPRESSION: { exit: 2, meaning: 'An expression in t does not parse, or uses something that is not allowed.' },
  UNSUPPORTED_VERSION: { exit: 2, meaning: 'A file was written for a later release.' },
  UNSUPPORTED: { exit: 2, meaning: 'The features asked for cannot be combined.' },
  LIMIT_EXCEEDED: { exit: 2, meaning: 'The input is past a stated limit.' },
  INVALID_DATA: { exit: 2, meaning: 'A price file has a cell or row that cannot be right.' },
  AMBIGUOUS_DATA: { exit: 2, meaning: 'A price file can be read in more than one way; an option settles it.' },
  INSUFFICIENT_DATA: { exit: 2, meaning: 'There is too little history for what was asked.' },
  OVERFLOW: { exit: 2, meaning: 'A result is outside the range of double precision.' },
  NO_CONVERGENCE: { exit: 2, meaning: 'An iteration could not reach the required accuracy on this data.' },
  INFEASIBLE: { exit: 3, meaning: 'No control satisfies the constraints.' },
  UNREACHABLE_TARGET: { exit: 3, meaning: 'No allowed plan has the target as its expected wealth.' },
  NO_STATIONARY_SOLUTION: { exit: 3, meaning: 'No allowed gain stabilises the state on this branch.' },
  CANCELLED: { exit: 130, meaning: 'The run was stopped by Ctrl-C or an abort signal.' },
} as const;

/** The stable code of a {@link ConelqError}. */
export type ErrorCode = keyof typeof ERROR_CODES;

/** What an error knows beyond its message, for programs to act on. */
export interface ErrorDetails {
  /** The input at fault, as a path such as `dynamics.D[1]`. */
  readonly field?: string;
  /** The time at which time-varying data is invalid. */
  readonly time?: number;
  /** For `INFEASIBLE`: constraints that conflict, none of which can be left out. */
  readonly conflict?: readonly string[];
  /** For `UNREACHABLE_TARGET`: the highest expected wealth that an allowed plan has. */
  readonly highestTarget?: number;
  /** For `UNREACHABLE_TARGET` from a search for a term: the best chance of the goal that any value gave. */
  readonly bestChance?: number;
}

/** The one error type that the library throws. Its message names the cause and the remedy. */
export class ConelqError extends Error {
  /** The same for every code. */
  override readonly name = 'ConelqError';
  /** What went wrong. Codes are stable between releases; messages are not. */
  readonly code: ErrorCode;
  /** The field, time, conflict or highest target, where the error has one. */
  readonly details: ErrorDetails;

  /** Makes an error from its code and a message for a person. */
  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message);
    this.code = code;
    this.details = details;
  }

  /** The status with which the command exits on this error. */
  get exitCode(): number {
    return ERROR_CODES[this.code].exit;
  }
}
