// All that the playground takes from inside the library, so as to agree with spanlex/moo, spanlex/languages and the command.

export { type CheckedState, checkStates, type Pattern } from '../../../../src/adapters/moo/check.js'
export { type FullRule, Include, readRules, readStates } from '../../../../src/adapters/moo/rules.js'
export { moveOf, specPattern } from '../../../../src/adapters/moo/translate.js'
export { GLANCE, otherDialect } from '../../../../src/cli/specs/dialects.js'
export { repeatedKeys } from '../../../../src/cli/specs/repeats.js'
export { languageNameOf } from '../../../../src/languages/names.js'
