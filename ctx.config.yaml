exclude:
  files: [example]

# Data flows one way, down this list. `eslint.config.js` shows the same in the editor.
boundaries:
  - { from: graph, allow: [] }
  - { from: [docs, setup], allow: [graph] }
  - { from: ask, allow: [graph, docs] }
  - { from: check, allow: [graph, docs, ask] }
  - { from: [nx-plugin, turbo], allow: [graph, docs, check, setup] }
  - { from: cli, deny: [testing, tools, e2e] }

check:
  files: [README.md, 'docs/architecture.md']
  rules:
    cycle: error
