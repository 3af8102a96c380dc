#!/usr/bin/env node
import { limitYoungGeneration } from './process/heap.js'
import { runCli } from './terminal/commands.js'
import { exitWhenFlushed, ignoreClosedPipes } from './terminal/streams.js'

// Red until proven green, even if the event loop should drain early.
process.exitCode = 1
ignoreClosedPipes()
limitYoungGeneration()
await exitWhenFlushed(await runCli(process.argv.slice(2)))
