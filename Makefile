# Every target makes the virtual environment first. PYTHON must be 3.11 or later.
PYTHON ?= python3
VENV ?= .venv
MARKING ?= .venv-marking
BIN := $(VENV)/bin

.PHONY: lab test lint notebooks site slides assignments bench bench-player bench-live accuracy

lab: $(VENV)/.product
	$(BIN)/fpdc-edu lab $(ARGS)

test: $(VENV)/.dev $(MARKING)/.ready
	NBGRADER=$(abspath $(MARKING))/bin/nbgrader $(BIN)/python -m pytest $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

notebooks: $(VENV)/.dev
	$(BIN)/python scripts/refresh_notebooks.py $(ARGS)

site: $(VENV)/.site
	$(BIN)/python scripts/build_site.py $(ARGS)

slides: $(VENV)/.product
	$(BIN)/python scripts/build_slides.py $(ARGS)

assignments: $(MARKING)/.ready
	cd assignments && PATH="$(abspath $(MARKING))/bin:$$PATH" nbgrader generate_assignment '*' --force

bench: $(VENV)/.dev
	$(BIN)/python benchmarks/speed.py $(ARGS)

bench-player: $(VENV)/.dev
	PYTHONPATH=tests $(BIN)/python benchmarks/player.py

bench-live: $(VENV)/.dev
	PYTHONPATH=tests:scripts $(BIN)/python benchmarks/live.py $(ARGS)

accuracy: $(VENV)/.dev
	$(BIN)/python benchmarks/accuracy.py $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --editable .
	touch $@

$(VENV)/.site: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --editable '.[site]'
	touch $@ $(VENV)/.product

$(VENV)/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --editable '.[dev]'
	touch $@ $(VENV)/.product $(VENV)/.site

# nbgrader adds menus and server extensions to JupyterLab, so it has an environment of its own.
$(MARKING)/.ready: pyproject.toml
	$(PYTHON) -m venv $(MARKING)
	$(MARKING)/bin/python -m pip install --editable '.[marking]'
	touch $@
