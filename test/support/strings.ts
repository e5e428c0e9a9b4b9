/** Every string of at most `length` of these characters, shortest first. */
export function allStrings(characters: Iterable<string>, length: number): string[] {
  const byLength = [['']]
  for (let n = 0; n < length; n++) byLength.push(byLength[n].flatMap((front) => [...characters].map((c) => front + c)))
  return byLength.flat()
}
