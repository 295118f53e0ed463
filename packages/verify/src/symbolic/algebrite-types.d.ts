declare module 'algebrite' {
  /** `run` returns the expanded expression as text, or the text of an error. */
  const algebrite: { run(script: string): string };
  export default algebrite;
}
