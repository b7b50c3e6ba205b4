repos:
  - repo: local
    hooks:
      - id: lint
        name: the linters that CI runs
        entry: scripts/lint
        language: script
        pass_filenames: false
