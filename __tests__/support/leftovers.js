// What a test file leaves behind. Files share their modules, so only setup.js can give each of them a hook.
const removals = []

export const afterFile = (remove) => removals.push(remove)

export function removeLeftovers() {
  for (const remove of removals.splice(0)) remove()
}
