// maleeni's \p{…} -> JavaScript's. maleeni ignores case, blanks, _, - and a leading "is" in names (UAX #44, LM3), and
// JavaScript wants one spelling, so the likely spellings are tried on the host's RegExp.

/** The values whose spelling is more than a capital at the front. */
const COMPOUNDS = `LC Cased_Letter Uppercase_Letter Lowercase_Letter Titlecase_Letter Modifier_Letter Other_Letter
Combining_Mark Nonspacing_Mark Spacing_Mark Enclosing_Mark Decimal_Number Letter_Number Other_Number
Connector_Punctuation Dash_Punctuation Open_Punctuation Close_Punctuation Initial_Punctuation Final_Punctuation
Other_Punctuation Math_Symbol Currency_Symbol Modifier_Symbol Other_Symbol Space_Separator Line_Separator
Paragraph_Separator Private_Use Anatolian_Hieroglyphs Bassa_Vah Canadian_Aboriginal Caucasian_Albanian Cypro_Minoan
Dives_Akuru Egyptian_Hieroglyphs Gunjala_Gondi Hanifi_Rohingya Imperial_Aramaic Inscriptional_Pahlavi
Inscriptional_Parthian Kayah_Li Khitan_Small_Script Linear_A Linear_B Masaram_Gondi Meetei_Mayek Mende_Kikakui
Meroitic_Cursive Meroitic_Hieroglyphs Nag_Mundari New_Tai_Lue Nyiakeng_Puachue_Hmong Ol_Chiki Old_Hungarian Old_Italic
Old_North_Arabian Old_Permic Old_Persian Old_Sogdian Old_South_Arabian Old_Turkic Old_Uyghur Pahawh_Hmong Pau_Cin_Hau
Phags_Pa Psalter_Pahlavi SignWriting Sora_Sompeng Syloti_Nagri Tai_Le Tai_Tham Tai_Viet Warang_Citi Zanabazar_Square`

const NAMES: readonly (readonly [RegExp, string])[] = [
  [/^(?:gc|generalcategory)$/, 'General_Category'],
  [/^(?:sc|script)$/, 'Script'],
  [/^alpha(?:betic)?$/, 'Alphabetic'],
  [/^lower(?:case)?$/, 'Lowercase'],
  [/^upper(?:case)?$/, 'Uppercase'],
  [/^(?:white|w)?space$/, 'White_Space'],
]

function loose(name: string): string {
  return name
    .replace(/[\s_-]/g, '')
    .toLowerCase()
    .replace(/^is/, '')
}

function capitalize(word: string): string {
  return word.slice(0, 1).toUpperCase() + word.slice(1).toLowerCase()
}

function isKnown(name: string, value: string): boolean {
  try {
    return /^\w+$/.test(value) && new RegExp(`\\p{${name}=${value}}`, 'u').unicode
  } catch {
    return false
  }
}

/** Regex source for what is between the braces, or undefined if maleeni has no such property. */
export function propertySource(text: string): string | undefined {
  const parts = text.split('=')
  const value = parts.pop() as string
  const key = loose(value)
  const name = NAMES.find(([pattern]) => pattern.test(parts.length ? loose(parts.join('=')) : 'gc'))?.[1]
  if (name === undefined) return undefined
  if (name !== 'General_Category' && name !== 'Script') {
    if (/^(?:y|yes|t|true)$/.test(key)) return `\\p{${name}}`
    return /^(?:n|no|f|false)$/.test(key) ? `\\P{${name}}` : undefined
  }
  const compound = COMPOUNDS.split(/\s/).filter((known) => loose(known) === key)
  const asWritten = (value.replace(/^[\s_-]*is/i, '').match(/[^\s_-]+/g) ?? []).map(capitalize).join('_')
  const found = [...compound, capitalize(key), key, asWritten].find((spelling) => isKnown(name, spelling))
  return found && `\\p{${name === 'Script' ? 'Script=' : ''}${found}}`
}
