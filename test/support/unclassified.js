// `node unclassified.js PROJECT` prints, as JSON, how many actors the project's Comunica has on the buses that the evaluator looks at,
// and which of them the evaluator does not know as stock ones.
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { isStockActor } = require('@comunica-lateral/bridge-lateral/lib/stock-actors');

const BUSES = [
  'ActorBindingsAggregatorFactory', 'ActorExpressionEvaluatorFactory', 'ActorFunctionFactory', 'ActorHttp', 'ActorOptimizeQueryOperation',
  'ActorQueryOperation', 'ActorRdfJoin', 'ActorTermComparatorFactory',
];
const scope = path.resolve(process.argv[2], 'node_modules/@comunica');
const load = createRequire(path.join(scope, 'index.js'));

const lineageOf = value => typeof value === 'function' ? [value.name, ...lineageOf(Object.getPrototypeOf(value))] : [];
const classes = fs.readdirSync(scope).filter(name => /^actor-(?!abstract-)/u.test(name))
  .flatMap(name => Object.values(load(`@comunica/${name}`)))
  .filter(value => lineageOf(value).slice(1).some(name => BUSES.includes(name)));
const unclassified = classes.filter(constructor => !isStockActor({ name: '', constructor })).map(({ name }) => name);
console.log(JSON.stringify({ count: classes.length, unclassified }));
