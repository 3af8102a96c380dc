export class Refusal extends Error {
  constructor(status, message, headers = {}) {
    super(message)
    Object.assign(this, { status, headers })
  }
}

export function check(condition, message) {
  if (!condition) throw new Refusal(422, message)
}

export function found(item) {
  if (!item) throw new Refusal(404, 'Not Found')
  return item
}
