#!/usr/bin/env node
require('../lib/cli/http').runHttpProgram().catch((error) => {
  process.stderr.write(`${error.message}\n`);
  process.exit(1);
});
