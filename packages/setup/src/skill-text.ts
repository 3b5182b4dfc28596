/** The skill with which a user's own agent writes what `ctx` cannot compute. */

import { OUR_SKILL } from '@ctxgraph/knowledge';

export const SKILL_MATTER = `---
name: ${OUR_SKILL}
description: Prepare this repository for coding agents with ctx. Use when asked to adopt, bootstrap, onboard or audit agent context (AGENTS.md, purposes, file headers, rules, decisions), or to start a project in an empty repository.
---`;

/** @param ctx how to start it in the workspace. */
export function skillText(ctx: string): string {
  return `# Adopt this repository

\`ctx\` computes and verifies. You write the prose.

## Rules

- Write only what the code, its history or the user told you. If you cannot find out, ask or leave it out.
- Never overwrite what a person wrote, and never edit between \`ctx:begin\` and \`ctx:end\`.
- Change comments, descriptions and Markdown. Ask before any other change, such as a missing dependency.
- Follow the repository's own rules on comments. Leave generated and copied files alone, and empty sections out.

## Steps

1. Run \`${ctx} index\`, and then \`${ctx} doctor --json\`. If it finds no project, go to "An empty repository".
2. Take the doctor's checks that are not \`covered\` as your work list, in order. Each has up to 20 \`items\`, the most depended on first; run the doctor again for the next.
3. Read before you write: \`${ctx} pack <target>\` gives a file or project with its users and tests.
4. Write, by check:
   - \`purposes\`: one sentence as the description in the project's manifest. Say what it does, without praise.
   - \`headers\`: a comment of one or two sentences at the top of the file, below any licence, with a blank line after it.
   - \`contracts\`: a doc comment on the export. Add \`@throws\`, \`@pre\`, \`@post\` or \`@sideeffect\` only where the code shows it.
   - \`knowledge\`: a fragment that links to each note, with the rules in it that an agent must not miss.
   - \`instructions\`, \`commands\`, \`hooks\`, \`ci\`, \`skills\`: what its \`fix\` says, once the user agrees.
   - \`boundaries\`, \`owners\`, \`records\`, \`tests\`: the code cannot say what is intended. Ask. Record a decision that the user confirms with \`${ctx} new decision "<title>" --for <target>\`.
5. Write fragments: files named \`<topic>.agents.md\`, at the root or in a project, which land in the nearest \`AGENTS.md\`. Keep each under 15 lines, and cite the source of each line as a link to a file.
   - Task routing: "To change X, start in Y", for the five commonest tasks in \`git log\`, releases aside.
   - Cross-cutting patterns that you saw in three places or more: errors, logging, data access.
   - Invariants that the code or a test enforces.
6. Ask the user your open questions, all at once, and write the answers in.
7. Run \`${ctx} index\` and \`${ctx} check --fix\`, and mend the errors that remain. Ask before you accept any with \`${ctx} check --write-baseline\`. End with \`${ctx} index\`, \`${ctx} check\` and \`${ctx} doctor\`, and report which gaps are closed, and which are left and why.

## An empty repository

1. Interview the user: purpose, users, scope, what is out of scope, stack, modules.
2. Record the answers with \`${ctx} new spec "<title>"\`, and the order of work with \`${ctx} new plan "<title>"\`. Fill both in.
3. Scaffold each module with the workspace's own generators, or else its ecosystem's. Write no boilerplate by hand.
4. Go on with step 1 above.`;
}
