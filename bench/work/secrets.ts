// 150 patterns for secrets, of the kinds that scanners of source code use, and text with secrets in it. The shapes are
// typical, but are no vendor's exact format. None needs a flag or captures, so they can be joined in one RegExp.

import { Random } from './generate.js'

const BODIES = ['[A-Za-z0-9]{36}', '[a-f0-9]{32}', '[\\w-]{40,64}', '[A-Z0-9]{16}', '[A-Za-z0-9+/]{43}=']

/** Tokens that say what they are. */
const PREFIXES =
  `ghp_ gho_ ghu_ ghs_ ghr_ github_pat_ glpat- glptt- glrt- gldt- xoxb- xoxp- xoxa- xapp- sk_live_ sk_test_
  rk_live_ pk_live_ whsec_ shpat_ shpss_ shpca_ shppa_ npm_ pypi-AgEI rubygems_ dop_v1_ doo_v1_ dor_v1_ hf_ sk-proj- AIza
  AKIA ASIA ABIA LTAI SG\\. sq0atp- sq0csp- EAAC PMAK- pul- dapi dp\\.pt\\. duffel_live_ EZAK FLWSECK- fio-u- glc_ glsa_ hvs\\.
  hvb\\. lin_api_ NRAK- NRJS- pscale_tkn_ pscale_pw_ pnu_ rdme_ tk-us- xkeysib- shippo_live_ sntrys_ tfp_ CLOJARS_ ops_
  AGE-SECRET-KEY-1 dckr_pat_ ya29\\. nvapi-`.split(/\s+/)

/** Tokens that are known only by the name that they are assigned to. */
const VENDORS =
  `adafruit adobe airtable algolia alibaba asana atlassian auth0 beamer bitbucket bittrex cloudflare codecov
  coinbase confluent contentful datadog discord droneci dropbox etsy facebook fastly finicity finnhub flickr freshbooks
  gitter gocardless heroku hubspot intercom jfrog kraken kucoin launchdarkly linear linkedin looker mailchimp mailgun
  mapbox mattermost messagebird netlify newrelic nytimes okta pagerduty plaid rapidapi sendbird sentry snyk sonar
  squarespace sumologic telegram travis twitch twitter typeform vercel yandex zendesk`.split(/\s+/)

const ASSIGNED = `[ \\w.-]{0,20}["']?\\s{0,3}(?:=|:|:=|=>)\\s{0,3}["']?`

const OTHERS: Record<string, string> = {
  privateKey: '-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----[A-Za-z0-9+/=\\s]{64,}-----END [A-Z ]{0,20}PRIVATE KEY-----',
  jwt: '\\beyJ[\\w-]{10,}\\.eyJ[\\w-]{10,}\\.[\\w-]{10,}',
  bearer: '[Bb]earer [\\w.~+/-]{20,}=*',
  basic: 'Authorization: Basic [A-Za-z0-9+/]{12,}=*',
  urlPassword: '\\b[a-z][a-z0-9+]{1,15}://[\\w.%-]{1,40}:[^\\s@/]{3,60}@[\\w.-]+',
  webhook: 'https://hooks\\.[a-z]+\\.com/services/[A-Za-z0-9/]{30,50}',
  connection: 'AccountKey=[A-Za-z0-9+/]{86}==',
  password: `(?:password|passwd|PASSWORD)\\s{0,3}[=:]\\s{0,3}["'][^\\s"']{8,64}["']`,
  apiKey: `(?:api_key|apiKey|API_KEY|secret|SECRET)\\w{0,20}\\s{0,3}[=:]\\s{0,3}["'][\\w+/=-]{16,80}["']`,
  botToken: '\\b\\d{8,10}:AA[\\w-]{33}',
  regionKey: '\\b[a-f0-9]{32}-us\\d{1,2}\\b',
  bcrypt: '\\$2[aby]\\$\\d\\d\\$[./A-Za-z0-9]{53}',
  email: '[\\w.+-]+@[\\w-]+(?:\\.[\\w-]+)+',
  card: '\\b\\d{4}-\\d{4}-\\d{4}-\\d{4}\\b',
  socialSecurity: '\\b\\d{3}-\\d\\d-\\d{4}\\b',
}

const eitherCase = (name: string): string => name.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`)

/** The source of each pattern, by its type. */
export const SECRETS: Record<string, string> = Object.fromEntries([
  ...Object.entries(OTHERS),
  ...PREFIXES.map((prefix, index) => [`token${index}`, `\\b${prefix}${BODIES[index % BODIES.length]}`]),
  ...VENDORS.map((name, index) => [
    name,
    `${index % 2 ? '[\\w.-]{0,50}?' : ''}${eitherCase(name)}${ASSIGNED}[A-Za-z0-9]{${24 + 8 * (index % 4)}}\\b`,
  ]),
])

/** `text`, with a line that holds a secret after about every `gap` characters. */
export function withSecrets(text: string, gap = 20_000): string {
  const random = new Random(7)
  const drawn = (letters: string, length: number): string =>
    Array.from({ length }, () => letters[random.below(letters.length)]).join('')
  const hex = (length: number): string => drawn('0123456789abcdef', length)
  const lines = [
    () => {
      const index = random.below(PREFIXES.length)
      const bodies = [hex(36), hex(32), hex(48), hex(16).toUpperCase(), `${hex(43)}=`]
      return `const token = '${PREFIXES[index].replaceAll('\\', '')}${bodies[index % BODIES.length]}'`
    },
    () => {
      const index = random.below(VENDORS.length)
      return `${random.word()}_${VENDORS[index]}_key = "${hex(24 + 8 * (index % 4))}"`.toUpperCase()
    },
    () => `password: "${hex(12)}", url: "postgres://${random.word()}:${hex(10)}@db.example.com/main"`,
    () => {
      const body = Array.from({ length: 25 }, () => hex(64)).join('\n')
      return ['BEGIN', 'END'].map((word) => `-----${word} RSA PRIVATE KEY-----`).join(`\n${body}\n`)
    },
  ]
  let result = ''
  for (let from = 0, to = 0; from < text.length; from = to) {
    to = text.indexOf('\n', from + gap) + 1 || text.length
    result += `${text.slice(from, to)}${random.pick(lines)()}\n`
  }
  return result
}
