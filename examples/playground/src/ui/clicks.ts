/** For a button whose meaning changes when it is pressed: a double click is one press. */
export function once(action: () => void): (event: MouseEvent) => void {
  return ({ detail }) => {
    if (detail < 2) action()
  }
}
