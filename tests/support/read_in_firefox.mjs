// Moves a slider, runs a proof and answers exercises in Firefox, and prints what it saw as JSON.
// Playwright needs a Firefox of its own; Puppeteer drives an ordinary one, by WebDriver BiDi.
import puppeteer from "puppeteer-core";

const { executablePath, address, answers } = JSON.parse(process.argv[2]);
const extraPrefsFirefox = { "network.proxy.type": 0, "network.dns.disabled": true };
const browser = await puppeteer.launch({ browser: "firefox", executablePath, extraPrefsFirefox });
try {
  const page = await browser.newPage();
  page.setDefaultTimeout(180_000);
  const seen = { faults: [], verdicts: [] };
  page.on("pageerror", (error) => seen.faults.push(String(error)));
  await page.goto(address);
  await page.evaluate("MathJax.startup.promise");
  const press = async (parent, selector, key) => (await parent.$(selector)).press(key);
  const status = (parent) => parent.$eval("[role=status]", (line) => line.textContent);

  const explorer = await page.waitForSelector(".vr-explorer.vr-ready:has([type=range])");
  await explorer.scrollIntoView();
  await explorer.waitForSelector(".vr-chart svg");
  seen.charts = [];
  for (const key of ["Home", "End"]) {
    await press(explorer, "[type=range]", key);
    await explorer.evaluate(async (figure) => void (await figure.drawn));
    seen.charts.push(await explorer.$eval(".vr-chart", (chart) => chart.innerHTML));
  }

  const [, proof] = await page.$$(".vr-runnable");
  await press(proof, ".vr-run", "Enter");
  await page.waitForFunction((cell) => !["idle", "running"].includes(cell.dataset.state), {}, proof);
  seen.proof = await status(proof);

  for (const [label, texts] of Object.entries(answers)) {
    const box = await page.$(`#${label} .vr-answer`);
    for (const [i, field] of (await box.$$("input")).entries()) await field.type(texts[i]);
    await page.keyboard.press("Enter");
    await page.waitForFunction((box) => box.dataset.state, {}, box);
    seen.verdicts.push(await status(box));
  }
  console.log(JSON.stringify(seen));
} finally {
  await browser.close();
}
