PYTHON ?= python3
JOBS ?= 2
BIN := .venv/bin
INSTALL ?= $(BIN)/pip install
TORCH = $(shell grep -o 'torch>=[^"]*' pyproject.toml)
# PyTorch's own index of CPU builds, as in the image.
TORCH_INDEX ?= $(shell grep -o 'https://[^ ]*/cpu' docker/Dockerfile)

.PHONY: run pytorch test test-fast test-slow smoke lint lint-js chromium

run: .venv/.run
	$(BIN)/amrweb serve $(ARGS)

pytorch: .venv/.train

test: .venv/.dev chromium
	OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses $(JOBS) --dist loadfile --no-loadscope-reorder -m "not slow" $(ARGS)

# No browser, server, worker process or training.
FAST := amrcore tests/amrcore tests/amrweb/accounts tests/amrweb/test_layers.py tests/parsing/common \
  $(filter-out %/test_access.py,$(wildcard tests/annotation/test_*.py)) --ignore tests/amrcore/test_contract.py
test-fast: .venv/.dev
	OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses $(JOBS) --dist loadfile -m "not slow" $(FAST) $(ARGS)

test-slow: .venv/.dev chromium
	OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses $(JOBS) --dist loadfile -m slow $(ARGS)

smoke: .venv/.dev
	tests/smoke/run $(ARGS)

lint: .venv/.dev lint-js
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The scripts of amrweb 0.1.0 are left as they were released.
lint-js:
	git ls-files --cached --others --exclude-standard '*.js' | grep -vxFf .ci/released-javascript.txt \
	  | xargs npx --yes @biomejs/biome@2.6.11 lint --error-on-warnings

chromium: .venv/.dev
	@test -n "$$AMRWEB_CHROMIUM" || command -v chromium-headless-shell || command -v chromium \
	  || command -v chromium-browser || command -v google-chrome \
	  || $(BIN)/playwright install chromium \
	  || { echo "The tests need Chromium: install it (apt install chromium), or set AMRWEB_CHROMIUM to its path."; exit 1; }

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "amrweb needs Python 3.11 or later: name one with PYTHON=")'
	$(PYTHON) -m venv .venv

# Serving needs neither KenLM nor PyTorch, so each is tried once and may fail.
.venv/.run: pyproject.toml | $(BIN)/python
	$(INSTALL) --editable .
	@echo "Building KenLM, which can take a few minutes."
	@$(INSTALL) --editable '.[kenlm]' > .venv/kenlm.log 2>&1 \
	  || echo "KenLM did not build (see .venv/kenlm.log). Every engine works without it."
	@$(MAKE) --no-print-directory pytorch \
	  || echo "PyTorch was not installed. All works but retraining the neural models: try again with make pytorch."
	touch $@

# PyPI's build for Linux brings gigabytes of CUDA. Take one that is installed or in pip's find-links, or the CPU build.
.venv/.torch: pyproject.toml | $(BIN)/python
	test "$$(uname)" != Linux \
	  || $(BIN)/pip install --no-deps --no-index '$(TORCH)' 2> /dev/null \
	  || $(BIN)/pip install --no-deps --index-url '$(TORCH_INDEX)' '$(TORCH)'
	touch $@

.venv/.train: .venv/.torch
	$(INSTALL) --editable '.[train]'
	touch $@

.venv/.dev: .venv/.torch
	$(INSTALL) --editable '.[train,cluster,dev]'
	touch $@ .venv/.train
