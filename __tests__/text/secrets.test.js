import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sanitize } from '../../src/text/sanitize.js'
import { Masker, redactor } from '../../src/text/secrets.js'
import { folder, read, repository, write } from '../support/project.js'
import { cli, report } from '../support/resident.js'

test('secrets are masked in their usual spellings, and ordinary values are not', () => {
  const env = {
    DB_PASSWORD: 'p@ss "word" 1',
    SSH_PRIVATE_KEY: 'first-key-line\nsecond-key-line',
    USE_TOKEN: 'true',
    TOKEN_FILE: '/run/token',
    TOKENIZER: 'whitespace',
  }
  const redact = redactor(env, 'job-token-123')
  const secrets = [
    'job-token-123',
    btoa('x-access-token:job-token-123'),
    env.DB_PASSWORD,
    'p@ss \\"word\\" 1',
    encodeURIComponent(env.DB_PASSWORD),
    'second-key-line',
    `ghp_${'a1'.repeat(18)}`,
    `AKIA${'A2'.repeat(8)}`,
  ]
  for (const secret of secrets) expect(redact(`+ ${secret} end`)).toBe('+ *** end')
  expect(redact('true /run/token whitespace')).toBe('true /run/token whitespace')
})

test('a secret is masked before the text is cut', () => {
  const secret = 'S3CR3T-'.repeat(20)
  const results = {
    tests: [{ name: secret.repeat(40), status: 'failed', output: secret.repeat(2000) + 'x'.repeat(70_000) }],
    problems: [],
  }
  expect(JSON.stringify(sanitize(results, redactor({ MY_SECRET: secret })))).not.toContain('S3C')
})

test('one name among many is cleaned, wherever it stands', () => {
  const unclean = fc.constantFrom('a hunter2hunter2', '\x1b[31mred', 'x'.repeat(5000), `ghp_${'a'.repeat(36)}`)
  const redact = redactor({ MY_SECRET: 'hunter2hunter2' })
  const cleaned = (names) =>
    sanitize({ tests: names.map((name) => ({ name, status: 'passed' })), problems: [] }, redact).tests
  fc.assert(
    fc.property(fc.nat(599), unclean, (place, name) => {
      const tests = cleaned(Array(600).fill('plain').with(place, name))
      expect(tests.filter((own) => own.name !== 'plain')).toEqual(cleaned([name]))
      expect(tests[place].name).not.toBe(name)
    }),
  )
})

const VALUE = 'k3v9Hidden77'

test.each([
  ...['PGPASSWORD', 'MYSQL_PWD', 'DB_PASS', 'OPENAI_KEY', 'SSHPASS', 'SMTP_PASS_2', 'REDISCLI_AUTH', 'GH_PAT'],
  ...['npm_config__authToken', 'STRIPE_KEY_LIVE', 'APIKEY', 'TF_VAR_db_pw', 'spring.datasource.password'],
])('the value of %s is masked', (name) => {
  expect(redactor({ [name]: VALUE })(`got '${VALUE}'`)).toBe("got '***'")
})

test.each([
  [`postgres://app:${VALUE}@db.example/shop`, 'postgres://app:***@db.example/shop'],
  [`redis://:${VALUE}@cache:6379/0`, 'redis://:***@cache:6379/0'],
  ['amqp://app:p/ss@1-word@queue/', 'amqp://app:***@queue/'],
  [`mongodb://a:${VALUE}@one,mongodb://b:0ther-0ne@two`, 'mongodb://a:***@one,mongodb://b:***@two'],
  ['postgres://postgres:postgres@localhost/postgres', 'postgres://postgres:***@localhost/postgres'],
  ['mysql://root:root@db/root', 'mysql://root:***@db/root'],
  [`https://${VALUE}${VALUE}@git.example/a.git`, 'https://***@git.example/a.git'],
  [`app:${VALUE}@tcp(db:3306)/shop`, 'app:***@tcp(db:3306)/shop'],
  [`jdbc:mysql://db/shop?password=${VALUE}&ssl=true`, 'jdbc:mysql://db/shop?password=***&ssl=true'],
  [`Server=db.example;Password=${VALUE};Town=Passau`, 'Server=db.example;Password=***;Town=Passau'],
  ['http://proxy.example:8080/mail@example.org', 'http://proxy.example:8080/mail@example.org'],
])('of %s, only the password is masked', (address, masked) => {
  expect(redactor({ ADDRESS: address })(address)).toBe(masked)
})

test("a URL's password is masked as the driver gets it, too", () => {
  expect(redactor({ DATABASE_URL: 'postgres://app:p%40ss%2Fw0rd@db/' })("password='p@ss/w0rd'")).toBe("password='***'")
})

test('hosts, towns, paths and plain words stay readable', () => {
  const env = {
    DB_HOST: 'db7.internal.example',
    PASSWORD_RESET_HOST: 'accounts.example.org',
    AUTH_SERVER: 'login7.example.org',
    TOWN: 'Springfield',
    BYPASS: 'Winchester',
    PASSENGER_TOWN: 'Amsterdam',
    LOCATION_KEY: 'Rotterdam',
    MONKEY: 'capuchin-2024',
    CACHE_KEY: 'linux-node-20-modules',
    PWD: '/home/runner/work/shop',
    GOOGLE_APPLICATION_CREDENTIALS: '/home/runner/work/Shop/creds-1f2e.json',
    DB_PASSWORD: 'password',
    WEBHOOK_URL: 'http://localhost:3000/webhooks/orders',
  }
  const text = Object.values(env).join(' ')
  expect(redactor(env)(text)).toBe(text)
})

test('of a webhook and of a service account, the hosts stay readable', () => {
  const account = { token_uri: 'https://oauth2.example.org/token', private_key_id: VALUE }
  const env = {
    CREDENTIALS: JSON.stringify(account),
    CHAT_WEBHOOK_URL: `https://chat.example/hooks/${'a1'.repeat(12)}`,
  }
  expect(redactor(env)(Object.values(env).join(' '))).toBe(
    '{"token_uri":"https://oauth2.example.org/token","private_key_id":"***"} https://chat.example/***',
  )
})

test('any 12 characters in a row of a secret are masked, and the text around them stays', () => {
  const secrets = fc.stringMatching(/^(?:[A-Z][a-z0-9+]){6,40}$/, { size: 'max' })
  const around = fc.stringMatching(/^[ '…\n(]{0,30}$/)
  fc.assert(
    fc.property(secrets, fc.nat(), fc.nat(), around, around, (secret, from, more, before, after) => {
      const start = from % (secret.length - 11)
      const piece = secret.slice(start, start + 12 + (more % 70))
      expect(redactor({ MY_SECRET: secret })(before + piece + after)).toBe(`${before}***${after}`)
    }),
  )
})

test('no value that must be hidden is left, whatever its length and its neighbours', () => {
  const values = fc.array(fc.stringMatching(/^[ab-]{1,30}$/), { minLength: 1, maxLength: 4 })
  fc.assert(
    fc.property(values, fc.stringMatching(/^[abc]{0,5}$/), (hidden, gap) => {
      const masker = new Masker([], () => hidden)
      for (const value of hidden) masker.hide(value)
      const masked = masker.redact(gap + hidden.join(gap))
      expect(hidden.filter((value) => masked.includes(value))).toEqual([])
    }),
  )
})

test('an address that must be hidden does not take its host with it', () => {
  const masker = new Masker([])
  masker.hide('https://results.usercontent.example/')
  expect(masker.redact('https://results.usercontent.example/ raw.usercontent.example/')).toBe(
    '*** raw.usercontent.example/',
  )
})

test('a word of a secret that is made of words is masked only with more of it', () => {
  const redact = redactor({ JWT_SECRET: 'only-for-integration-tests-here' })
  expect(redact('run the-integration-suite')).toBe('run the-integration-suite')
  expect(redact('only-for-integration-t…')).toBe('***…')
})

test.each([
  `hf_${'aB'.repeat(17)}`,
  `sk-ant-api03-${'aB3-'.repeat(23)}xAA`,
  `dop_v1_${'0f'.repeat(32)}`,
  `SG.${'a1'.repeat(11)}.${'b'.repeat(43)}`,
  `AIza${'a1-B2'.repeat(7)}`,
  `npm_${'aB3'.repeat(12)}`,
  `glpat-${'aB3'.repeat(12)}.01.1a2b3c4d5`,
])('%s is known by its shape', (token) => {
  expect(redactor({})(`(${token}) "a\\n${token}"`)).toBe('(***) "a\\n***"')
})

test('hashes, DNA and long names have the shape of no token', () => {
  const text = `4b1d${'0f'.repeat(19)} ${'0f'.repeat(20)} ACCAGGTTACCAGGTTACCA s.aMethodWithAVeryLongName ASIAPACIFICSOUTHEASTERNREGION`
  expect(redactor({})(text)).toBe(text)
})

test('a private key is masked line by line, so that a diff keeps its lines', () => {
  const key = (gap, line) => ['-----BEGIN PRIVATE KEY-----', line, line, '-----END PRIVATE KEY-----'].join(gap)
  for (const gap of ['\n', '\n+', '\n-', '\\n', '\nE     '])
    expect(redactor({})(key(gap, 'MIIEvQ/+'.repeat(8)))).toBe(key(gap, '***'))
})

test('the secrets of .env files reach neither the report nor the log, and committed values are none', async () => {
  const dir = repository({
    '.gitignore': '.env\n*.local\nprivate/\n',
    '.env.example': 'SAMPLE_KEY=sample-1234\n',
    '.env.test': 'TEST_SECRET=committed-1234\n',
    'api/index.js': '',
  })
  write(dir, {
    '.env': Buffer.from('\ufeffexport DB_PASS="one k3v9"\r\nSAMPLE_KEY=sample-1234\r\nTOWN=Springfield\r\n', 'utf16le'),
    '.env.test': 'TEST_SECRET=committed-1234\nADDED_TOKEN=two-k3v9\n',
    'api/.env.local': 'DATABASE_URL=postgres://app:three-k3v9@db.example/shop\nPASSWORD=four#k3v9\n',
    'private/ci.env': 'API_KEY=five-k3v9 # for CI\n',
  })
  const values = 'one k3v9, two-k3v9, three-k3v9, four#k3v9, five-k3v9, sample-1234, committed-1234, Springfield'
  const [out, tap] = [folder(), folder({ tap: `1..1\nnot ok 1 - logs in\n# ${values}\n` })]
  const { stdout, stderr } = await cli(dir, ['run', `--run=cat ${tap}/tap`, `--output-dir=${out}`])
  for (const text of [stdout, stderr, read(out, 'results.json')])
    expect(text).toContain('***, ***, ***, ***, ***, sample-1234, committed-1234, Springfield')
})

test('a .env file counts outside a repository, and when the command itself writes it', async () => {
  const script = 'printf "TOKEN=%s-%s\\n" k3v9 hidden > .env; echo 1..1; echo "not ok 1 - $(cat .env)"'
  expect((await report(folder(), ['run', '--run', script])).tests[0].name).toBe('TOKEN=***')
})

test('a secret that a wrapper gives the tool is masked', async () => {
  const dir = repository({
    'a.test.js': "require('node:test')('logs in', () => { throw new Error('as ' + process.env.DB_PASS) })",
  })
  const found = await report(dir, ['run', '--run', 'DB_PASS=$(echo k3v9 hidden | tr " " -) node --test'])
  expect(found.test('logs in').message).toBe('as ***')
})
