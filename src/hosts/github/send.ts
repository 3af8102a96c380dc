import { causeOf } from '../../model/errors.js'
import type { Log } from '../../process/log.js'
import type { RunEvent } from './event.js'
import type { Delivery } from './remote.js'

/** Loads the client only if there is something to send. Returns the comment's address. */
export async function send(delivery: Delivery, token: string, event: RunEvent, log: Log): Promise<string | undefined> {
  const { comment, check, suggestions, approval } = delivery
  if (!comment && !check && !suggestions && !approval) return undefined
  try {
    if (!token || !event.apiUrl) throw new Error('the token input or GITHUB_API_URL is empty')
    // Loading the client can fail too, as it reads the proxy settings.
    const { Api, deliver } = await import('./remote.js')
    return await deliver(new Api(token, event), delivery, log)
  } catch (error) {
    if (comment || suggestions || approval || check?.urge === 'needed')
      log.warn(`Nothing was sent to GitHub: ${causeOf(error)}.`)
    return undefined
  }
}
