// The text of an `until`, whose references are those of String.prototype.replace.

/** Its groups are a sign, a group's number and a group's name. */
export const REFERENCE = /\$(?:([$&`'])|(\d\d?)|<([^>]*)>)/g

/** Of two digits, only the first counts if there are not that many groups. */
export function groupNumber(digits: string, groups: number): string {
  return Number(digits) > groups ? digits[0] : digits
}

/** The texts of a match's groups, as `exec` gives them. */
export type GroupTexts = (string | undefined)[] & { groups?: Record<string, string | undefined> }

/** The text that ends a token. `match` is needed only if `until` refers to groups. */
export function closerOf(until: string, matched: string, match?: GroupTexts | null): string {
  return until.replace(REFERENCE, (_, sign?: string, digits?: string, name = '') => {
    if (sign) return sign === '&' ? matched : sign
    if (!digits) return match?.groups?.[name] ?? ''
    const number = groupNumber(digits, (match?.length ?? 1) - 1)
    return (match?.[Number(number)] ?? '') + digits.slice(number.length)
  })
}
