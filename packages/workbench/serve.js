// `npm run playground -- [port]` serves the workbench on loopback, with no endpoint behind it.
const http = require('node:http');
const { sendPage, sendScript } = require('@comunica-lateral/query-sparql-lateral/lib/cli/workbench');

const server = http.createServer((request, response) => {
  const [path] = request.url.split('?');
  if (path === '/') {
    sendPage(response);
  } else if (!sendScript(response, path)) {
    response.writeHead(404).end();
  }
});
server.on('error', (error) => {
  console.error(`${error.message}\nChoose another port: npm run playground -- 8081`);
  process.exitCode = 1;
});
server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () => console.log(`Open http://127.0.0.1:${server.address().port}/`));
