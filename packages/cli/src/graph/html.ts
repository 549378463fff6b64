import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { GraphData } from '@tenon/core';

const asset = (name: string): string => readFileSync(join(__dirname, name), 'utf8');
const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** One page that needs nothing else. Names reach it only as JSON, and its policy lets it load nothing. */
export function toHtml(graph: GraphData, title: string): string {
  const [script, style] = [asset('viewer.js'), asset('viewer.css')];
  const data = JSON.stringify({ title, graph }).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Tenon graph</title>
<style>${style}</style>
</head>
<body>
<noscript>This page draws its graph with JavaScript.</noscript>
<script type="application/json" id="data">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}
