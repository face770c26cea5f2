const { reportProgress } = require('../../../src/operators/scan/report-progress');
const { Pause } = require('../../../src/rows/pausable');
const { buildContext } = require('../../support/operators');

function scan(total) {
  const context = buildContext();
  return { forecast: context.execution.forecast, rows: reportProgress([[], new Pause(Promise.resolve()), [], []], total, context) };
}

test('the forecast is the total over the rows so far, and a pause is no row', async () => {
  const total = jest.fn(async () => 10);
  const { forecast, rows } = scan(total);
  const growths = [];
  for (let step = 0; step < 3; step++) {
    rows.next();
    growths.push(await forecast.growth());
  }
  expect(growths).toEqual([10, 10, 5]);
  expect(total).toHaveBeenCalledTimes(1);
});

test('a scan that was closed predicts no more rows', async () => {
  const { forecast, rows } = scan(async () => 10);
  rows.next();
  rows.return();
  expect(await forecast.growth()).toBe(1);
});

test('a total that fails predicts no more rows, and is no error', async () => {
  const { forecast, rows } = scan(() => Promise.reject(new Error('cannot count')));
  rows.next();
  expect(await forecast.growth()).toBe(1);
});
