// What @actions/artifact gets in place of @actions/core, when bundled. Its own warnings would use up
// annotations and repeat the one warning that goldgate gives.
export { debug, debug as error, debug as info, debug as warning, setSecret } from '@actions/core'
