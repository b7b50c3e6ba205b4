site_name: Morse Sandwich
site_dir: out/docs
use_directory_urls: false # So that the pages open from a folder, with no server.
exclude_docs: tools/
hooks: [docs/tools/site_links.py]
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false # It would be fetched from the web.
  features: [content.code.copy, navigation.footer, navigation.sections]
extra_css: [site.css]
markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }

nav:
  - Home: index.md
  - Tutorial:
      - tutorial/diagrams.md
      - tutorial/paraview.md
      - tutorial/python.md
      - gallery.md
  - Guides:
      - paraview.md
      - python.md
      - rings.md
      - features.md
      - graphs.md
      - files.md
      - blocks.md
      - pipelines.md
  - Reference:
      - reference/python.md
      - reference/commands.md
      - reference/filters.md
      - outputs.md
      - formats.md
      - glossary.md
      - upgrading.md
  - Behind it:
      - algorithm.md
      - benchmark.md
      - benchmark/results.md
      - benchmark/figures.md
      - CONTRIBUTING.md
