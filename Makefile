# Every target makes the virtual environment first. PYTHON must be 3.11 or later.
ifeq ($(OS),Windows_NT)
PYTHON ?= python
SCRIPTS := Scripts
PATHS := ;
else
PYTHON ?= python3
SCRIPTS := bin
PATHS := :
endif
VENV ?= .venv
MARKING ?= .venv-marking
COLAB ?= .venv-colab
BIN := $(VENV)/$(SCRIPTS)

.PHONY: lab test test-all test-slow lint notebooks site slides assignments bench bench-player bench-live accuracy

lab: $(VENV)/.product
	$(BIN)/fpdc-edu lab $(ARGS)

test: $(VENV)/.dev
	$(BIN)/python -m pytest -n auto -m "not slow" $(ARGS)

test-all: test test-slow

# The browser's tests wait on a clock, so they have the machine to themselves.
test-slow: export NBGRADER = $(abspath $(MARKING))/$(SCRIPTS)/nbgrader
test-slow: export COLAB_PYTHON = $(abspath $(COLAB))/$(SCRIPTS)/python
test-slow: $(VENV)/.dev $(MARKING)/.ready $(COLAB)/.ready
	$(BIN)/python -m pytest -n auto -m "slow and not browser"
	$(BIN)/python -m pytest -m browser

lint: $(VENV)/.dev node_modules/.ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npm run --silent lint

notebooks: $(VENV)/.dev
	$(BIN)/python scripts/refresh_notebooks.py $(ARGS)

site: $(VENV)/.site
	$(BIN)/python scripts/build_site.py $(ARGS)

slides: $(VENV)/.product
	$(BIN)/python scripts/build_slides.py $(ARGS)

assignments: $(MARKING)/.ready
	cd assignments && PATH="$(abspath $(MARKING))/$(SCRIPTS):$$PATH" nbgrader generate_assignment '*' --force

bench: $(VENV)/.dev
	$(BIN)/python benchmarks/speed.py $(ARGS)

bench-player: $(VENV)/.dev
	PYTHONPATH=tests $(BIN)/python benchmarks/player.py

bench-live: $(VENV)/.dev
	PYTHONPATH="tests$(PATHS)scripts" $(BIN)/python benchmarks/live.py $(ARGS)

accuracy: $(VENV)/.dev
	$(BIN)/python benchmarks/accuracy.py $(ARGS)

node_modules/.ready: package-lock.json
	npm ci --no-audit --no-fund
	touch $@

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.product: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --editable .
	touch $@

$(VENV)/.site: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --editable '.[site]'
	touch $@ $(VENV)/.product

$(VENV)/.dev: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --editable '.[dev]'
	touch $@ $(VENV)/.product $(VENV)/.site

# nbgrader adds menus and server extensions to JupyterLab, so it has an environment of its own.
$(MARKING)/.ready: pyproject.toml
	$(PYTHON) -m venv $(MARKING)
	$(MARKING)/$(SCRIPTS)/python -m pip install --editable '.[marking]'
	touch $@

# Colab's versions first, then the package as a student adds it. They have no wheels for Python 3.14.
$(COLAB)/.ready: pyproject.toml tests/colab/requirements.txt
	$(PYTHON) -m venv --clear $(COLAB)
	$(COLAB)/$(SCRIPTS)/python -m pip install --requirement tests/colab/requirements.txt
	$(COLAB)/$(SCRIPTS)/python -m pip install --editable . hypothesis nbval
	touch $@
