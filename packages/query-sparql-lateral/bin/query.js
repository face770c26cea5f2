#!/usr/bin/env node
require('../lib/cli/query').runQueryProgram();
