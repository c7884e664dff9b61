# Each target sets up what it needs in .venv.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
BENCHMARK = .benchmark

.PHONY: demo test lint docs fuzz benchmark schema

demo: $(VENV)/installed
	$(BIN)/xexplain examples/bike.lp --why='pick(brakes,disc)' --why-not='pick(gears,hub)'; test $$? -eq 30

# The seeded tests get this part of their seeds, so that the whole stays quick.
PART ?= 0.4
test: $(VENV)/installed-tests
	XEXPLAIN_SEEDS=$(PART) $(BIN)/python -m pytest -n auto $(ARGS)

lint: $(VENV)/installed-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/installed-docs
	$(BIN)/mkdocs build --strict

# The seeded tests, on TIMES all their seeds, from FIRST_SEED on.
TIMES ?= 20
FIRST_SEED ?= 0
fuzz: $(VENV)/installed-tests
	XEXPLAIN_SEEDS=$(TIMES) XEXPLAIN_FIRST_SEED=$(FIRST_SEED) $(BIN)/python -m pytest -n auto $(ARGS) \
		$$(find tests -name test_fuzz.py -o -name 'test_random_*.py')

# A regular install, as users have it, and xclingo apart, since it pins clingo.
benchmark: $(BENCHMARK)/xclingo/bin/xclingo
	$(PYTHON) -m venv $(BENCHMARK)/xexplain
	rm -rf build
	$(BENCHMARK)/xexplain/bin/pip install --quiet .
	$(BENCHMARK)/xexplain/bin/python benchmarks/run.py --xclingo $< $(ARGS)

schema: $(VENV)/installed
	$(BIN)/xexplain --schema > docs/schema.json

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/installed-tests: $(VENV)/installed
	$(BIN)/pip install --quiet --editable '.[test,lint]'
	touch $@

$(VENV)/installed-docs: $(VENV)/installed
	$(BIN)/pip install --quiet --editable '.[docs]'
	touch $@

$(BENCHMARK)/xclingo/bin/xclingo:
	$(PYTHON) -m venv $(BENCHMARK)/xclingo
	$(BENCHMARK)/xclingo/bin/pip install --quiet xclingo==2.0b24
