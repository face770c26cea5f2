// Preloaded into a program, so that it takes its output for a terminal's.
process.stdout.isTTY = true;
process.stderr.isTTY = true;
