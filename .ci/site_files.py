"""A hook of MkDocs that lays the site out as the repository is, so that the same links work in both."""

from pathlib import Path

from mkdocs.structure.files import File, Files

ROOT = Path(__file__).parent.parent
PUBLISHED = ["README.md", "CHANGELOG.md", "LICENSE", "docs/*", "examples/**/*.*", "encodings/*.lp", "benchmarks/*.py"]


def on_files(files, config):
    theme = [each for each in files if each.src_dir != config.docs_dir]
    paths = [path for pattern in PUBLISHED for path in ROOT.glob(pattern) if "__pycache__" not in path.parts]
    ours = [File(str(path.relative_to(ROOT)), str(ROOT), config.site_dir, config.use_directory_urls) for path in paths]
    return Files(theme + ours)
