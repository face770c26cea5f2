// `npm run playground -- [port]` bundles the page and serves it on loopback.
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { buildSync } = require('esbuild');

const { outputFiles: [bundle] } = buildSync({
  entryPoints: [path.join(__dirname, 'page.mjs')],
  bundle: true,
  write: false,
  loader: { '.ttl': 'text' },
  define: { global: 'globalThis' },
});
const FILES = new Map([
  ['/', ['text/html', fs.readFileSync(path.join(__dirname, 'index.html'))]],
  ['/page.js', ['text/javascript', bundle.contents]],
]);

const server = http.createServer((request, response) => {
  const [type, content] = FILES.get(request.url.split('?')[0]) ?? ['text/plain'];
  response.writeHead(content ? 200 : 404, { 'content-type': `${type}; charset=utf-8` }).end(content);
});
server.on('error', (error) => {
  console.error(`${error.message}\nChoose another port: npm run playground -- 8081`);
  process.exitCode = 1;
});
server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () => console.log(`Open http://127.0.0.1:${server.address().port}/`));
