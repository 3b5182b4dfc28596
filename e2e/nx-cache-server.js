// Nx's self-hosted cache protocol, in memory: PUT and GET of /v1/cache/<hash>.
import { createServer } from 'node:http';
import process from 'node:process';
import { buffer } from 'node:stream/consumers';

const entries = new Map();

createServer(async (request, response) => {
  const stored = entries.get(request.url);
  if (request.method === 'PUT') {
    entries.set(request.url, stored ?? (await buffer(request)));
    response.writeHead(stored ? 409 : 200).end();
  } else {
    response
      .writeHead(stored ? 200 : 404, { 'content-type': 'application/octet-stream' })
      .end(stored);
  }
}).listen(Number(process.env.PORT), process.env.HOST);
