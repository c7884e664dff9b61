site_name: xexplain
use_directory_urls: false  # so that the site can be read without a server
hooks: [.ci/site_files.py]
theme:
  name: readthedocs
  highlightjs: false  # it would be loaded from another site

# With --strict, each of these fails the build.
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - README.md
  - docs/index.md
  - Tutorials:
      - docs/tutorial.md
      - docs/configurator.md
      - docs/replanning.md
  - How to:
      - docs/errors.md
      - docs/fixes.md
      - docs/hints.md
      - docs/testing.md
      - docs/profile.md
      - docs/conflicts.md
      - docs/proofs.md
      - docs/why-not.md
      - docs/choices.md
      - docs/edits.md
      - docs/theories.md
      - docs/extensions.md
      - docs/plain.md
      - docs/shell.md
      - docs/page.md
      - docs/driving.md
      - docs/embedding.md
      - docs/batches.md
      - docs/xclingo.md
  - Reference:
      - docs/usage.md
      - docs/sentences.md
      - docs/api.md
      - docs/json.md
      - docs/pictures.md
      - docs/semantics.md
      - docs/limits.md
      - docs/performance.md
      - examples/README.md
      - CHANGELOG.md
  - Design:
      - docs/design.md
