exclude:
  files: [example]

# Data flows one way, down this list. `tools/layers.js` also orders the folders, for ESLint.
boundaries:
  - { from: workspace, allow: [] }
  - { from: model, allow: [workspace] }
  - { from: plugins, allow: [workspace, model] }
  - { from: graph, allow: [workspace, model, plugins] }
  - { from: knowledge, allow: [workspace, model, graph] }
  - { from: documents, allow: [workspace, model, graph, knowledge] }
  - { from: ask, allow: [workspace, model, graph, knowledge, documents] }
  - { from: agents, allow: [workspace, model, graph, knowledge, documents, ask] }
  - { from: check, allow: [workspace, model, graph, knowledge, documents, ask, agents] }
  - { from: team, allow: [workspace, model, graph, knowledge, documents, ask, agents] }
  - { from: map, allow: [workspace, model, graph, knowledge, documents, ask] }
  - { from: setup, allow: [workspace, model, graph, knowledge, documents, ask, agents] }
  - { from: [nx-plugin, turbo], allow: [workspace, model, graph, documents, check, setup] }
  - { from: cli, deny: [testing, tools, e2e] }

check:
  files: [README.md, docs/architecture.md, docs/contributing.md]
  cycles: all
  rules:
    cycle: error
