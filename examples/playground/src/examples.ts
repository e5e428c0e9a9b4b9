export interface Example {
  title: string
  spec: string
  text: string
  /** Of the files that this spec is for. */
  extensions: string[]
}

/** Filled in by build.ts. */
declare const BUILT_IN_EXAMPLES: Example[]

export const EXAMPLES: readonly Example[] = BUILT_IN_EXAMPLES
