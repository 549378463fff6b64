// CommonJS, since both the scripts and the jest tests load it.
const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const APPLICATIONS = [
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

function findChromium() {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((dir) => COMMANDS.map((name) => join(dir, name)));
  return process.env.CHROME_BIN ?? [...onPath, ...APPLICATIONS].find((file) => existsSync(file));
}

/** A headless browser, driven by Playwright. */
function launchChromium() {
  const executablePath = findChromium();
  if (!executablePath)
    throw new Error('This test needs Chromium or Chrome. Install one, or set CHROME_BIN to its path.');
  return require('playwright-core').chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

module.exports = { findChromium, launchChromium };
