/** The root index's way from a tag, keyword, framework or major library to the projects that have it. */

import { append, asObject, asStrings, compareText, magnitude, memo } from '@ctxgraph/workspace';
import type { Context } from './context';

/** Libraries that say what a project is, even if only one has them. The group that matches is the topic. */
const MAJOR = new RegExp(
  [
    /^(react|react-native|preact|vue|svelte|solid-js|lit|next|nuxt|astro|expo|electron|express|fastify|hono|koa|graphql|prisma|tailwindcss|drizzle-orm|typeorm|mongoose|zod|rxjs|redux|three|stripe|openai|storybook|cypress|socket\.io|bullmq|pg|i18next)$/,
    /^@(angular|nestjs|sveltejs|remix-run|prisma|trpc|apollo|playwright|tauri-apps|supabase|reduxjs|aws-sdk|sentry|opentelemetry|langchain)\//,
    /^(tokio|axum|actix-web|rocket|tonic|serde|clap|sqlx|diesel|rusqlite|reqwest|tauri|bevy|ratatui|pyo3|napi|wasm-bindgen|gix|git2)$/,
    /^[\w.]+\/(?:[\w-]+\/)?(gin|echo|fiber|chi|cobra|grpc|gorm|pgx|client-go|protobuf)(?:\/v\d+)?$/,
    /^(django|flask|fastapi|starlette|pydantic|sqlalchemy|celery|numpy|pandas|torch|tensorflow|scikit-learn|click|typer|httpx|requests|boto3|redis)$/,
    /^(?:org|io|com|androidx)\.(?:\w+\.)*?(springframework|quarkus|micronaut|ktor|hibernate|compose|room|dagger|retrofit2|okhttp3|jackson|kafka)\b/,
    /^(?:Microsoft\.)?(AspNetCore|EntityFrameworkCore|Maui|Aspire|Grpc|MediatR|Dapper)\b/,
    /^(flutter|riverpod|bloc|dio)$|^(Qt\d?|Boost|OpenSSL|CUDA)::/,
  ]
    .map(({ source }) => source)
    .join('|'),
);
/** A library that this many projects run is major here. */
const SHARED = { projects: 3, most: 20 };
const RUNTIME_HELPER =
  /^(tslib|@babel\/runtime|@swc\/helpers|@types\/.*|react-dom|typescript|typing-extensions)$/;

export function topics({
  graph,
  documented,
  sourcesOf,
}: Context): [topic: string, projects: string[]][] {
  const members = new Set([...graph.projects.values()].map(({ manifest }) => manifest?.name));
  const byTopic = new Map<string, string[]>();
  const byLibrary = new Map<string, string[]>();
  const majors = new Map<string, string | undefined>();
  const majorOf = (library: string): string | undefined =>
    memo(majors, library, () =>
      members.has(library) ? undefined : MAJOR.exec(library)?.slice(1).find(Boolean),
    );
  for (const { name, tags, manifest, parts } of documented) {
    const { keywords, dependencies, peerDependencies } = manifest?.json ?? {};
    const running = [
      ...Object.keys({ ...asObject(dependencies), ...asObject(peerDependencies) }),
      ...parts.flatMap(({ libraries }) => libraries),
    ];
    // Under one root manifest, or by hoisting, a project imports what it does not declare.
    const imported = new Set<string>();
    sourcesOf(name).forEach(({ externals }) => {
      externals.forEach((library) => imported.add(library));
    });
    const own = [
      ...tags,
      ...[...asStrings(keywords), ...parts.flatMap((part) => [part.tool, ...part.keywords])].map(
        (keyword) => keyword.trim().toLowerCase(),
      ),
      // An application's framework is often among its tools.
      ...[...running, ...imported, ...(manifest?.dependencies.keys() ?? [])].flatMap(
        (library) => majorOf(library)?.toLowerCase() ?? [],
      ),
    ];
    for (const topic of new Set(own)) append(byTopic, topic, name);
    for (const library of new Set([...running, ...imported]))
      if (!members.has(library) && majorOf(library) === undefined && !RUNTIME_HELPER.test(library))
        append(byLibrary, library, name);
  }
  const shared = [...byLibrary]
    .filter(([library, names]) => names.length >= SHARED.projects && !byTopic.has(library))
    .sort(
      ([a, first], [b, second]) =>
        magnitude(second.length) - magnitude(first.length) || compareText(a, b),
    )
    .slice(0, SHARED.most);

  // A keyword may be the name of a library, which other projects use without saying so.
  byTopic.forEach((names, topic) => {
    const all = new Set([...names, ...(byLibrary.get(topic) ?? [])]);
    if (all.size > names.length)
      byTopic.set(
        topic,
        documented.map(({ name }) => name).filter((name) => all.has(name)),
      );
  });
  return [...byTopic, ...shared]
    .filter(([topic]) => topic !== '')
    .sort(([a], [b]) => compareText(a, b));
}
