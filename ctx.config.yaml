exclude:
  files: [example]

# Data flows one way, down this list. `eslint.config.js` shows the same in the editor.
boundaries:
  - { from: workspace, allow: [] }
  - { from: graph, allow: [workspace] }
  - { from: knowledge, allow: [workspace, graph] }
  - { from: documents, allow: [workspace, graph, knowledge] }
  - { from: ask, allow: [workspace, graph, knowledge, documents] }
  - { from: agents, allow: [workspace, graph, knowledge, documents, ask] }
  - { from: check, allow: [workspace, graph, knowledge, documents, ask, agents] }
  - { from: team, allow: [workspace, graph, knowledge, documents, ask, agents] }
  - { from: map, allow: [workspace, graph, knowledge, documents, ask] }
  - { from: setup, allow: [workspace, graph, knowledge, documents, ask, agents] }
  - { from: [nx-plugin, turbo], allow: [workspace, graph, documents, check, setup] }
  - { from: cli, deny: [testing, tools, e2e] }

check:
  files: [README.md, docs/architecture.md, docs/contributing.md]
  cycles: all
  rules:
    cycle: error
