# Name another interpreter with: make install PYTHON=/path/to/python
PYTHON ?= $(shell for name in python3 python3.13 python3.12 python3.11 python; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$name && break; done)
BIN := .venv/bin
PIP_INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint .ci/constraints.txt
COMPILE := $(BIN)/python -m compileall -q config tariffs members billing retail_access
PINS := pyproject.toml .ci/constraints.txt

.PHONY: install demo test slow-test browser-test lint bench simulate

install: .venv/.dev

demo: .venv/.run
	$(BIN)/meterbook demo $(ARGS)

test: .venv/.dev
	$(BIN)/python -m pytest -n 2 -m "not browser and not slow" $(ARGS)

slow-test: .venv/.dev
	$(BIN)/python -m pytest -n 2 -m "slow and not browser" $(ARGS)

browser-test: .venv/.dev
	$(BIN)/python -m pytest -m browser $(ARGS)

bench: .venv/.dev
	$(BIN)/python -m tests.bench $(ARGS)

simulate: .venv/.dev
	SIMULATE_MONTHS=$(or $(MONTHS),24) SIMULATE_SEED=$(SEED) SIMULATE_PACE=$(PACE) $(BIN)/python -m pytest -n 2 -rP tests/simulation $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py check --fail-level WARNING
	$(BIN)/python manage.py makemigrations --check --dry-run

$(BIN)/pip:
	@test -n "$(PYTHON)" || { echo "Meterbook needs Python 3.11 or later on PATH." >&2; exit 1; }
	$(PYTHON) -m venv .venv

.venv/.run: $(PINS) | $(BIN)/pip
	@echo "Installing Meterbook into .venv"
	@$(PIP_INSTALL) --editable .
	@$(COMPILE)
	@touch $@

.venv/.dev: $(PINS) | $(BIN)/pip
	@echo "Installing Meterbook and its development tools into .venv"
	@$(PIP_INSTALL) --editable '.[dev]'
	@$(COMPILE)
	@touch .venv/.run $@
