const { ExplainNode } = require('../../src/operators/explain-node');
const { Pause } = require('../../src/rows/pausable');

let now;
beforeEach(() => {
  now = 0;
  jest.spyOn(performance, 'now').mockImplementation(() => now);
});
afterEach(() => jest.restoreAllMocks());

const newNode = () => new ExplainNode('', '', () => undefined).add('scan', 'of :p');

test('a child is reported with its parent, and has figures before it is measured', () => {
  const onAdd = jest.fn();
  const root = new ExplainNode('', '', onAdd);
  const child = root.add('scan', '');
  expect(onAdd).toHaveBeenCalledWith(child, root);
  expect([child.calls, child.rows, child.milliseconds]).toEqual([0, 0, 0]);
});

test('the note of the operator follows the description of the planner', () => {
  const node = newNode();
  expect(node.how).toBe('of :p');
  node.note = () => 'hashed';
  expect(node.how).toBe('of :p; hashed');
});

test('the time includes pauses, but not the time in which the consumer has a row', () => {
  const node = newNode();
  const [stage] = node.measure([{
    * run(row) {
      now += 1;
      yield new Pause(Promise.resolve());
      yield row;
      now += 2;
    },
  }]);
  for (const item of stage.run([])) {
    now += item instanceof Pause ? 10 : 100;
  }
  expect([node.calls, node.rows, node.milliseconds]).toEqual([1, 1, 13]);
});

test('calls that wait at the same time count that time once', () => {
  const node = newNode();
  const [stage] = node.measure([{ run: () => [new Pause(Promise.resolve())] }]);
  const calls = [stage.run([]), stage.run([])];
  calls.forEach(call => call.next());
  now += 5;
  calls.forEach(call => call.next());
  expect([node.calls, node.milliseconds]).toEqual([2, 5]);
});

test('a filter is counted when it is called through its predicate', () => {
  const node = newNode();
  const [stage] = node.measure([{ predicate: ([n]) => n > 1, run: row => row[0] > 1 ? [row] : [] }]);
  expect([[1], [2], [3]].map(row => stage.predicate(row))).toEqual([false, true, true]);
  expect([node.calls, node.rows]).toEqual([3, 2]);
});

test('an operator without stages gives the injected row, and counts it', () => {
  const node = newNode();
  expect([...node.measure([])[0].run(['row'])]).toEqual([['row']]);
  expect([node.calls, node.rows]).toEqual([1, 1]);
});
