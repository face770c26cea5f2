// Lets Jest load the TypeScript source. It only strips the types: `npm run typecheck` checks them.
const { transformSync } = require('esbuild');
const { compilerOptions: { target, useDefineForClassFields } } = require('../../tsconfig.base.json');

module.exports = {
  process(source, sourcefile) {
    const { code, map } = transformSync(source, {
      loader: 'ts', format: 'cjs', target, sourcefile, sourcemap: true, tsconfigRaw: { compilerOptions: { useDefineForClassFields } },
    });
    return { code, map: JSON.parse(map) };
  },
};
