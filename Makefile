PYTHON ?= python3
JOBS ?= 2
BIN := .venv/bin

.PHONY: run test test-slow lint chromium

run: .venv/.train
	$(BIN)/amrweb serve $(ARGS)

test: .venv/.dev chromium
	OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses $(JOBS) --dist loadfile --no-loadscope-reorder -m "not slow" $(ARGS)

test-slow: .venv/.dev chromium
	OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses $(JOBS) --dist loadfile -m slow $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

chromium: .venv/.dev
	@test -n "$$AMRWEB_CHROMIUM" || command -v chromium || command -v chromium-browser || command -v google-chrome \
	  || $(BIN)/playwright install chromium \
	  || { echo "The tests need Chromium: install it (apt install chromium), or set AMRWEB_CHROMIUM to its path."; exit 1; }

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "amrweb needs Python 3.11 or later: name one with PYTHON=")'
	$(PYTHON) -m venv .venv

.venv/.train: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --editable '.[train]'
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --editable '.[train,cluster,dev]'
	touch $@ .venv/.train
