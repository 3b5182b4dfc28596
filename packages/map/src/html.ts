/** The map as one page. Its policy lets it run its own script, and load nothing. */

import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Graph } from '@ctxgraph/graph';
import { scopesOf } from '@ctxgraph/knowledge';
import { describeMap, type MapOptions } from './describe';

export async function mapHtml(graph: Graph, options: MapOptions): Promise<string> {
  const built = (name: string): string => readFileSync(join(import.meta.dirname, name), 'utf8');
  const script = built('map-page.js');
  const data = JSON.stringify(describeMap(graph, await scopesOf(graph), options));
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash('sha256', script, 'base64')}'">
<title>Map</title>
<style>${built('map-page.css')}</style>
<body>
<noscript>The map needs JavaScript.</noscript>
<script type="application/json" id="data">${data.replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</html>`;
}
