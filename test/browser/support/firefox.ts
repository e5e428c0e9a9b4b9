import puppeteer from 'puppeteer-core'
import { executable } from './executable.js'

/** Puppeteer's own preferences send some services to a made-up host. The tests use 127.0.0.1, so no name is looked up. */
const OFFLINE = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'dom.push.connection.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'browser.region.network.url': '',
  'app.normandy.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
}

/** Playwright drives only its own build of Firefox. Puppeteer drives any, over WebDriver BiDi. */
export function launchFirefox() {
  const executablePath = executable('FIREFOX', ['firefox-esr', 'firefox'])
  return puppeteer.launch({ browser: 'firefox', executablePath, extraPrefsFirefox: OFFLINE, timeout: 100_000 })
}
